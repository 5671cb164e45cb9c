import type { Operator } from './operator';
import { multiply } from './vectors';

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
