import { InputError } from '#engine/base/input-error';
import type { Provenance, Written } from './content';

const MAX_FILE_BYTES = 2 ** 30;
const CHUNK_CHARACTERS = 2 ** 20;

export const utf8 = (text: string): Uint8Array => Buffer.from(text);

/** In this machine's order, which is little-endian wherever Plumbline runs. */
export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  Buffer.from(buffer, byteOffset, byteLength);

export const paddedTo = (width: number, bytes: Uint8Array, fill = 0) =>
  Buffer.concat([bytes, Buffer.alloc((width - (bytes.length % width)) % width, fill)]);

/** Encodes lines as they come, since a large file would not fit in one string. */
export function textFile(lines: Iterable<string>): Uint8Array {
  const chunks: Uint8Array[] = [];
  let [pending, length] = ['', 0];
  for (const line of lines) {
    pending += `${line}\n`;
    if (pending.length < CHUNK_CHARACTERS) continue;
    chunks.push(utf8(pending));
    if ((length += pending.length) > MAX_FILE_BYTES)
      throw new InputError(
        'it would pass 1 GiB as text. Give a cut-off, leave out the padding or use a binary format.',
      );
    pending = '';
  }
  return Buffer.concat([...chunks, utf8(pending)]);
}

/** To a tenth of a millimetre. */
export const coordinate = (metres: number) => Math.round(metres * 1e4) / 1e4;

/** Rounded to the seven significant digits that a 32-bit float holds. */
export const float32Digits = (value: number) => Number(value.toPrecision(7));

/** For the formats whose coordinate system goes in a file beside them. */
export const projectionFile = ({ crs }: Provenance): Written => (crs?.wkt ? { prj: utf8(crs.wkt) } : {});
