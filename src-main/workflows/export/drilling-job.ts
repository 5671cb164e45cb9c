import { InputError } from '#engine/base/input-error';
import type { Surface } from '#engine/geometry/surface';
import { setUpSite } from '#engine/problem/site';
import { grouped } from '#engine/run/settings';
import type { DraftHole, HoleFormat, RigLimits } from '#main/contract/appraisal-results';
import type { PlannedHole } from '#main/contract/drill-plan';
import type { Download } from '#main/contract/export-formats';
import { writeColumnsCsv } from '#main/formats/export/csv';
import { writeGeoJson, writeKml } from '#main/formats/export/geographic';
import { writeShapefile } from '#main/formats/export/shapefile';
import type { EngineCache } from '#main/runtime/engine-cache';
import { inputsOf, type RunRequest } from '#main/workflows/run/invert-job';
import { lonLatOf, provenanceOf } from './export-crs';
import { asOneFile } from './export-job';
import { cautionsAbout, openRun, type FinishedRun, type PackedRun } from './finished-run';
import { collarTable, drillTables, holeForBody } from './planned-holes';

export interface RunSelection {
  readonly run: PackedRun;
  readonly property?: string;
  readonly cutOff?: number;
}

/** The topography itself, which the tops of the cells only approximate. */
function groundOf(site: RunRequest, engineCache: EngineCache): Surface {
  const { ground, domain } = setUpSite(inputsOf(site, engineCache), grouped(site.settings));
  return ground ?? (() => domain.mesh.origin[2]);
}

export function groundCollars(
  { site, holes }: { site: RunRequest; holes: readonly DraftHole[] },
  engineCache: EngineCache,
) {
  const ground = groundOf(site, engineCache);
  return holes.map(({ collar: [east, north, elevation], ...hole }): PlannedHole => ({
    ...hole,
    collar: [east, north, elevation ?? Number(ground(east, north).toFixed(1))],
  }));
}

export function suggest(
  request: RunSelection & { site: RunRequest; rank: number; limits: RigLimits },
  engineCache: EngineCache,
) {
  const { run, property, cutOff, site, rank, limits } = request;
  return holeForBody(openRun(run, property), groundOf(site, engineCache), cutOff, rank, limits);
}

async function filesFor(run: FinishedRun, cutOff: number | undefined, format: HoleFormat, warnings: string[]) {
  if (format === 'csv') {
    const tables = Object.entries(drillTables(run.result.trust!.plannedHoles!));
    return Object.fromEntries(tables.map(([name, columns]) => [`-${name}.csv`, writeColumnsCsv(columns)]));
  }
  const table = { ...provenanceOf(run), ...collarTable(run, cutOff) };
  const written =
    format === 'shp'
      ? writeShapefile(table)
      : (format === 'kml' ? writeKml : writeGeoJson)(table, await lonLatOf(run, table.points, format, warnings));
  return Object.fromEntries(Object.entries(written).map(([extension, bytes]) => [`.${extension}`, bytes]));
}

/** The files, each by what follows the stem of its name. */
export async function holeFiles({ run: packed, property, cutOff, format }: RunSelection & { format: HoleFormat }) {
  const run = openRun(packed, property);
  if (!run.result.trust?.plannedHoles?.length) throw new InputError('No hole has been planned.');
  const warnings = cautionsAbout(run);
  const notes = ['Azimuths are from grid north, and dips are negative downward.'];
  return { files: await filesFor(run, cutOff, format, warnings), notes, warnings };
}

export async function holeDownload(request: RunSelection & { format: HoleFormat; stem: string }): Promise<Download> {
  const { files, ...remarks } = await holeFiles(request);
  const named = Object.entries(files).map(([ending, bytes]) => [request.stem + ending, bytes] as const);
  return { ...asOneFile(named, request.stem), ...remarks };
}
