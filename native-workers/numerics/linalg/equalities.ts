import { CholeskyFactor } from './cholesky';
import type { SparseRow } from './operator-algebra';

/** C·x = values. A row over many cells should come last. */
export interface Equalities {
  readonly rows: readonly SparseRow[];
  readonly values: Float64Array;
}

/** The factor of C·diag(variances)·Cᵀ. */
export function equalityFactor(rows: readonly SparseRow[], variances: Float64Array, least?: number): CholeskyFactor {
  const spread = new Float64Array(rows.length > 0 ? variances.length : 0);
  const gram = rows.map(({ places, weights }, i) => {
    for (let k = 0; k < places.length; k++) spread[places[k]] += weights[k] * variances[places[k]];
    const products = Float64Array.from(rows.slice(0, i + 1), (other) => {
      let sum = 0;
      for (let k = 0; k < other.places.length; k++) sum += other.weights[k] * spread[other.places[k]];
      return sum;
    });
    for (let k = 0; k < places.length; k++) spread[places[k]] = 0;
    return products;
  });
  return new CholeskyFactor(gram, least);
}
