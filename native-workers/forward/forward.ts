// The seam between a model's parameters and its data, for models that are not one value for each cell, or whose data
// are not linear in them.
import type { CellVector, Operator } from '#engine/numerics/linalg/operator';

export interface Forward {
  predict(model: Float64Array): Float64Array;
  /** The derivative of the data. It may be approximate, and is valid until the next one is made. */
  linearize(model: Float64Array): Operator;
}

/** A map from parameters to the values of cells. */
export interface Parameterization {
  toCells(parameters: Float64Array): CellVector;
  derivative(parameters: Float64Array): Operator;
}

/** The chain rule: a sensitivity to cells, times the derivative of the cells. */
export function chained(sensitivity: Operator, derivative: Operator): Operator {
  const cells = new Float32Array(sensitivity.columns);
  const wide = new Float64Array(sensitivity.columns);
  return {
    rows: sensitivity.rows,
    columns: derivative.columns,
    apply: (x, out) => (derivative.apply(x, wide), cells.set(wide), sensitivity.apply(cells, out)),
    applyTranspose: (y, out) => (sensitivity.applyTranspose(y, wide), derivative.applyTranspose(wide, out)),
  };
}
