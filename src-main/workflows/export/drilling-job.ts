import { InputError } from '#engine/base/input-error';
import type { Surface } from '#engine/geometry/surface';
import { setUpSite } from '#engine/problem/site';
import { grouped } from '#engine/run/settings';
import type { PlannedHole } from '#main/contract/drill-plan';
import type { Download } from '#main/contract/export-formats';
import type { DraftHole, HoleFormat, WantedLimits } from '#main/contract/trust';
import { writeColumnsCsv } from '#main/formats/export/csv';
import { writeGeoJson, writeKml } from '#main/formats/export/geographic';
import { writeShapefile } from '#main/formats/export/shapefile';
import type { Workbench } from '#main/runtime/workbench';
import { assembleInputs, restoreFiles } from '#main/workflows/inputs/stored-inputs';
import type { RunRequest } from '#main/workflows/run/invert-job';
import { lonLatOf, provenanceOf } from './export-crs';
import { asOneFile } from './export-job';
import { cautionsAbout, type FinishedRun } from './finished-run';
import { openRun, type PackedRun } from './open-run';
import { collarTable, drillTables, holeForBody } from './planned-holes';

export interface RunSelection {
  readonly run: PackedRun;
  readonly property?: string;
  readonly cutOff?: number;
}

/** The topography itself, which the tops of the cells only approximate. */
function groundOf({ inputs, arrays, settings }: RunRequest, workbench: Workbench): Surface {
  const { ground, domain } = setUpSite(assembleInputs(restoreFiles(inputs, arrays), workbench), grouped(settings));
  return ground ?? (() => domain.mesh.origin[2]);
}

export function groundCollars(
  { site, holes }: { site: RunRequest; holes: readonly DraftHole[] },
  workbench: Workbench,
) {
  const ground = groundOf(site, workbench);
  return holes.map(({ collar: [east, north, elevation], ...hole }): PlannedHole => ({
    ...hole,
    collar: [east, north, elevation ?? Number(ground(east, north).toFixed(1))],
  }));
}

export function suggest(
  request: RunSelection & { site: RunRequest; rank: number; limits: WantedLimits },
  workbench: Workbench,
) {
  const { run, property, cutOff, site, rank, limits } = request;
  return holeForBody(openRun(run, property), groundOf(site, workbench), cutOff, rank, limits);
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
