import { inflateSync } from 'node:zlib';
import type { GeoTIFFImage } from 'geotiff';
import type { SourceFile } from '../source';
import { cellBytes, readCells, type CellType } from './binary';
import { errorIn, refuseDamaged, requireBytes, requireNodes } from './faults';

type Expand = (input: Uint8Array, limit: number) => Uint8Array;

const FLOATING_POINT_PREDICTOR = 3;
const PACK_BITS = 32773;
const inflate: Expand = (input, limit) => inflateSync(input, { maxOutputLength: limit });
const EXPANDERS = new Map<number, Expand>([
  [1, (input, limit) => input.subarray(0, limit)],
  [5, expandLzw],
  [8, inflate],
  [32946, inflate],
]);

/** Turns one strip or tile into little-endian cells. */
async function blockDecoder(name: string, image: GeoTIFFImage, type: CellType, blockBytes: number) {
  const { BaseDecoder, getDecoder } = await import('geotiff');
  const directory = image.getFileDirectory();
  const compression = (await directory.loadValue('Compression')) ?? 1;
  const expand = EXPANDERS.get(compression);
  const predictor = (await directory.loadValue('Predictor')) ?? 1;
  if ((!expand && compression !== PACK_BITS) || ![1, 2, 3].includes(predictor)) {
    throw errorIn(
      name,
      'TIFF header',
      `Plumbline does not read compression ${compression} with predictor ${predictor}. Export it with Deflate, LZW or none.`,
    );
  }
  const width = cellBytes(type);
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: new Array<number>(image.getSamplesPerPixel()).fill(8 * width),
    predictor,
  };
  const packBits = await getDecoder(PACK_BITS, parameters);
  // The library undoes predictors in this machine's byte order, whatever the file's.
  const mustSwap = !image.littleEndian && predictor !== FLOATING_POINT_PREDICTOR;
  const decoder = new BaseDecoder(parameters);
  decoder.decodeBlock = async (buffer) => {
    const cells = new Uint8Array(
      expand ? expand(new Uint8Array(buffer), blockBytes) : new Uint8Array(await packBits.decodeBlock(buffer)),
    );
    if (mustSwap) for (let at = 0; at < cells.length; at += width) cells.subarray(at, at + width).reverse();
    return cells.buffer;
  };
  return async (stored: Uint8Array) => new Uint8Array(await decoder.decode(new Uint8Array(stored).buffer));
}

/** The first band, row by row as stored. Blocks that a sparse file leaves out are NaN. */
export async function readTiffBand(file: SourceFile, image: GeoTIFFImage, type: CellType): Promise<Float64Array> {
  const [columns, rows] = [image.getWidth(), image.getHeight()];
  const [blockColumns, blockRows] = [image.getTileWidth(), image.getTileHeight()];
  const kind = image.isTiled ? 'Tile' : 'Strip';
  const interleaved = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1;
  requireNodes(file.name, `${kind.toLowerCase()} size`, blockColumns * interleaved, blockRows);
  const stride = interleaved * cellBytes(type);
  const across = Math.ceil(columns / blockColumns);
  const count = across * Math.ceil(rows / blockRows);
  requireBytes(file, 4 * count, 'the table of blocks');

  const blocks = [];
  for (let i = 0; i < count; i++) {
    const place = `${kind.toLowerCase()} ${i + 1}`;
    const start = Number(await image.getFileDirectory().loadValueIndexed(`${kind}Offsets`, i));
    const end = start + Number(await image.getFileDirectory().loadValueIndexed(`${kind}ByteCounts`, i));
    if (!(start >= 0 && end >= start)) throw errorIn(file.name, place, 'the header does not say where it is.');
    requireBytes(file, end, place);
    const [left, top] = [(i % across) * blockColumns, Math.floor(i / across) * blockRows];
    if (end > start || start > 0) blocks.push({ place, left, top, stored: file.bytes.subarray(start, end) });
  }

  const decode = await blockDecoder(file.name, image, type, blockColumns * blockRows * stride);
  const values = new Float64Array(columns * rows).fill(NaN);
  for (const { place, left, top, stored } of blocks) {
    try {
      const cells = await decode(stored);
      for (let row = top; row < Math.min(rows, top + blockRows); row++) {
        const into = values.subarray(row * columns + left, row * columns + Math.min(columns, left + blockColumns));
        readCells(cells, { type, isLittleEndian: true, start: (row - top) * blockColumns * stride, stride }, into);
      }
    } catch (error) {
      refuseDamaged(file.name, place)(error);
    }
  }
  return values;
}

const CLEAR = 256;
const END = 257;
const TABLE_SIZE = 4096;

/** At most `limit` bytes of TIFF's LZW. The library's decoder has no bound, and can loop for ever on damaged data. */
function expandLzw(input: Uint8Array, limit: number): Uint8Array {
  const output = new Uint8Array(Math.min(limit, input.length * TABLE_SIZE));
  // Every entry is a stretch of the output so far.
  const [starts, lengths] = [new Uint32Array(TABLE_SIZE), new Uint32Array(TABLE_SIZE)];
  let [entries, written, previousLength, pending, pendingBits] = [END + 1, 0, 0, 0, 0];
  for (let read = 0; read < input.length && written < output.length; read++) {
    pending = ((pending << 8) | input[read]) & 0xffffff;
    pendingBits += 8;
    // The writer is one entry ahead, and widens its codes one entry early.
    const width = Math.min(12, 32 - Math.clz32(entries + 1));
    if (pendingBits < width) continue;
    pendingBits -= width;
    const code = (pending >> pendingBits) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      [entries, previousLength] = [END + 1, 0];
      continue;
    }
    if (previousLength > 0 && entries < TABLE_SIZE) {
      starts[entries] = written - previousLength;
      lengths[entries++] = previousLength + 1;
    }
    if (code >= entries) throw new RangeError('The LZW code is not in the table.');
    previousLength = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) output[written] = code;
    else for (let i = 0; i < previousLength; i++) output[written + i] = output[starts[code] + i];
    written += previousLength;
  }
  return output.subarray(0, written);
}
