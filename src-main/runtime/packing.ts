import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '#engine/base/input-error';
import {
  assemble,
  type ArrayHash,
  type ArrayOf,
  type ArrayType,
  type PackedArray,
  type PackedArrays,
} from '#main/contract/packed-array';
import type { InputData } from '#main/contract/records';
import type { SourceFile } from '#main/formats/source';

const CHUNK_BYTES = 2 ** 22;

/** The byte-shuffle filter that `assemble` undoes. */
function shuffled(bytes: Uint8Array, width: number): Uint8Array {
  if (width === 1) return bytes;
  const planes = new Uint8Array(bytes.length);
  for (let byte = 0, to = 0; byte < width; byte++) {
    for (let from = byte; from < bytes.length; from += width) planes[to++] = bytes[from];
  }
  return planes;
}

/** Gathers the arrays that a job hands back, while its records name them by hash. */
export class Packer {
  readonly arrays: Record<ArrayHash, PackedArray> = {};

  add(array: ArrayOf<ArrayType>): ArrayHash {
    const type = array instanceof Float64Array ? 'f64' : array instanceof Float32Array ? 'f32' : 'u8';
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    const hash = createHash('sha256').update(type).update(bytes).digest('hex');
    const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, i) =>
      deflateSync(shuffled(bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES), array.BYTES_PER_ELEMENT), {
        level: 1,
      }),
    );
    this.arrays[hash] = { hash, type, length: array.length, chunks };
    return hash;
  }

  addAll<K extends string>(arrays: Readonly<Record<K, ArrayOf<ArrayType> | undefined>>): Record<K, ArrayHash> {
    const present = Object.entries<ArrayOf<ArrayType> | undefined>(arrays).flatMap(([key, array]) =>
      array ? [[key, this.add(array)]] : [],
    );
    return Object.fromEntries(present) as Record<K, ArrayHash>;
  }
}

export function unpack<T extends ArrayType = 'f64'>(arrays: PackedArrays, hash: ArrayHash): ArrayOf<T> {
  try {
    return assemble<T>(
      arrays[hash],
      arrays[hash].chunks.map((chunk) => inflateSync(chunk)),
    );
  } catch {
    throw new InputError(
      'Some of the data in this project are damaged. Go back to a copy of it, or import the file again.',
    );
  }
}

/** The files that an input came from. */
export function originalOf({ fileName, companions = [], arrays: hashes }: InputData, arrays: PackedArrays): SourceFile {
  const bytesOf = (key: string) => unpack<'u8'>(arrays, hashes[key]);
  return {
    name: fileName,
    bytes: bytesOf('file'),
    companions: companions.map((name) => ({ name, bytes: bytesOf(`file:${name}`) })),
  };
}

/** Packs some named arrays, such as a document's files. */
export function packFiles(files: Readonly<Record<string, ArrayOf<ArrayType>>>) {
  const packer = new Packer();
  return { hashes: packer.addAll(files), arrays: packer.arrays };
}
