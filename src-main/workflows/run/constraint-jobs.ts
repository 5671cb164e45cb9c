import { InputError } from '#engine/base/input-error';
import { toWholeMesh } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { adviseOn, ifPossible, bestFitRotation } from '#engine/geometry/mesh-advice';
import { withCoreAround } from '#engine/geometry/mesh-edit';
import { surfaceThrough } from '#engine/geometry/surface';
import { KNOWN_WEIGHT } from '#engine/lab/solvers/projected-l1';
import { backgroundOf } from '#engine/problem/constraints/background';
import type { Hole } from '#engine/problem/constraints/constraint';
import { collarsOffGround } from '#engine/problem/constraints/hole-cells';
import { gatherReadings } from '#engine/problem/readings';
import { setUpProblems } from '#engine/problem/set-up';
import { setUpSite } from '#engine/problem/site';
import { grouped } from '#engine/run/settings';
import type { CellView, FileUse, MeshReview } from '#main/contract/constraints';
import type { Result } from '#main/contract/contract';
import { isAboutRow, type HolePreview, type RowIssue } from '#main/contract/holes';
import type { PropertyName } from '#main/contract/quantities';
import type { RunInput } from '#main/contract/records';
import { isContrastTable } from '#main/formats/control/contrasts';
import { isWellTable } from '#main/formats/control/wells';
import { isDrillTable, peekTables } from '#main/formats/holes/recognize';
import { isMapLayer } from '#main/formats/layers/map-layer';
import type { SourceFile } from '#main/formats/source';
import { wireframeFormatOf } from '#main/formats/surfaces/index';
import { parseNumber } from '#main/formats/text/numbers';
import type { EngineCache } from '#main/runtime/engine-cache';
import { Packer } from '#main/runtime/packing';
import { sourceOf } from '#main/workflows/import/import-job';
import { makeInput } from '#main/workflows/import/make-input';
import { holesOf } from '#main/workflows/inputs/stored-constraints';
import { reductionDensityOf, restoreFiles } from '#main/workflows/inputs/stored-inputs';
import { interpretHoles, type HoleRequest } from '#main/workflows/read/hole-import';
import type { ParsedFile } from '#main/workflows/read/parsed-file';
import { previewSurface } from '#main/workflows/read/region-import';
import { runBlindTest, holeTraces } from './hole-results';
import { inputsOf, type RunRequest } from './invert-job';

const MAX_SHOWN_ISSUES = 2000;

function backgroundFor({ inputs, settings }: Omit<RunRequest, 'arrays'>): number {
  const surveys = inputs.map(({ name, data }) => ({ name, reductionDensity: reductionDensityOf(data.steps) }));
  return backgroundOf(settings, surveys);
}

function reviewMesh(request: RunRequest, engineCache: EngineCache): MeshReview {
  const { settings } = request;
  const inputs = inputsOf(request, engineCache);
  const terrain = inputs.terrain && surfaceThrough(inputs.terrain.points);
  // A mesh that has been dragged off the survey cannot be set up, yet most needs the advice.
  const { name, ...mesh } = inputs.mesh ?? { name: '', ...setUpSite(inputs, grouped(settings)).domain.mesh };
  const { stations } = gatherReadings(inputs.surveys, settings, terrain);
  const levels = stations.z.map((z, i) => terrain?.(stations.x[i], stations.y[i]) ?? z - (settings.clearance ?? 0));
  return {
    advice: adviseOn(mesh, stations, levels, terrain),
    alongStrike: ifPossible(() => withCoreAround(mesh, stations, bestFitRotation(stations))),
  };
}

