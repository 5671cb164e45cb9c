import { InputError } from '#engine/base/input-error';
import { requireSize } from '../archive';
import type { SourceFile } from '../source';
import { decodeText } from '../text/decode';
import { startsWith } from './binary';
import { erMapperDataName, isErMapper, readErMapper } from './er-mapper';
import { isEsriAscii, readEsriAscii } from './esri-ascii';
import { finished } from './finish';
import { isGeosoftGrid, readGeosoftGrid } from './geosoft';
import { isTiff, readGeoTiff } from './geotiff';
import type { GridFile } from './grid-file';
import { isGxf, readGxf } from './gxf';
import { isHdf5, readNetcdf4 } from './netcdf-4';
import { isClassicNetcdf, readClassicNetcdf } from './netcdf-classic';
import { sidecarNames, withSidecars } from './sidecars';
import { isSurfer6, isSurfer7, isSurferText, readSurfer6, readSurfer7, readSurferText } from './surfer';

type Reader = (file: SourceFile) => GridFile | Promise<GridFile>;

const HEAD_BYTES = 32_768;
const GZIP = '\x1f\x8b';

/** The start of a file as text, or nothing if it is not text. */
function headOf({ name, bytes }: SourceFile): string {
  if (startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, GZIP)) return '';
  try {
    // A character cut in two would make UTF-8 pass for Latin-1, which turns its byte-order mark into letters.
    return decodeText({ name, bytes: bytes.subarray(0, HEAD_BYTES) }).text.replace(/^\xef\xbb\xbf/, '');
  } catch (error) {
    if (error instanceof InputError) return '';
    throw error;
  }
}

function readerOf(file: SourceFile): Reader | undefined {
  const { bytes } = file;
  if (isTiff(bytes)) return readGeoTiff;
  if (isClassicNetcdf(bytes)) return readClassicNetcdf;
  if (isHdf5(bytes)) return readNetcdf4;
  if (isSurfer6(bytes)) return readSurfer6;
  if (isSurfer7(bytes)) return readSurfer7;
  if (isGeosoftGrid(bytes)) return readGeosoftGrid;
  const head = headOf(file);
  if (isSurferText(head)) return () => readSurferText(decodeText(file));
  if (isEsriAscii(head)) return () => readEsriAscii(decodeText(file));
  if (isErMapper(head)) return () => readErMapper(decodeText(file), file.companions);
  if (isGxf(head)) return () => readGxf(decodeText(file));
  return undefined;
}

/** The grid that a file holds, or undefined if it is no grid. Only its content counts, never its name. */
export async function readGrid(file: SourceFile): Promise<GridFile | undefined> {
  const read = readerOf(file);
  if (!read) return undefined;
  requireSize(file.name, file.bytes.length);
  return finished(file.name, await withSidecars(file, await read(file)));
}

/** Base names of the other files that this one needs, or that may describe it. */
export function gridCompanionNames(file: SourceFile): string[] {
  const text = headOf(file);
  if (isErMapper(text)) return [erMapperDataName({ name: file.name, text })];
  return readerOf(file) || startsWith(file.bytes, GZIP) ? sidecarNames(file.name) : [];
}
