// Whether a file is a map layer, and not something to invert.
import { InputError } from '#engine/base/input-error';
import { unzipped, zipMembers } from '../archive';
import { isTiff } from '../grids/geotiff';
import type { SourceFile } from '../source';
import { decodeText } from '../text/decode';
import { isPicture } from './picture';
import { isShapefile } from './shapes';

const SHAPES = /\.(shp|kml|geojson)$/i;
const PICTURE = /\.(png|jpe?g|tiff?)$/i;
/** A survey is often zipped with its outline or a picture of it. */
const DATA = /\.(csv|dat|dfn|xyz|xlsx|grd|gxf|asc|ers|nc|obs|stn)$/i;
const SHAPES_TEXT = /^\s*(\{[^]*"type"\s*:\s*"(Feature|(Multi)?(Point|LineString|Polygon))|<[^]*<kml\b)/;

/** A TIFF of one grey band may hold values. One that cannot be opened is left for the grid reader to explain. */
async function holdsColours({ bytes }: SourceFile): Promise<boolean> {
  const { fromArrayBuffer } = await import('geotiff');
  try {
    const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
    const photometric = (await image.getFileDirectory().loadValue('PhotometricInterpretation')) ?? 1;
    return image.getBitsPerSample() <= 8 && (photometric > 1 || image.getSamplesPerPixel() >= 3);
  } catch {
    return false;
  }
}

async function holdsLayers(zip: SourceFile, paths: readonly string[]): Promise<boolean> {
  if (paths.some((path) => DATA.test(path))) return false;
  const pictures = Object.entries(
    unzipped(
      zip,
      paths.filter((path) => PICTURE.test(path)),
    ),
  );
  const areLayers = await Promise.all(pictures.map(([name, bytes]) => isMapLayer({ name, bytes })));
  return areLayers.every(Boolean) && (pictures.length > 0 || paths.some((path) => SHAPES.test(path)));
}

/** A zip or a TIFF must be whole. Of any other file, the start will do. */
export async function isMapLayer(file: SourceFile): Promise<boolean> {
  if (isTiff(file.bytes)) return holdsColours(file);
  if (isPicture(file) || isShapefile(file)) return true;
  try {
    const paths = zipMembers(file).map(({ path }) => path);
    if (paths.includes('[Content_Types].xml') || paths.includes('mimetype')) return false;
    if (paths.length > 0) return await holdsLayers(file, paths);
    return SHAPES_TEXT.test(decodeText({ name: file.name, bytes: file.bytes.subarray(0, 4096) }).text);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
