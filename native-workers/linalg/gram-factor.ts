import type { Basis } from './basis';
import { addScaled, dot } from './vectors';

/** Cholesky's factor L of a Gram matrix, which leaves out any vector that depends on those before it. */
export class GramFactor {
  /** The places of the vectors that were left out. Their part of every solution is zero. */
  readonly dependent: number[] = [];
  private readonly rows: Float64Array[] = [];

  /** Reads the lower triangle. `least` is the share of a vector's squared length that must be its own. */
  constructor(gram: Basis, least = 1e-12) {
    gram.forEach((given, i) => {
      const row = this.forward(given.slice(0, i + 1), i);
      const own = given[i] - dot(row.subarray(0, i), row);
      const isOwn = own > least * given[i];
      if (!isOwn) this.dependent.push(i);
      row[i] = isOwn ? Math.sqrt(own) : Infinity;
      this.rows.push(row);
    });
  }

  /** L⁻¹x, in place. */
  forward(x: Float64Array, count = x.length): Float64Array {
    for (let i = 0; i < count; i++) x[i] = (x[i] - dot(x.subarray(0, i), this.rows[i])) / this.rows[i][i];
    return x;
  }

  /** L⁻ᵀx, in place. */
  backward(x: Float64Array): Float64Array {
    for (let i = x.length - 1; i >= 0; i--) addScaled(x.subarray(0, i), -(x[i] /= this.rows[i][i]), this.rows[i]);
    return x;
  }

  solve(b: Float64Array): Float64Array {
    return this.backward(this.forward(b.slice()));
  }
}

/** The lower triangle of the vectors' products with each other. */
export const gramOfVectors = (vectors: Basis) =>
  vectors.map((vector, i) => new Float64Array(i + 1).map((_, j) => dot(vector, vectors[j])));
