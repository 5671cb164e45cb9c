import { zipSync } from 'fflate';
import { InputError } from '#engine/base/input-error';
import type { ExportOptions } from '#main/contract/delivery';
import { EXPORT_FORMATS, shapeOf, type Download } from '#main/contract/export-formats';
import type { PointTable, Written } from '#main/formats/export/content';
import { fileWarnings, zipRun } from '#main/workflows/run/run-files';
import { chosenRun } from './export-choices';
import { degreesOf, exportCrs } from './export-crs';
import { WRITERS } from './export-files';
import { cautionsAbout } from './finished-run';
import { openRun, type PackedRun } from './open-run';

export interface ExportRequest {
  readonly run: PackedRun;
  readonly options: ExportOptions;
  /** The file's name without its extension. */
  readonly stem: string;
}

/** A choice that would change nothing is refused, lest the user think that it did. */
function requireSense(options: ExportOptions): void {
  const { format, what, property, survey, cutOff, elevation, absolute, withoutPadding, omfReader } = options;
  const shape = shapeOf(format, what);
  if (!shape)
    throw new InputError(
      `.${format} cannot hold the ${what}, only the ${Object.keys(EXPORT_FORMATS[format].holds).join(' or the ')}.`,
    );
  const isModel = what === 'model' && shape !== 'run';
  const strays = {
    'The zip holds every property': property !== undefined && shape === 'run',
    'A survey applies to data and residuals': survey !== undefined && (what === 'model' || what === 'bodies'),
    'A cut-off applies to block models, slices, surfaces and bodies':
      cutOff !== undefined && !isModel && what !== 'bodies',
    'An elevation applies to a slice of the model (.tif, .grd, .asc)':
      elevation !== undefined && !(isModel && shape === 'grid'),
    'Absolute density applies to block models and slices': absolute && (!isModel || shape === 'surfaces'),
    'Leaving out the padding applies to block models, surfaces and slices':
      withoutPadding && shape !== 'surfaces' && (what !== 'model' || shape === 'run'),
    'An OMF reader applies to .omf': omfReader !== undefined && format !== 'omf',
  };
  const stray = Object.entries(strays).find(([, isStray]) => isStray)?.[0];
  if (stray) throw new InputError(`that choice does not suit this export. ${stray}.`);
}

async function write(packed: PackedRun, options: ExportOptions, notes: string[], warnings: string[]): Promise<Written> {
  requireSense(options);
  if (options.format === 'zip') {
    warnings.push(...fileWarnings(packed.result.mesh));
    return { zip: zipRun(packed) };
  }
  const run = chosenRun(openRun(packed), options, notes);
  const crs = run.crs ? exportCrs(run.crs) : undefined;
  if (crs?.isRescaled && options.format !== 'kml' && options.format !== 'geojson')
    warnings.push(`Positions are in metres, though ${crs.label} is not.`);
  const source = { title: `${run.project}, ${run.name}`, crs };
  const toDegrees = crs && (({ points }: PointTable) => degreesOf(points, crs.label, warnings));
  return WRITERS[options.format]({ run, options, source, notes, warnings }, toDegrees);
}

/** The files by extension, the chosen one first. */
export async function exportRun({ run, options, stem }: ExportRequest) {
  const [notes, warnings] = [[] as string[], cautionsAbout(run)];
  try {
    return { files: await write(run, options, notes, warnings), notes, warnings };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${stem}.${options.format}: ${error.message}`) : error;
  }
}

/** The window saves one file at a time, so several go in a zip. */
export async function exportDownload(request: ExportRequest): Promise<Download> {
  const { files, ...remarks } = await exportRun(request);
  const named = Object.entries(files).map(([extension, bytes]) => [`${request.stem}.${extension}`, bytes] as const);
  if (named.length === 1) return { name: named[0][0], bytes: named[0][1], ...remarks };
  return { name: `${named[0][0]}.zip`, bytes: zipSync(Object.fromEntries(named), { level: 1 }), ...remarks };
}
