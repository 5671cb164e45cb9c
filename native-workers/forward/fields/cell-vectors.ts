// A vector in every cell, listed as all the east parts, then north, then down.
import type { CellVector } from '#engine/numerics/linalg/operator';

/** Each cell's value times its own vector. */
export function vectorsOf<Out extends CellVector = Float32Array>(
  amplitudes: CellVector,
  directions: Float32Array,
  out = new Float32Array(directions.length) as CellVector as Out,
): Out {
  for (let start = 0; start < out.length; start += amplitudes.length)
    for (let cell = 0; cell < amplitudes.length; cell++)
      out[start + cell] = amplitudes[cell] * directions[start + cell];
  return out;
}

/** The transpose of `vectorsOf`. */
export function partsAlong(vectors: CellVector, directions: Float32Array, out: CellVector): void {
  for (let east = 0, north = out.length, down = 2 * out.length; east < out.length; east++, north++, down++)
    out[east] =
      vectors[east] * directions[east] + vectors[north] * directions[north] + vectors[down] * directions[down];
}

export function amplitudesOf(vectors: Float32Array): Float32Array {
  const count = vectors.length / 3;
  return new Float32Array(count).map((_, cell) =>
    Math.sqrt(vectors[cell] ** 2 + vectors[count + cell] ** 2 + vectors[2 * count + cell] ** 2),
  );
}

/** The same vector in each of `count` cells. */
export function uniformVectors(vector: readonly number[], count: number): Float32Array {
  const vectors = new Float32Array(3 * count);
  vector.forEach((value, part) => vectors.fill(value, part * count));
  return vectors;
}
