// fast-png does not filter rows, so it took 3 times as long over a report's 51 images, and made them a third larger.
import { crc32, deflateSync } from 'node:zlib';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const bigEndian = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();

function chunk(type: string, content: Uint8Array): Buffer {
  const named = Buffer.concat([Buffer.from(type), content]);
  return Buffer.concat([bigEndian(content.length), named, bigEndian(crc32(named))]);
}

/** From red, green, blue and opacity, row by row from the top. */
export function encodePng(width: number, height: number, pixels: ArrayLike<number>): Buffer {
  const stride = 4 * width;
  const rows = new Uint8Array((stride + 1) * height);
  for (let row = 0, to = 0; row < height; row++) {
    // Filter 2 stores each byte's difference from the one above.
    rows[to++] = 2;
    for (let at = row * stride; at < (row + 1) * stride; at++)
      rows[to++] = pixels[at] - (row > 0 ? pixels[at - stride] : 0);
  }
  const header = Buffer.concat([bigEndian(width, height), Uint8Array.of(8, 6, 0, 0, 0)]);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows, { level: 3 })),
    chunk('IEND', new Uint8Array()),
  ]);
}
