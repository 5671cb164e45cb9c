// Cholesky factorization G = L·Lᵀ of a Gram matrix, with updates for a vector that is added or removed.
import type { Basis } from './basis';
import { addScaled, dot } from './vectors';

/** Leaves out any vector that depends linearly on those before it. */
export class CholeskyFactor {
  /** The indices of the vectors that were left out. Their entries in every solution are zero. */
  readonly dependent: number[] = [];
  private readonly rows: Float64Array[] = [];

  /** Reads the lower triangle. A vector is dependent if its pivot is under `least` times its squared norm. */
  constructor(
    gram: Basis,
    private readonly least = 1e-12,
  ) {
    gram.forEach((given, i) => {
      const row = this.rowFor(given);
      if (row[i] === Infinity) this.dependent.push(i);
      this.rows.push(row);
    });
  }

  private rowFor(products: Float64Array): Float64Array {
    const i = this.rows.length;
    const row = this.forward(products.slice(0, i + 1), i);
    const pivot = products[i] - dot(row.subarray(0, i), row);
    row[i] = pivot > this.least * products[i] ? Math.sqrt(pivot) : Infinity;
    return row;
  }

  /** Adds a vector, given its products with the others and then with itself, unless it depends on them. */
  append(products: Float64Array): boolean {
    const row = this.rowFor(products);
    return row.at(-1) !== Infinity && this.rows.push(row) > 0;
  }

  /** Takes a vector out, and makes the factor triangular again by Givens rotations. */
  remove(place: number): void {
    const { rows } = this;
    rows.splice(place, 1);
    for (let i = place; i < rows.length; i++) {
      const length = Math.hypot(rows[i][i], rows[i][i + 1]);
      const [cos, sin] = [rows[i][i] / length, rows[i][i + 1] / length];
      for (let below = i; below < rows.length; below++) {
        const row = rows[below];
        const left = row[i];
        row[i] = cos * left + sin * row[i + 1];
        row[i + 1] = cos * row[i + 1] - sin * left;
      }
    }
  }

  /** Of the Gram matrix of the vectors that were kept. */
  get logDeterminant(): number {
    return this.rows.reduce((sum, row, i) => (row[i] === Infinity ? sum : sum + 2 * Math.log(row[i])), 0);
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
