// The discrepancy principle on the projected problem.
import {
  GeneralizedGolubKahan,
  type GaussianProblem,
  type Projected,
} from '#engine/numerics/hybrid/generalized-golub-kahan';
import { dot } from '#engine/numerics/linalg/vectors';

/** Where the target is out of reach, χ² is held this far above its minimum, at which models are unstable. */
const RELAXATION = 1.2;
/** α is sought down to this fraction of the greatest singular value. */
const FLOOR = 1e-6;
const MOST_STEPS = 500;

export const nextSize = (steps: number) => steps + Math.max(5, Math.floor(steps / 5));

/** The greatest α at which `excessOf` the residual, its χ² over the target, is at most 1. */
export function alphaThatFits(
  projected: Projected,
  excessOf: (residual: Float64Array) => number,
  solve = projected.lsqr,
) {
  const greatest = Math.sqrt(Math.max(...projected.values));
  const excessAt = (alpha: number) => excessOf(projected.residualOf(solve(alpha)));
  let [low, high] = [FLOOR * greatest, 1e3 * greatest];
  const least = excessAt(low);
  const target = least < 1 ? 1 : RELAXATION * least;
  while (high > 1.0001 * low) {
    const middle = Math.sqrt(low * high);
    if (excessAt(middle) <= target) low = middle;
    else high = middle;
  }
  return { alpha: low, isFound: least < 1 };
}

/**
 * Grows a subspace until the α that brings χ² to `count` has settled. Data with no signal get the α that fits 2% of
 * their χ².
 */
export function fitByDiscrepancy(prior: GaussianProblem, data: Float64Array, count: number) {
  const process = new GeneralizedGolubKahan(prior, data);
  const target = Math.min(count, 0.98 * dot(data, data));
  for (let before = NaN; ;) {
    const projected = process.growTo(nextSize(process.steps)).projected();
    const { alpha, isFound } = alphaThatFits(projected, (residual) => dot(residual, residual) / target);
    const hasSettled = Math.abs(alpha - before) < (isFound ? 0.05 : 0.005) * alpha;
    if (hasSettled || process.isExhausted || process.steps >= MOST_STEPS) return { alpha, steps: process.steps };
    before = alpha;
  }
}
