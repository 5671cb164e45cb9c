// Orthogonalization and linear combinations of sets of vectors.
import { addScaled, dot, norm, scale } from './vectors';

export type Basis = readonly Float64Array[];

/**
 * Modified Gram–Schmidt in place. Adds x's components along the orthonormal basis to `parts`, and returns the norm that
 * remains. A second pass is needed only after heavy cancellation.
 */
export function orthogonalize(x: Float64Array, basis: Basis, parts?: Float64Array): number {
  let length = norm(x);
  for (let pass = 0; pass < 2 && basis.length > 0; pass++) {
    const before = length;
    for (let i = 0; i < basis.length; i++) {
      const part = dot(basis[i], x);
      addScaled(x, -part, basis[i]);
      if (parts) parts[i] += part;
    }
    length = norm(x);
    if (length > 0.7 * before) break;
  }
  return length;
}

/** A new unit vector along the part of x outside the basis, unless that part is only rounding. */
export function newDirection(x: Float64Array, basis: Basis, least = 1e-13): Float64Array | undefined {
  const direction = x.slice();
  const length = orthogonalize(direction, basis);
  if (!(length > least * norm(x))) return undefined;
  scale(direction, 1 / length);
  return direction;
}

/** Σ weights·basis, over as many vectors as there are weights. */
export function combine(
  basis: Basis,
  weights: ArrayLike<number>,
  out: Float64Array = new Float64Array(basis[0].length),
): Float64Array {
  out.fill(0);
  for (let i = 0; i < weights.length; i++) addScaled(out, weights[i], basis[i]);
  return out;
}

const BLOCK = 512;

/** Replaces the vectors by these combinations of them, a block at a time so that no second copy is held. */
export function recombine(basis: Float64Array[], combinations: Basis): void {
  for (let start = 0; start < basis[0].length; start += BLOCK) {
    const block = basis.map((vector) => vector.slice(start, start + BLOCK));
    combinations.forEach((weights, i) => combine(block, weights, basis[i].subarray(start, start + BLOCK)));
  }
  basis.length = combinations.length;
}

/** y = x + factor·y */
export function scaleThenAdd(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] = x[i] + factor * y[i];
}

export const zeros = (count: number, length: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(length));

export function unitVector(length: number, place: number): Float64Array {
  const vector = new Float64Array(length);
  vector[place] = 1;
  return vector;
}
