import { tridiagonalEigen, type Eigenbasis } from './tridiagonal-eigen';
import { addScaled, dot, norm, scale } from './vectors';

/** Householder's reduction, then QR. Reads the lower triangle of `matrix`, and leaves the reflectors in its place. */
export function symmetricEigen(matrix: Float64Array, size: number): Eigenbasis {
  const rowStart = (row: number) => matrix.subarray(row * size, row * size + row);
  const offDiagonal = new Float64Array(size - 1);
  const product = new Float64Array(size);

  for (let row = size - 1; row > 0; row--) {
    // I − v vᵀ, with ‖v‖² = 2, sends this row's left part onto its last entry.
    const v = rowStart(row);
    const length = v[row - 1] < 0 ? -norm(v) : norm(v);
    offDiagonal[row - 1] = -length;
    if (length === 0) continue;
    v[row - 1] += length;
    scale(v, 1 / Math.sqrt(length * v[row - 1]));

    const w = product.subarray(0, row).fill(0);
    for (let i = 0; i < row; i++) {
      let sum = matrix[i * size + i] * v[i];
      for (let j = 0, at = i * size, own = v[i]; j < i; j++, at++) {
        sum += matrix[at] * v[j];
        w[j] += matrix[at] * own;
      }
      w[i] = sum;
    }
    addScaled(w, -dot(v, w) / 2, v);
    for (let i = 0; i < row; i++) {
      for (let j = 0, at = i * size, vi = v[i], wi = w[i]; j <= i; j++, at++) matrix[at] -= vi * w[j] + wi * v[j];
    }
  }

  const inner = tridiagonalEigen(
    Float64Array.from(product.keys(), (i) => matrix[i * size + i]),
    offDiagonal,
  );
  const reflect = (vector: Float64Array, row: number) => {
    const head = vector.subarray(0, row);
    addScaled(head, -dot(rowStart(row), head), rowStart(row));
  };
  return {
    values: inner.values,
    toEigen(vector) {
      for (let row = size - 1; row > 0; row--) reflect(vector, row);
      inner.toEigen(vector);
    },
    fromEigen(vector) {
      inner.fromEigen(vector);
      for (let row = 1; row < size; row++) reflect(vector, row);
    },
  };
}
