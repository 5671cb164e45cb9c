// Arnoldi's process, A·Vₖ = Vₖ₊₁·H with V orthonormal and H upper Hessenberg (Gazzola, Novati and Russo 2015, Algorithm
// 2).
import { orthogonalize, type Basis } from './basis';
import type { Operator } from './operator';
import { times } from './operator-algebra';
import { norm, scale } from './vectors';

export interface HessenbergColumn {
  readonly v: Float64Array;
  /** A·v */
  readonly product: Float64Array;
  /** The product in the basis, which then has one vector more than there are columns. */
  readonly column: Float64Array;
  readonly basis: Basis;
}

/** Yields each column of H, for a square operator. */
export function* arnoldi(operator: Operator, start: Float64Array): Generator<HessenbergColumn, void> {
  const length = norm(start);
  const basis: Float64Array[] = [start.map((value) => value / length)];
  for (let k = 0; ; k++) {
    const product = times(operator, basis[k]);
    const [next, column] = [product.slice(), new Float64Array(k + 2)];
    const left = orthogonalize(next, basis, column);
    const isNew = left > Number.EPSILON * norm(product) && k + 1 < start.length;
    column[k + 1] = isNew ? left : 0;
    scale(next, isNew ? 1 / left : 0);
    basis.push(next);
    yield { v: basis[k], product, column, basis };
    if (!isNew) return;
  }
}
