import { gramOf, type Operator } from './operator';
import { leadingOrder, type Decomposition } from './spectrum';
import { symmetricEigen } from './symmetric-eigen';

/** The left half of the full SVD, from the eigenvectors of A·Aᵀ, since there are far fewer stations than cells. */
export function fullSvd(operator: Operator, residual: Float64Array): Decomposition {
  const basis = symmetricEigen(gramOf(operator), operator.rows);
  const rotated = residual.slice();
  basis.toEigen(rotated);
  // Below this lies rounding, as when two stations coincide.
  const order = leadingOrder(basis.values, 1e-14);
  const least = basis.values[order.at(-1)!] ?? Infinity;
  return {
    sigma: Float64Array.from(order, (place) => Math.sqrt(basis.values[place])),
    coefficients: Float64Array.from(order, (place) => rotated[place]),
    leftover: rotated.reduce((sum, part, i) => (basis.values[i] < least ? sum + part * part : sum), 0),
    dimension: operator.rows,
    dataSpaceSolution(alpha, kept) {
      const y = new Float64Array(operator.rows);
      for (const place of order.slice(0, kept)) y[place] = rotated[place] / (basis.values[place] + alpha * alpha);
      basis.fromEigen(y);
      return y;
    },
  };
}
