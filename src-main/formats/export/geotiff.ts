// The geotiff package's writer has no tag for a band's unit, and gives WGS 84 to a grid that has no coordinate system.
import { escaped, oneLine } from '../text/markup';
import { bytesOf, paddedTo, utf8 } from './bytes';
import type { ExportGrid, Writers, Written } from './content';

type Field = Uint8Array | Uint16Array | Uint32Array | Float64Array;

const NO_DATA = -99999;
const HEADER_BYTES = 8;
/** TIFF's types for text, shorts, longs and doubles, by their width in bytes. */
const TYPES: Readonly<Record<number, number>> = { 1: 2, 2: 3, 4: 4, 8: 12 };
const KEYS = { modelType: 1024, rasterType: 1025, projectedSystem: 3072, linearUnit: 3076 };
const [PROJECTED, PIXEL_IS_AREA, METRE] = [1, 1, 9001];

const text = (content: string) => utf8(`${content}\0`);
const short = (value: number) => Uint16Array.of(value);
const long = (value: number) => Uint32Array.of(value);

function geoKeys({ crs }: ExportGrid): Record<number, Field> {
  if (!crs) return {};
  const keys = Object.entries({
    [KEYS.modelType]: PROJECTED,
    [KEYS.rasterType]: PIXEL_IS_AREA,
    [KEYS.projectedSystem]: crs.code,
    [KEYS.linearUnit]: METRE,
  });
  return { 34735: Uint16Array.of(1, 1, 0, keys.length, ...keys.flatMap(([key, value]) => [Number(key), 0, 1, value])) };
}

/** Values too long for their entry follow the directory. */
function directory(fields: Record<number, Field>, start: number): Uint8Array[] {
  const tags = Object.entries(fields);
  const spilled: Uint8Array[] = [];
  let end = start + 6 + 12 * tags.length;
  const entries = tags.map(([tag, field]) => {
    const bytes = paddedTo(4, bytesOf(field));
    const head = [bytesOf(Uint16Array.of(Number(tag), TYPES[field.BYTES_PER_ELEMENT])), bytesOf(long(field.length))];
    if (bytes.length === 4) return [...head, bytes];
    spilled.push(bytes);
    return [...head, bytesOf(long((end += bytes.length) - bytes.length))];
  });
  return [bytesOf(short(tags.length)), ...entries.flat(), bytesOf(long(0)), ...spilled];
}

/** One strip of 32-bit floats, from the north. */
export function writeGeoTiff(raster: ExportGrid): Written {
  const { columns, rows, origin, spacing, values } = raster.grid;
  const pixels = new Float32Array(values.length).map((_, at) => {
    const value = values[(rows - 1 - Math.floor(at / columns)) * columns + (at % columns)];
    return Number.isNaN(value) ? NO_DATA : value;
  });
  const item = (role: string, value: string) =>
    `<Item name="${role.toUpperCase()}" sample="0" role="${role}">${escaped(value)}</Item>`;
  const fields = {
    256: long(columns),
    257: long(rows),
    258: short(32), // Bits per sample
    259: short(1), // No compression
    262: short(1), // Zero is black
    270: text(oneLine(raster.title)),
    273: long(HEADER_BYTES), // Where the strip starts
    277: short(1), // Samples per pixel
    278: long(rows), // Rows per strip
    279: long(pixels.byteLength),
    339: short(3), // Floating point
    33550: Float64Array.of(...spacing, 0),
    33922: Float64Array.of(0, 0, 0, origin[0] - spacing[0] / 2, origin[1] + (rows - 0.5) * spacing[1], 0),
    ...geoKeys(raster),
    42112: text(
      `<GDALMetadata>${item('description', raster.quantity.label)}${item('unittype', raster.quantity.unit)}</GDALMetadata>`,
    ),
    42113: text(String(NO_DATA)),
  };
  const start = HEADER_BYTES + pixels.byteLength;
  return { tif: Buffer.concat([utf8('II*\0'), bytesOf(long(start)), bytesOf(pixels), ...directory(fields, start)]) };
}

export const WRITERS: Writers = { tif: (content) => writeGeoTiff(content.grid()) };
