import { rangeOf } from '#engine/geometry/points';
import { oneLine } from '../text/markup';
import { bytesOf, projectionFile, utf8 } from './bytes';
import { allColumns, type Column, type PointTable, type Writers, type Written } from './content';

const POINT_Z = 11;
const HEADER_BYTES = 100;
/** A number and a length, then the type, x, y, z and a measure. */
const RECORD_BYTES = 44;
const NO_MEASURE = -1e39;
const [NUMBER_WIDTH, DECIMALS, MAX_TEXT_BYTES] = [24, 6, 254];

/** The shapes and their index start alike. Lengths are in 16-bit words. */
function withHeader({ points }: PointTable, recordBytes: number): Buffer {
  const file = Buffer.alloc(HEADER_BYTES + recordBytes * points.x.length);
  const [x, y, z] = [points.x, points.y, points.z].map(rangeOf);
  file.writeInt32BE(9994, 0);
  file.writeInt32BE(file.length / 2, 24);
  file.set(bytesOf(Int32Array.of(1000, POINT_Z)), 28);
  file.set(bytesOf(Float64Array.of(x[0], y[0], x[1], y[1], ...z)), 36);
  return file;
}

/** dBASE III. Text that is too long is cut between characters. */
function attributeFile(columns: readonly Column[], count: number): Buffer {
  const widths = columns.map(({ values }) =>
    values instanceof Float64Array
      ? NUMBER_WIDTH
      : Math.min(
          MAX_TEXT_BYTES,
          values.reduce((most, text) => Math.max(most, Buffer.byteLength(text)), 1),
        ),
  );
  const [start, rowBytes] = [33 + 32 * columns.length, widths.reduce((sum, width) => sum + width, 1)];
  const file = Buffer.alloc(start + count * rowBytes + 1, ' ').fill(0, 0, start);
  const today = new Date();
  file.set([3, today.getFullYear() - 1900, today.getMonth() + 1, today.getDate()]);
  file.writeUInt32LE(count, 4);
  file.set(bytesOf(Uint16Array.of(start, rowBytes)), 8);
  let offset = start + 1;
  columns.forEach(({ key, values }, index) => {
    const [field, width, isNumber] = [32 * (index + 1), widths[index], values instanceof Float64Array];
    file.write(key, field, 10);
    file.write(isNumber ? 'N' : 'C', field + 11);
    file.set([width, isNumber ? DECIMALS : 0], field + 16);
    for (let row = 0; row < count; row++) {
      const value = values[row];
      const text = typeof value === 'string' ? oneLine(value) : Number.isNaN(value) ? '' : value.toFixed(DECIMALS);
      file.write(isNumber ? text.padStart(width) : text, offset + row * rowBytes, width);
    }
    offset += width;
  });
  file[start - 1] = 0x0d;
  file[file.length - 1] = 0x1a;
  return file;
}

export function writeShapefile(table: PointTable): Written {
  const { x, y, z } = table.points;
  const [shp, shx] = [withHeader(table, RECORD_BYTES), withHeader(table, 8)];
  for (let row = 0, at = HEADER_BYTES; row < x.length; row++, at += RECORD_BYTES) {
    const words = (RECORD_BYTES - 8) / 2;
    shx.writeInt32BE(at / 2, HEADER_BYTES + 8 * row);
    shx.writeInt32BE(words, HEADER_BYTES + 8 * row + 4);
    shp.writeInt32BE(row + 1, at);
    shp.writeInt32BE(words, at + 4);
    shp.writeInt32LE(POINT_Z, at + 8);
    shp.set(bytesOf(Float64Array.of(x[row], y[row], z[row], NO_MEASURE)), at + 12);
  }
  return { shp, shx, dbf: attributeFile(allColumns(table), x.length), cpg: utf8('UTF-8'), ...projectionFile(table) };
}

export const WRITERS: Writers = { shp: (content) => writeShapefile(content.table()) };
