import { inflateSync } from 'node:zlib';
import { integerText } from '#engine/base/wording';
import type { Format } from '../format';
import type { SourceFile } from '../source';
import { cellTypeOf, littleEndianCells, viewOf, type CellType } from './binary';
import { errorIn, requireBytes, requireNodes } from './faults';
import type { GridFile } from './grid-file';
import { fromSouthWest, unpackValues } from './values';

const HEADER_BYTES = 512;
const COMPRESSED = 1024;
const BLOCK_TABLE = 528;
const BLOCK_PREFIX_BYTES = 16;
const COLOUR = 3;
const KINDS = ['Uint', 'Int', 'Float'] as const;
const DUMMIES: Readonly<Record<CellType, number>> = {
  Int8: -127,
  Int16: -32767,
  Int32: -2147483647,
  Uint8: 255,
  Uint16: 65535,
  Uint32: 4294967295,
  Float32: -1e32,
  Float64: -1e32,
};

function layoutOf(bytes: Uint8Array) {
  const [size, kind, elements, vectors, ordering] = [0, 4, 8, 12, 16].map((at) => viewOf(bytes).getInt32(at, true));
  return { width: size & ~COMPRESSED, isCompressed: (size & COMPRESSED) !== 0, kind, elements, vectors, ordering };
}

/** The format has no signature, but few other files start with five such integers. */
function isGeosoftGrid({ bytes }: SourceFile): boolean {
  if (bytes.length < 20) return false;
  const { width, kind, elements, vectors, ordering } = layoutOf(bytes);
  const hasElementType = [1, 2, 4, 8].includes(width) && kind >= 0 && kind <= COLOUR;
  return hasElementType && elements > 0 && vectors > 0 && Math.abs(ordering) === 1;
}

function inflated(file: SourceFile, declared: number): Uint8Array {
  const { name, bytes } = file;
  const view = viewOf(bytes);
  requireBytes(file, BLOCK_TABLE, 'the header');
  const count = view.getUint32(520, true);
  requireBytes(file, BLOCK_TABLE + 12 * count, 'the table of compressed blocks');
  const blocks: Uint8Array[] = [];
  let total = 0;
  for (let i = 0; i < count; i++) {
    const start = Number(view.getBigUint64(BLOCK_TABLE + 8 * i, true));
    const end = start + view.getUint32(BLOCK_TABLE + 8 * count + 4 * i, true);
    requireBytes(file, end, `block ${i + 1}`);
    try {
      blocks.push(inflateSync(bytes.subarray(start + BLOCK_PREFIX_BYTES, end), { maxOutputLength: declared - total }));
    } catch {
      throw errorIn(
        name,
        `block ${i + 1}`,
        'the data are damaged, larger than declared, or not compressed with zlib. Export the grid uncompressed.',
      );
    }
    total += blocks[i].length;
  }
  if (total < declared)
    throw errorIn(
      name,
      'compressed blocks',
      `they hold ${integerText(total)} of the ${integerText(declared)} bytes declared.`,
    );
  return Buffer.concat(blocks);
}

function readGeosoftGrid(file: SourceFile): GridFile {
  const { name, bytes } = file;
  const { width, isCompressed, kind, elements, vectors, ordering } = layoutOf(bytes);
  if (kind === COLOUR) throw errorIn(name, 'header', 'this is a colour picture, not values. Export the data grid.');
  const type = cellTypeOf(KINDS[kind], 8 * width);
  if (!type) throw errorIn(name, 'header', `Geosoft grids have no element of type ${kind} and ${width} bytes.`);
  const byColumns = ordering === -1;
  const [columns, rows] = byColumns ? [vectors, elements] : [elements, vectors];
  requireNodes(name, 'header', columns, rows);
  requireBytes(file, HEADER_BYTES, 'the header');
  const [elementStep, vectorStep, east, north, rotation, base, multiplier] = littleEndianCells(bytes, 'Float64', 20, 7);
  if (!Number.isFinite(base + multiplier + 1 / multiplier))
    throw errorIn(
      name,
      'header',
      'the base and multiplier that scale its values must be numbers, and the multiplier not zero.',
    );

  const declared = columns * rows * width;
  if (!isCompressed) requireBytes(file, HEADER_BYTES + declared, 'the values');
  const data = isCompressed ? inflated(file, declared) : bytes.subarray(HEADER_BYTES);
  const stored = unpackValues(littleEndianCells(data, type, 0, columns * rows), [DUMMIES[type]], 1 / multiplier, base);
  const values = fromSouthWest(stored, columns, rows, { byColumns });
  const spacing = byColumns ? ([vectorStep, elementStep] as const) : ([elementStep, vectorStep] as const);
  return {
    format: 'Geosoft GRD',
    grid: { columns, rows, origin: [east, north], spacing, rotation, values },
    warnings: [],
  };
}

export const GEOSOFT_GRID: Format<'grid'> = {
  holds: 'grid',
  recognize: isGeosoftGrid,
  companions: ['gi'],
  read: readGeosoftGrid,
};
