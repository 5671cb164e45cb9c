// General-form Tikhonov regularization in a generalized Krylov subspace, and its reweighted form, MM-GKS (Chung and
// Gazzola, 2024, §4.1 and 4.3.2):
//
//   minimize ‖A·x − b‖² + α²‖L·x‖²
//
// The subspace grows by the residual of the normal equations, Aᵀ(b − A·x) − α²LᵀL·x, so it adapts to L.
import { chooseAlpha, type Regularized, type RuleOptions } from '#engine/numerics/hybrid/hybrid';
import { newDirection } from '#engine/numerics/linalg/basis';
import type { Operator } from '#engine/numerics/linalg/operator';
import { times, transposeTimes } from '#engine/numerics/linalg/operator-algebra';
import { Subspace } from '#engine/numerics/linalg/subspace';
import { addScaled } from '#engine/numerics/linalg/vectors';

export interface GeneralizedKrylovOptions extends RuleOptions {
  readonly maxSteps: number;
  /** L of the penalty ‖Lx‖, given the latest solution. To reweight is to give another each time. */
  penaltyFor(x: Float64Array): Operator;
}

export function generalizedKrylov(
  operator: Operator,
  b: Float64Array,
  { goal = operator.rows, ...options }: GeneralizedKrylovOptions,
): Regularized | undefined {
  const subspace = new Subspace(operator, b);
  let descent = transposeTimes(operator, b);
  let result: Regularized | undefined;
  let penalty: Operator | undefined;
  let penalized: Float64Array[] = [];
  while (subspace.add(newDirection(descent, subspace.vectors))) {
    const next = options.penaltyFor(result?.x ?? new Float64Array(operator.columns));
    penalized = subspace.vectors.map((z, i) => (next === penalty && penalized[i]) || times(next, z));
    penalty = next;
    const projection = subspace.project(subspace.size, penalized);
    if (projection.sigma.length === 0) break;
    const choice = chooseAlpha(projection, { ...options, goal });
    const y = projection.coordinates(choice.alpha, choice.kept);
    result = { x: subspace.solution(y), steps: subspace.size, projection, choice };
    if (subspace.size >= options.maxSteps) break;
    descent = transposeTimes(operator, subspace.residual(y));
    addScaled(descent, -(choice.alpha ** 2), transposeTimes(penalty, times(penalty, result.x)));
  }
  return result;
}
