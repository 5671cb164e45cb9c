import type { Operator } from './operator';
import { leadingOrder, type Decomposition } from './spectrum';
import { tridiagonalEigen } from './tridiagonal-eigen';
import { addScaled, dot, norm, scale } from './vectors';

/** Products are good to 32 bits, so a new direction this much shorter than the first is rounding. */
const BREAKDOWN = 1e-6;

/**
 * Up to `steps` steps of Golub–Kahan bidiagonalization from `residual`. Only the data-space basis H is kept and
 * reorthogonalized. The model-space basis is Aᵀ H L⁻ᵀ, with L the square part of the bidiagonal matrix.
 */
export function golubKahan(operator: Operator, residual: Float64Array, steps: number): Decomposition {
  const { rows, columns } = operator;
  const storage = new Float64Array((steps + 1) * rows);
  const basis = Array.from({ length: steps + 1 }, (_, i) => storage.subarray(i * rows, (i + 1) * rows));
  let [v, next] = [new Float64Array(columns), new Float64Array(columns)];
  const length = norm(residual);
  addScaled(basis[0], 1 / length, residual);

  /** The bidiagonal matrix's entries in turn: α₁, β₂, α₂, β₃, … */
  const entries: number[] = [];
  let beta = 0;
  // LSQR's cosine. It vanishes when all that is left of the residual lies outside the range of A.
  let cosine = 1;
  for (let step = 0; step < steps; step++) {
    operator.applyTranspose(basis[step], next);
    addScaled(next, -beta, v);
    [v, next] = [next, v];
    const alpha = norm(v);
    if (!(alpha * cosine > BREAKDOWN * (entries[0] ?? 0))) break;
    scale(v, 1 / alpha);

    const u = basis[step + 1];
    operator.apply(v, u);
    addScaled(u, -alpha, basis[step]);
    // The recurrence above is the first pass of Gram–Schmidt; a second is needed only after heavy cancellation.
    for (let before = norm(u), pass = 0; pass < 2; pass++, before = beta) {
      for (let i = 0; i <= step; i++) addScaled(u, -dot(basis[i], u), basis[i]);
      beta = norm(u);
      if (beta > 0.7 * before) break;
    }
    entries.push(alpha, beta);
    if (beta <= BREAKDOWN * entries[0]) break;
    scale(u, 1 / beta);
    cosine = (alpha * cosine) / Math.hypot(alpha * cosine, beta);
  }

  // With a zero diagonal, these entries make a matrix whose eigenvalues are ±σ, and whose eigenvectors interleave
  // the left and right singular vectors.
  const eigen = tridiagonalEigen(new Float64Array(entries.length + 1), entries);
  const rotated = new Float64Array(entries.length + 1);
  rotated[0] = length;
  eigen.toEigen(rotated);
  const order = leadingOrder(eigen.values, 1e-12);
  return {
    sigma: Float64Array.from(order, (place) => eigen.values[place]),
    coefficients: Float64Array.from(order, (place) => Math.SQRT2 * rotated[place]),
    dataSpaceSolution(alpha, kept) {
      const interleaved = new Float64Array(rotated.length);
      for (const place of order.slice(0, kept)) {
        const sigma = eigen.values[place];
        interleaved[place] = (2 * sigma * rotated[place]) / (sigma * sigma + alpha * alpha);
      }
      eigen.fromEigen(interleaved);
      const y = new Float64Array(rows);
      for (let i = entries.length / 2 - 1, share = 0; i >= 0; i--) {
        share = (interleaved[2 * i + 1] - entries[2 * i + 1] * share) / entries[2 * i];
        addScaled(y, share, basis[i]);
      }
      return y;
    },
  };
}
