// Randomized SVD (Vatankhah, Renaut and Ardestani 2018, arXiv:1706.06141, Algorithm 1): A ≈ B·Qᵀ, with Q an orthonormal
// basis of random combinations of A's rows and B = A·Q. Q is held as Aᵀ·P, so that no model-sized vector is stored.
import type { Random } from '#engine/base/random';
import { combine } from './basis';
import type { Operator } from './operator';
import { times } from './operator-algebra';
import { leadingOrder, type Decomposition } from './spectrum';
import { symmetricEigen } from './symmetric-eigen';
import { addScaled, dot, norm, scale } from './vectors';

const OVERSAMPLING = 10;
/** Operator products are in single precision, so a sample this much shorter than the first is rounding error. */
const PRECISION = 1e-6;

export function randomizedSvd(operator: Operator, residual: Float64Array, rank: number, random: Random): Decomposition {
  const samples: Float64Array[] = [];
  /** The columns of B = A·Q. */
  const images: Float64Array[] = [];
  const q = new Float64Array(operator.columns);
  for (let first = 0; samples.length < Math.min(rank + OVERSAMPLING, operator.rows, operator.columns);) {
    const p = residual.map(random.normal);
    // Gram–Schmidt on Aᵀp, twice, since qᵢ·Aᵀp is bᵢ·p.
    for (let pass = 0; pass < 2; pass++) samples.forEach((sample, i) => addScaled(p, -dot(images[i], p), sample));
    operator.applyTranspose(p, q);
    const length = norm(q);
    first ||= length / norm(p);
    if (!(length > PRECISION * first * norm(p))) break;
    for (const vector of [p, q]) scale(vector, 1 / length);
    samples.push(p);
    images.push(times(operator, q));
  }

  const size = Math.max(1, images.length);
  const gram = new Float64Array(size * size);
  const rotated = new Float64Array(size);
  images.forEach((image, i) => {
    for (let j = 0; j <= i; j++) gram[i * size + j] = dot(image, images[j]);
    rotated[i] = dot(image, residual);
  });
  const eigen = symmetricEigen(gram, size);
  eigen.toEigen(rotated);
  const order = leadingOrder(eigen.values, 1e-14).slice(0, rank);
  const sigma = Float64Array.from(order, (place) => Math.sqrt(eigen.values[place]));
  const coefficients = sigma.map((value, i) => rotated[order[i]] / value);
  return {
    sigma,
    coefficients,
    leftover: Math.max(0, dot(residual, residual) - dot(coefficients, coefficients)),
    dimension: operator.rows,
    dataSpaceSolution(alpha, kept) {
      const z = new Float64Array(size);
      for (const place of order.slice(0, kept)) z[place] = rotated[place] / (eigen.values[place] + alpha * alpha);
      eigen.fromEigen(z);
      return combine(samples, z);
    },
  };
}
