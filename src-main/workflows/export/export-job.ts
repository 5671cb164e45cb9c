import { zipSync } from 'fflate';
import { InputError } from '#engine/base/input-error';
import { crsOf } from '#main/contract/records';
import type { ExportOptions } from '#main/contract/run-outputs';
import { BASEMENT_ITEMS, formOf, itemsIn, type Download } from '#main/contract/export-formats';
import type { Written } from '#main/formats/export/content';
import { writerFor } from '#main/formats/export/index';
import { exportBasement } from '#main/workflows/basement/export';
import { fileWarnings, zipRun } from '#main/workflows/run/run-files';
import { chosenRun } from './export-choices';
import { contentOf } from './export-content';
import { provenanceOf } from './export-crs';
import { cautionsAbout, openRun, type PackedRun } from './finished-run';

export interface ExportRequest {
  readonly run: PackedRun;
  readonly options: ExportOptions;
  /** The file's name without its extension. */
  readonly stem: string;
}

/** An option that would have no effect is refused, so that the user does not think that it had one. */
function requireApplicable(options: ExportOptions, isBasement: boolean): void {
  const { format, what, property, survey, cutOff, elevation, absolute, withoutPadding, omfReader } = options;
  const shape = formOf(format, what);
  if (!shape)
    throw new InputError(
      `.${format} cannot hold the ${what}, only the ${itemsIn(format, isBasement).join(' or the ')}.`,
    );
  const isModel = what === 'model' && shape !== 'run';
  const inapplicable = {
    'The zip holds every property': property !== undefined && shape === 'run',
    'A property applies to the model, and not to its rock units': property !== undefined && what === 'units',
    'A survey applies to data and residuals': survey !== undefined && what !== 'data' && what !== 'residuals',
    'A cut-off applies to block models, slices, surfaces and bodies':
      cutOff !== undefined && !isModel && what !== 'bodies' && what !== 'units',
    'An elevation applies to a slice of the model (.tif, .grd, .asc)':
      elevation !== undefined && !(isModel && shape === 'grid'),
    'Absolute density applies to block models and slices': absolute && (!isModel || shape === 'surfaces'),
    'Leaving out the padding applies to block models, surfaces and slices':
      withoutPadding && (shape !== 'surfaces' || what === 'basement') && !isModel && shape !== 'blocks',
    'An interval applies to contours': options.interval !== undefined && what !== 'contours',
    'An OMF reader applies to .omf': omfReader !== undefined && format !== 'omf',
  };
  const reason = Object.entries(inapplicable).find(([, isGiven]) => isGiven)?.[0];
  if (reason) throw new InputError(`that choice does not suit this export. ${reason}.`);
}

async function write(packed: PackedRun, options: ExportOptions, notes: string[], warnings: string[]): Promise<Written> {
  requireApplicable(options, Boolean(packed.result.basement));
  if (options.format === 'zip') {
    warnings.push(...fileWarnings(packed.result.mesh));
    return { zip: zipRun(packed, crsOf(packed.inputs)) };
  }
  const isOfBasement = BASEMENT_ITEMS.some((item) => item === options.what);
  const run = isOfBasement ? openRun(packed) : chosenRun(openRun(packed), options, notes);
  const source = provenanceOf(run);
  if (source.crs?.isRescaled && options.format !== 'kml' && options.format !== 'geojson')
    warnings.push(`Positions are in metres, though ${source.crs.label} is not.`);
  const job = { run, options, source, notes, warnings };
  return isOfBasement ? exportBasement(job) : writerFor(options.format)!(contentOf(job));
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

export async function exportDownload(request: ExportRequest): Promise<Download> {
  const { files, ...remarks } = await exportRun(request);
  const named = Object.entries(files).map(([extension, bytes]) => [`${request.stem}.${extension}`, bytes] as const);
  return { ...asOneFile(named, named[0][0]), ...remarks };
}

/** The window saves one file at a time, so several go in a zip. */
export const asOneFile = (files: readonly (readonly [name: string, bytes: Uint8Array])[], zipStem: string) =>
  files.length === 1
    ? { name: files[0][0], bytes: files[0][1] }
    : { name: `${zipStem}.zip`, bytes: zipSync(Object.fromEntries(files), { level: 1 }) };
