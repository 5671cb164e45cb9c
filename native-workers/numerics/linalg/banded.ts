// Cholesky factorization A = L·Lᵀ of a symmetric positive definite band matrix.

export class BandMatrix {
  /** Row by row, each ending with its diagonal entry. */
  readonly values: Float64Array;

  /** `reach` is the number of entries that a row has left of the diagonal. */
  constructor(
    readonly size: number,
    readonly reach: number,
  ) {
    this.values = new Float64Array(size * (reach + 1));
  }

  /** Adds weight·a·aᵀ, for a sparse vector a whose places ascend. */
  addOuterProduct(places: ArrayLike<number>, entries: ArrayLike<number>, weight: number): void {
    for (let a = 0; a < places.length; a++) {
      const row = (places[a] + 1) * this.reach;
      for (let b = 0; b <= a; b++) this.values[row + places[b]] += weight * entries[a] * entries[b];
    }
  }

  /** Becomes L. */
  factorize(): this {
    const { values, size, reach } = this;
    for (let i = 0; i < size; i++) {
      const [row, first] = [(i + 1) * reach, Math.max(0, i - reach)];
      for (let j = first; j <= i; j++) {
        const other = (j + 1) * reach;
        let sum = values[row + j];
        for (let k = first; k < j; k++) sum -= values[row + k] * values[other + k];
        values[row + j] = j < i ? sum / values[other + j] : Math.sqrt(sum);
      }
    }
    return this;
  }

  /** L⁻¹x, in place. */
  forward(x: Float64Array): Float64Array {
    const { values, size, reach } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * reach;
      let sum = x[i];
      for (let k = Math.max(0, i - reach); k < i; k++) sum -= values[row + k] * x[k];
      x[i] = sum / values[row + i];
    }
    return x;
  }

  /** L⁻ᵀx, in place. */
  backward(x: Float64Array): Float64Array {
    const { values, size, reach } = this;
    for (let i = size - 1; i >= 0; i--) {
      const row = (i + 1) * reach;
      const value = (x[i] /= values[row + i]);
      for (let k = Math.max(0, i - reach); k < i; k++) x[k] -= values[row + k] * value;
    }
    return x;
  }
}
