// Equality constraints on a Tikhonov solution, by the augmented Lagrangian and Craig's method (Arioli, Kruse, Rüde and
// Tardieu, 2018):
//
//   minimize ‖A·x − b‖² + α²‖x‖² subject to C·x = v
//
// With W = AᵀA + α²I, using M = W + ηCᵀC leaves the solution unchanged and clusters the spectrum, so the number of
// steps does not grow with the number of constraints.
import { cg, solve } from '#engine/numerics/iterative/index';
import { constrainedCraig } from '#engine/numerics/linalg/constrained-craig';
import type { Equalities } from '#engine/numerics/linalg/equalities';
import { golubKahan } from '#engine/numerics/linalg/golub-kahan';
import type { Operator } from '#engine/numerics/linalg/operator';
import {
  residualOf,
  scaleRows,
  sparseOperator,
  symmetricOperator,
  times,
  transposeTimes,
} from '#engine/numerics/linalg/operator-algebra';
import { addScaled } from '#engine/numerics/linalg/vectors';

const NORM_STEPS = 8;
const MAX_STEPS = 40;
const MAX_INNER_STEPS = 1000;

export interface CorrectionOptions {
  readonly alpha: number;
  /** Default: ‖W‖, estimated. */
  readonly eta?: number;
  readonly tolerance?: number;
  /** Of the conjugate gradients that solve each system in M. */
  readonly innerTolerance?: number;
}

/** What to add to the Tikhonov solution `x` to make it the best of those that meet the equalities. */
export function exactCorrection(
  operator: Operator,
  x: Float64Array,
  { rows, values }: Equalities,
  { alpha, tolerance = 1e-5, innerTolerance = 1e-6, ...options }: CorrectionOptions,
) {
  const scales = Float64Array.from(rows, ({ weights }) => {
    let squares = 0;
    for (let i = 0; i < weights.length; i++) squares += weights[i] ** 2;
    return squares ** -0.5;
  });
  const constraints = scaleRows(sparseOperator(rows, operator.columns), scales);
  const probe = new Float64Array(operator.rows).map((_, i) => 1 + Math.sin(i * i));
  const eta = options.eta ?? (golubKahan(operator, probe, NORM_STEPS).sigma[0] ?? 0) ** 2 + alpha ** 2;
  const augmented = symmetricOperator(operator.columns, (v, out) => {
    operator.applyTranspose(times(operator, v), out);
    addScaled(out, alpha ** 2, v);
    addScaled(out, eta, transposeTimes(constraints, times(constraints, v)));
  });
  const wanted = values.map((value, i) => value * scales[i]);
  return constrainedCraig(constraints, residualOf(constraints, wanted, x), {
    solveM: (load) => solve(cg, augmented, load, { tolerance: innerTolerance, maxSteps: MAX_INNER_STEPS }).x,
    tolerance,
    maxSteps: MAX_STEPS,
  });
}