/** A short table with no header and a name in each row is taken for a drill table if it comes with others. */
async function recognizeFiles(files: readonly SourceFile[]): Promise<FileUse[]> {
  const layers = await Promise.all(files.map(isMapLayer));
  const tables = await Promise.all(files.map(async (file, i) => (layers[i] ? [] : peekTables(file))));
  const hasHoles = tables.flat().some(isDrillTable);
  // Collars come with their logs, whatever they are called.
  const hasLogs = tables.flat().some((table) => isDrillTable(table) && !isWellTable(table) && !isContrastTable(table));
  return files.map((file, i) => {
    if (layers[i]) return 'layer';
    if (wireframeFormatOf(file)) return 'surface';
    if (tables[i].some(isContrastTable)) return 'contrasts';
    if (!hasLogs && tables[i].some(isWellTable)) return 'wells';
    const isBare = tables[i].some(
      ({ titles, rows }) =>
        titles[0] === '' &&
        rows.length < 200 &&
        rows.every(({ cells }) => cells.length > 3 && Number.isNaN(parseNumber(cells[0]))),
    );
    return tables[i].some(isDrillTable) || (hasHoles && (isBare || /collar/i.test(file.name))) ? 'holes' : 'other';
  });
}

/** Of the collars that lie over the mesh. None, while the next run has no ground to go by. */
function groundIssues(
  parsed: ParsedFile,
  holes: readonly Hole[],
  run: RunRequest,
  engineCache: EngineCache,
): RowIssue[] {
  if (!run.inputs.some(({ data }) => data.kind === 'survey')) return [];
  try {
    const places = new Map(holes.map((hole, place) => [hole, parsed.holes!.collars[place]]));
    const site = setUpSite(inputsOf(run, engineCache), grouped(run.settings));
    return collarsOffGround(holes, site).map(({ hole, text }) => {
      const { table, line } = places.get(hole)!;
      return { table, line, kind: 'collar off the ground', text: `${hole.name} starts ${text}.` };
    });
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

async function previewHoles(
  { run, ...request }: HoleRequest & { readonly run: RunRequest },
  engineCache: EngineCache,
): Promise<HolePreview> {
  const { tables, issues, parse } = await interpretHoles(request);
  try {
    const parsed = await parse();
    const holes = holesOf(parsed);
    return {
      tables,
      crs: parsed.inspection.crs,
      traces: holeTraces(holes, backgroundFor(run)),
      issues: [...groundIssues(parsed, holes, run, engineCache), ...issues].slice(0, MAX_SHOWN_ISSUES),
      warnings: parsed.inspection.warnings.filter((warning) => !isAboutRow(warning, issues)),
    };
  } catch (error) {
    if (error instanceof InputError) return { tables, fault: error.message, traces: [], issues: [], warnings: [] };
    throw error;
  }
}

function viewConstraints(
  { what, property: wanted, ...request }: RunRequest & { readonly what: CellView; readonly property?: PropertyName },
  engineCache: EngineCache,
): Result<'constraints.view'> {
  const problems = setUpProblems(inputsOf(request, engineCache), grouped(request.settings));
  const { property, domain, bounds, known, reference, cellBounds, weights } =
    problems.find((problem) => problem.property === wanted) ?? problems[0];
  const [given, usual] = {
    reference: [reference, 0] as const,
    lower: [cellBounds?.lower, bounds[0]] as const,
    upper: [cellBounds?.upper, bounds[1]] as const,
    weights: [weights, 1] as const,
  }[what];
  const values = new Float32Array(domain.count).map((_, cell) => {
    if (known && !Number.isNaN(known[cell])) return what === 'weights' ? KNOWN_WEIGHT : known[cell];
    return given && given[cell] !== usual ? given[cell] : NaN;
  });
  const packer = new Packer();
  const hash = packer.add(toWholeMesh(domain, values, new Float32Array(cellCount(domain.mesh))));
  return { property, mesh: domain.mesh, values: packer.arrays[hash] };
}

export const CONSTRAINT_JOBS = {
  makeInput,
  originals: sourceOf,
  reviewMesh,
  recognizeFiles,
  previewHoles,
  previewSurface,
  viewConstraints,
  holeTraces: ({ holes, ...run }: RunRequest & { readonly holes: RunInput }) =>
    holeTraces(holesOf(restoreFiles([holes], run.arrays)[0]), backgroundFor(run)),
  blindTest: ({ hole, ...run }: RunRequest & { readonly hole: number }, engineCache: EngineCache) =>
    runBlindTest(inputsOf(run, engineCache), run.settings, hole, engineCache),
};
