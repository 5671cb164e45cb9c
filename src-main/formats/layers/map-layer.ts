// Whether a file is a map layer, and not something to invert.
import { InputError } from '#engine/base/input-error';
import { isArchive, isOfficeDocument, unzipped, zipMembers } from '../archive';
import { Candidate } from '../format';
import { isTiff, openTiff } from '../grids/geotiff';
import { formatOf } from '../registry';
import type { SourceFile } from '../source';

const SHAPES = /\.(shp|kml|geojson)$/i;
const PICTURE = /\.(png|jpe?g|tiff?)$/i;
/** A survey is often zipped with its outline or a picture of it. */
const DATA = /\.(csv|dat|dfn|xyz|xlsx|grd|gxf|asc|ers|nc|obs|stn)$/i;
/** A TIFF of one grey band may hold values. One that cannot be opened is left for the grid reader to explain. */
async function holdsColours(file: SourceFile): Promise<boolean> {
  try {
    const image = await openTiff(file);
    const photometric = (await image.getFileDirectory().loadValue('PhotometricInterpretation')) ?? 1;
    return image.getBitsPerSample() <= 8 && (photometric > 1 || image.getSamplesPerPixel() >= 3);
  } catch {
    return false;
  }
}

async function holdsLayers(zip: SourceFile, paths: readonly string[]): Promise<boolean> {
  if (paths.some((path) => DATA.test(path))) return false;
  const picturePaths = paths.filter((path) => PICTURE.test(path));
  const pictures = Object.entries(unzipped(zip, picturePaths));
  const areLayers = await Promise.all(pictures.map(([name, bytes]) => isMapLayer({ name, bytes })));
  return areLayers.every(Boolean) && (pictures.length > 0 || paths.some((path) => SHAPES.test(path)));
}

/** A zip or a TIFF must be whole. Of any other file, the start will do. */
export async function isMapLayer(file: SourceFile): Promise<boolean> {
  if (isTiff(file.bytes)) return holdsColours(file);
  if (!isArchive(file)) return formatOf(new Candidate(file), 'layer') !== undefined;
  try {
    const paths = zipMembers(file).map(({ path }) => path);
    return !isOfficeDocument(paths) && (await holdsLayers(file, paths));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
