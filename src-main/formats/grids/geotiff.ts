import type { GeoTIFFImage } from 'geotiff';
import type { Format } from '../format';
import type { SourceFile } from '../source';
import { parseNumber } from '../text/numbers';
import { asStored, cellTypeOf, startsWith, type CellType } from './binary';
import { errorIn, refuseDamaged, requireNodes } from './faults';
import { coordinatesOf, heightsOf, type GeoKeys } from './geo-keys';
import type { GridFile } from './grid-file';
import { readTiffBand } from './tiff-band';
import { blankVoids, channelOf, firstBandWarnings, fromSouthWest, unpackValues } from './values';

const PLACE = 'TIFF header';
const KINDS = [undefined, 'Uint', 'Int', 'Float'] as const;
const PIXEL_IS_POINT = 2;

export const isTiff = (bytes: Uint8Array) =>
  ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((signature) => startsWith(bytes, signature));

/** A TIFF's first image. The others are its overviews. */
export async function openTiff({ bytes }: SourceFile): Promise<GeoTIFFImage> {
  const { fromArrayBuffer } = await import('geotiff');
  return (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
}

async function cellTypeIn(name: string, image: GeoTIFFImage): Promise<CellType> {
  const photometric = (await image.getFileDirectory().loadValue('PhotometricInterpretation')) ?? 1;
  const type = cellTypeOf(KINDS[image.getSampleFormat()], image.getBitsPerSample());
  if (photometric > 1 || (type === 'Uint8' && image.getSamplesPerPixel() >= 3))
    throw errorIn(name, PLACE, 'this is a colour picture, not values. Export the data as a single band of numbers.');
  const depths = new Set(image.getFileDirectory().getValue('BitsPerSample'));
  if (!type || depths.size > 1 || image.getSamplesPerPixel() > 0xffff)
    throw errorIn(
      name,
      PLACE,
      'its cells are not 8, 16 or 32-bit integers or 32 or 64-bit floats. Export it as floats.',
    );
  return type;
}

function geoKeysOf(name: string, image: GeoTIFFImage): GeoKeys {
  const directory = image.getFileDirectory().getValue('GeoKeyDirectory');
  if (directory && !(4 * directory[3] < directory.length)) throw errorIn(name, PLACE, 'its geo keys are incomplete.');
  return image.getGeoKeys() ?? {};
}

/**
 * East is a × column + b × row + c, and north is d × column + e × row + f. `vertical` is the scale and offset from a
 * cell's number to its height.
 */
async function mapOf(name: string, image: GeoTIFFImage): Promise<{ affine: number[]; vertical: number[] }> {
  const directory = image.getFileDirectory();
  const matrix = await directory.loadValue('ModelTransformation');
  const [tie, scale] = [await directory.loadValue('ModelTiepoint'), await directory.loadValue('ModelPixelScale')];
  if (matrix) return { affine: [0, 1, 3, 4, 5, 7].map((i) => matrix[i]), vertical: [matrix[10], matrix[11]] };
  if (!tie || !scale)
    throw errorIn(name, PLACE, 'it gives no position and cell size. Export it as a GeoTIFF on a regular grid.');
  const affine = [scale[0], 0, tie[3] - tie[0] * scale[0], 0, -scale[1], tie[4] + tie[1] * scale[1]];
  return { affine, vertical: [scale[2], tie[5] - tie[2] * scale[2]] };
}

/** For a picture: its affine map from the outer corner of its first pixel, and its coordinate system. */
export async function placeTiff(name: string, image: GeoTIFFImage) {
  const keys = geoKeysOf(name, image);
  const [a, b, c, d, e, f] = (await mapOf(name, image)).affine;
  const back = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  const { crs } = coordinatesOf(keys);
  return {
    affine: [a, b, c - back * (a + b), d, e, f - back * (d + e)],
    crs: /^(EPSG:|\+)/.test(crs ?? '') ? crs : undefined,
  };
}

function placementOf(name: string, image: GeoTIFFImage, keys: GeoKeys, [a, b, c, d, e, f]: readonly number[]) {
  const spacing = [Math.hypot(a, d), Math.hypot(b, e)] as const;
  if (Math.abs(a * b + d * e) > 1e-6 * spacing[0] * spacing[1])
    throw errorIn(name, PLACE, 'its cells are sheared. Resample it to rectangular cells.');
  const fromEast = a < 0;
  const eastward = fromEast ? -1 : 1;
  const fromNorth = eastward * (a * e - b * d) < 0;
  const toCentre = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const column = (fromEast ? image.getWidth() - 1 : 0) + toCentre;
  const row = (fromNorth ? image.getHeight() - 1 : 0) + toCentre;
  const origin = [a * column + b * row + c, d * column + e * row + f] as const;
  const rotation = d === 0 ? 0 : (Math.atan2(eastward * d, eastward * a) * 180) / Math.PI;
  return { frame: { origin, spacing, rotation }, order: { fromEast, fromNorth } };
}

async function readGeoTiff(file: SourceFile): Promise<GridFile> {
  const { name } = file;
  const image = await openTiff(file);
  const [columns, rows] = [image.getWidth(), image.getHeight()];
  requireNodes(name, PLACE, columns, rows);
  const type = await cellTypeIn(name, image);
  const keys = geoKeysOf(name, image);
  const { affine, vertical } = await mapOf(name, image);
  const { frame, order } = placementOf(name, image, keys, affine);
  const band = (await image.getGDALMetadata(0)) ?? {};
  const stated = (key: string) => (typeof band[key] === 'string' ? band[key] : undefined);
  const { isDepth, ...heights } = heightsOf(keys) ?? {};
  // A flat map has a vertical scale of 0, and some writers repeat the cell's size there.
  const isFlat = !vertical[0] || (vertical[0] === affine[0] && isDepth === undefined);
  const [scale, offset] =
    (stated('SCALE') ?? stated('OFFSET'))
      ? [parseNumber(stated('SCALE') ?? '1'), parseNumber(stated('OFFSET') ?? '0')]
      : isFlat
        ? [1, 0]
        : vertical;
  if (!Number.isFinite(scale + offset))
    throw errorIn(name, PLACE, 'the scale or offset of its values is not a number.');
  const noData = parseNumber((await image.getFileDirectory().loadValue('GDAL_NODATA'))?.replaceAll('\0', '') ?? '');
  const cells = unpackValues(await readTiffBand(file, image, type), [asStored(noData, type)]);
  // Once scaled, a void can no longer be told by its number.
  const voids = blankVoids(name, cells);
  const sign = isDepth ? -1 : 1;
  const stored = unpackValues(cells, [], sign * scale, sign * offset);
  return {
    format: 'GeoTIFF',
    grid: { columns, rows, ...frame, values: fromSouthWest(stored, columns, rows, order) },
    ...channelOf(stated('DESCRIPTION'), stated('UNITTYPE')),
    ...coordinatesOf(keys),
    ...heights,
    warnings: [...firstBandWarnings(name, image.getSamplesPerPixel()), ...voids],
  };
}

export const GEOTIFF: Format<'grid'> = {
  holds: 'grid',
  recognize: ({ bytes }) => isTiff(bytes),
  companions: ['tfw'],
  read: (file) => readGeoTiff(file).catch(refuseDamaged(file.name, PLACE)),
};
