const ARRAY_TYPES = { f64: Float64Array, f32: Float32Array, u8: Uint8Array };
export type ArrayType = keyof typeof ARRAY_TYPES;
export type ArrayOf<T extends ArrayType> = { f64: Float64Array; f32: Float32Array; u8: Uint8Array }[T];

/** The SHA-256 of an array's type and bytes, in hexadecimal. */
export type ArrayHash = string;

/**
 * An array as it is stored and as it crosses every boundary. Each chunk is zlib, and holds the first byte of each of
 * its values, then the second, and so on, which compresses far better than the values do.
 */
export interface PackedArray {
  readonly hash: ArrayHash;
  readonly type: ArrayType;
  readonly length: number;
  readonly chunks: readonly Uint8Array[];
}

export type PackedArrays = Readonly<Record<ArrayHash, PackedArray>>;

/** The array, from its inflated chunks. */
export function assemble<T extends ArrayType>(
  { type, length }: PackedArray,
  inflated: readonly Uint8Array[],
): ArrayOf<T> {
  const array = new ARRAY_TYPES[type](length);
  const bytes = new Uint8Array(array.buffer);
  const width = array.BYTES_PER_ELEMENT;
  let start = 0;
  for (const chunk of inflated) {
    for (let byte = 0, from = 0; byte < width; byte++) {
      for (let to = start + byte, end = start + chunk.length; to < end; to += width) bytes[to] = chunk[from++];
    }
    start += chunk.length;
  }
  if (start !== bytes.length) throw new Error('An array is incomplete.');
  return array as ArrayOf<T>;
}
