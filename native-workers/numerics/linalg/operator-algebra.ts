// Operators made from rows, and from other operators.
import { unitVector, type Basis } from './basis';
import type { CellVector, Operator } from './operator';
import { addScaled, dot, multiply } from './vectors';

const toFloat64 = (x: CellVector) => (x instanceof Float64Array ? x : Float64Array.from(x));

export function matrixOperator(rows: Basis): Operator {
  const sum = new Float64Array(rows[0].length);
  return {
    rows: rows.length,
    columns: sum.length,
    apply(x, out) {
      const vector = toFloat64(x);
      rows.forEach((row, i) => (out[i] = dot(row, vector)));
    },
    applyTranspose(y, out) {
      sum.fill(0);
      rows.forEach((row, i) => y[i] !== 0 && addScaled(sum, y[i], row));
      out.set(sum);
    },
  };
}

export interface SparseRow {
  readonly places: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export function sparseOperator(rows: readonly SparseRow[], columns: number): Operator {
  return {
    rows: rows.length,
    columns,
    apply(x, out) {
      rows.forEach(({ places, weights }, row) => {
        let sum = 0;
        for (let i = 0; i < places.length; i++) sum += weights[i] * x[places[i]];
        out[row] = sum;
      });
    },
    applyTranspose(y, out) {
      out.fill(0);
      rows.forEach(({ places, weights }, row) => {
        if (y[row] !== 0) for (let i = 0; i < places.length; i++) out[places[i]] += weights[i] * y[row];
      });
    },
  };
}

/** A·x, as a new vector. */
export function times(operator: Operator, x: CellVector): Float64Array {
  const out = new Float64Array(operator.rows);
  operator.apply(x, out);
  return out;
}

/** Aᵀ·y, as a new vector. */
export function transposeTimes(operator: Operator, y: Float64Array): Float64Array {
  const out = new Float64Array(operator.columns);
  operator.applyTranspose(y, out);
  return out;
}

/** b − A·x */
export const residualOf = (operator: Operator, b: Float64Array, x: CellVector) =>
  times(operator, x).map((value, i) => b[i] - value);

export const rowsOf = (operator: Operator) =>
  Array.from({ length: operator.rows }, (_, i) => transposeTimes(operator, unitVector(operator.rows, i)));

export function transposed(operator: Operator): Operator {
  const field = new Float64Array(operator.rows);
  return {
    rows: operator.columns,
    columns: operator.rows,
    apply: (x, out) => operator.applyTranspose(toFloat64(x), out),
    applyTranspose: (y, out) => void (operator.apply(y, field), out.set(field)),
  };
}

export function symmetricOperator(size: number, apply: (x: Float64Array, out: Float64Array) => void): Operator {
  const product = new Float64Array(size);
  return {
    rows: size,
    columns: size,
    apply: (x, out) => apply(toFloat64(x), out),
    applyTranspose: (y, out) => void (apply(y, product), out.set(product)),
  };
}

/** A·Aᵀ + α²I. If it takes y to b, then Aᵀy is the Tikhonov solution. */
export function dataSpaceOperator(operator: Operator, alpha: number): Operator {
  const cells = new Float64Array(operator.columns);
  return symmetricOperator(operator.rows, (y, out) => {
    operator.applyTranspose(y, cells);
    operator.apply(cells, out);
    addScaled(out, alpha * alpha, y);
  });
}

/** Reports every product to `onProducts`. Forming A·Aᵀ counts as one for each row. */
export function watched(operator: Operator, onProducts: (count: number) => void): Operator {
  const { rows, columns, weightedGram } = operator;
  return {
    rows,
    columns,
    apply: (x, out) => void (operator.apply(x, out), onProducts(1)),
    applyTranspose: (y, out) => void (operator.applyTranspose(y, out), onProducts(1)),
    weightedGram: weightedGram && ((weights) => (onProducts(rows), weightedGram(weights))),
  };
}

/** diag(scales)·A. The scales are read at each product, so they may change between solves. */
export function scaleRows(operator: Operator, scales: Float64Array): Operator {
  const { rows, columns, weightedGram } = operator;
  const scaled = new Float64Array(rows);
  return {
    rows,
    columns,
    apply(x, out) {
      operator.apply(x, out);
      multiply(out, scales, out);
    },
    applyTranspose(y, out) {
      multiply(y, scales, scaled);
      operator.applyTranspose(scaled, out);
    },
    weightedGram:
      weightedGram &&
      ((weights) =>
        weightedGram(weights).map((value, at) => value * scales[at % rows] * scales[Math.floor(at / rows)])),
  };
}

/** A·diag(scales). The scales are read at each product, so they may change between solves. */
export function scaleColumns(operator: Operator, scales: Float64Array): Operator {
  const { rows, columns, weightedGram } = operator;
  const scaled = new Float64Array(columns);
  return {
    rows,
    columns,
    apply(x, out) {
      multiply(x, scales, scaled);
      operator.apply(scaled, out);
    },
    applyTranspose(y, out) {
      operator.applyTranspose(y, out);
      multiply(out, scales, out);
    },
    weightedGram: weightedGram && ((weights) => weightedGram(weights.map((weight, j) => weight * scales[j] ** 2))),
  };
}
