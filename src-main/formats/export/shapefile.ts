import { rangeOf, type Points } from '#engine/geometry/points';
import { oneLine } from '../text/markup';
import { bytesOf, projectionFile, utf8 } from './bytes';
import { allColumns, type Column, type PointTable, type Provenance, type Writers, type Written } from './content';

const POINT_Z = 11;
const HEADER_BYTES = 100;
const NO_MEASURE = -1e39;
const [NUMBER_WIDTH, DECIMALS, MAX_TEXT_BYTES] = [24, 6, 254];

/** The shapes and their index start alike. Lengths are in 16-bit words. */
function withHeader(type: number, points: Points, bytes: number): Buffer {
  const file = Buffer.alloc(HEADER_BYTES + bytes);
  const [x, y, z] = [points.x, points.y, points.z].map(rangeOf);
  file.writeInt32BE(9994, 0);
  file.writeInt32BE(file.length / 2, 24);
  file.set(bytesOf(Int32Array.of(1000, type)), 28);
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

/** `records` are the shapes' contents, each from its type on. `points` are all of theirs. */
export function shapefileOf(
  source: Provenance,
  type: number,
  points: Points,
  records: readonly Uint8Array[],
  columns: readonly Column[],
): Written {
  const bytes = records.reduce((sum, { length }) => sum + 8 + length, 0);
  const [shp, shx] = [withHeader(type, points, bytes), withHeader(type, points, 8 * records.length)];
  let at = HEADER_BYTES;
  records.forEach((record, row) => {
    shx.writeInt32BE(at / 2, HEADER_BYTES + 8 * row);
    shx.writeInt32BE(record.length / 2, HEADER_BYTES + 8 * row + 4);
    shp.writeInt32BE(row + 1, at);
    shp.writeInt32BE(record.length / 2, at + 4);
    shp.set(record, at + 8);
    at += 8 + record.length;
  });
  return { shp, shx, dbf: attributeFile(columns, records.length), cpg: utf8('UTF-8'), ...projectionFile(source) };
}

export function writeShapefile(table: PointTable): Written {
  const { x, y, z } = table.points;
  const type = bytesOf(Int32Array.of(POINT_Z));
  const records = Array.from(x, (east, row) =>
    Buffer.concat([type, bytesOf(Float64Array.of(east, y[row], z[row], NO_MEASURE))]),
  );
  return shapefileOf(table, POINT_Z, table.points, records, allColumns(table));
}

export const WRITERS: Writers = { shp: (content) => writeShapefile(content.table()) };
