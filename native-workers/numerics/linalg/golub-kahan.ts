// min ‖A x − b‖² + α²‖x‖², projected on a Golub–Kahan subspace: with A·V = U·B and x = V·z, it becomes a small
// bidiagonal problem in z (Vatankhah, Renaut and Ardestani 2017).
import type { Basis } from './basis';
import { Bidiagonalization } from './bidiagonalization';
import type { Operator } from './operator';
import { leadingOrder, type Decomposition, type SmallProblem } from './spectrum';
import { tridiagonalEigen } from './tridiagonal-eigen';
import { addScaled } from './vectors';

/**
 * min ‖B z − length·e₁‖² + α²‖z‖², for the lower bidiagonal B with the entries α₁, β₂, α₂, β₃, …
 * B is square if they end on an α.
 */
export function projectBidiagonal(entries: readonly number[], length: number): SmallProblem {
  // With a zero diagonal, these entries make a matrix whose eigenvalues are ±σ, and whose eigenvectors interleave
  // the left and right singular vectors.
  const eigen = tridiagonalEigen(new Float64Array(entries.length + 1), entries);
  const rotated = new Float64Array(entries.length + 1);
  rotated[0] = length;
  eigen.toEigen(rotated);
  const order = leadingOrder(eigen.values, 1e-12);
  const least = order.length > 0 ? eigen.values[order[order.length - 1]] : Infinity;
  return {
    sigma: Float64Array.from(order, (place) => eigen.values[place]),
    coefficients: Float64Array.from(order, (place) => Math.SQRT2 * rotated[place]),
    leftover: rotated.reduce((sum, part, i) => (Math.abs(eigen.values[i]) < least / 2 ? sum + part * part : sum), 0),
    dimension: order.length + 1,
    coordinates(alpha, kept = order.length) {
      const interleaved = new Float64Array(rotated.length);
      for (const place of order.slice(0, kept)) {
        const sigma = eigen.values[place];
        interleaved[place] = (2 * sigma * rotated[place]) / (sigma * sigma + alpha * alpha);
      }
      eigen.fromEigen(interleaved);
      return interleaved.filter((_, i) => i % 2 === 1);
    },
  };
}

export interface Bidiagonal {
  readonly entries: readonly number[];
  readonly length: number;
  /** Every data-space vector. */
  readonly basis: Basis;
}

/**
 * The problem after so many steps. It needs only the data-space basis H: the model-space basis is Aᵀ H L⁻ᵀ, with L the
 * square part of the bidiagonal matrix.
 */
export function decompositionOf({ entries, length, basis }: Bidiagonal, steps = entries.length >> 1): Decomposition {
  const { coordinates, ...spectrum } = projectBidiagonal(entries.slice(0, 2 * steps), length);
  return {
    ...spectrum,
    dataSpaceSolution(alpha, kept) {
      const z = coordinates(alpha, kept);
      const y = new Float64Array(basis[0].length);
      for (let i = steps - 1, weight = 0; i >= 0; i--) {
        weight = (z[i] - entries[2 * i + 1] * weight) / entries[2 * i];
        addScaled(y, weight, basis[i]);
      }
      return y;
    },
  };
}

/** Up to `steps` steps of Golub–Kahan bidiagonalization from `residual`, reorthogonalized in the data space. */
export function golubKahan(operator: Operator, residual: Float64Array, steps: number): Decomposition {
  const process = new Bidiagonalization(operator, residual);
  while (process.steps < steps && process.grow());
  return decompositionOf(process);
}
