// min ‖r(p)‖² for a few parameters p (Pajić 2007, chapter 2). The Gauss–Newton step solves min ‖J s − r‖, with J the
// Jacobian. It is taken in full, shortened by backtracking (Algorithm 2), or held within a trust region by the hook
// step (Algorithm 3).
import { combine } from './basis';
import { projectDense } from './jacobi-svd';
import type { SmallProblem } from './spectrum';
import { dot, norm } from './vectors';

/** The weighted residuals at a point. */
export type Residuals = (point: Float64Array) => Float64Array;

export interface GaussNewtonOptions {
  /** Default: the trust region. The others are for comparison, and fail far from the answer. */
  readonly safeguard?: 'trust-region' | 'backtracking' | 'none';
  readonly maxSteps?: number;
  /** Asked before each step. It ends the search sooner than the tolerance would. */
  readonly hasSettled?: (chiSquared: number, steps: number) => boolean;
}

const DIFFERENCE_STEP = 1e-6;
const FIRST_RADIUS = 1;
const MAX_TRIES = 30;
/** A step must achieve this fraction of the reduction that the linearization predicts. */
const LEAST_GAIN = 1e-4;
const TOLERANCE = 1e-7;

/** By columns, from forward differences. `scales` are the unknowns' typical sizes. */
export function jacobianOf(residuals: Residuals, point: Float64Array, scales?: ArrayLike<number>): Float64Array[] {
  const here = residuals(point);
  return Array.from(point, (value, i) => {
    const increment = DIFFERENCE_STEP * (scales?.[i] ?? 1);
    return residuals(point.with(i, value + increment)).map((moved, row) => (moved - here[row]) / increment);
  });
}

/** The damped step whose length is about the radius, or the whole step if that is shorter. */
function hookStep({ sigma, coordinates }: SmallProblem, radius: number): Float64Array {
  if (norm(coordinates(0)) <= radius) return coordinates(0);
  let [low, high] = [1e-14 * sigma[0], 1e8 * sigma[0]];
  while (high > 1.01 * low) {
    const middle = Math.sqrt(low * high);
    if (norm(coordinates(middle)) > radius) low = middle;
    else high = middle;
  }
  return coordinates(high);
}

export function gaussNewton(
  residuals: Residuals,
  start: Float64Array,
  { safeguard = 'trust-region', maxSteps = 100, hasSettled }: GaussNewtonOptions = {},
) {
  let [point, r, radius] = [start, residuals(start), FIRST_RADIUS];
  for (let steps = 0; ; steps++) {
    const chiSquared = dot(r, r);
    const end = (converged: boolean) => ({ point, chiSquared: dot(r, r), steps, converged });
    if (hasSettled?.(chiSquared, steps)) return end(true);
    if (steps === maxSteps || !Number.isFinite(chiSquared)) return end(false);
    const jacobian = jacobianOf(residuals, point);
    const linear = projectDense(jacobian, r);
    for (let tries = 0; ; tries++) {
      if (tries === MAX_TRIES || linear.sigma.length === 0) return end(true);
      const step =
        safeguard === 'trust-region'
          ? hookStep(linear, radius)
          : linear.coordinates(0).map((part) => part / 2 ** tries);
      const change = combine(jacobian, step);
      const predicted = 2 * dot(r, change) - dot(change, change);
      const trial = point.map((value, i) => value - step[i]);
      const trialR = residuals(trial);
      const gain = (chiSquared - dot(trialR, trialR)) / predicted;
      radius = gain > 0.75 ? Math.max(radius, 2 * norm(step)) : gain > 0.25 ? radius : norm(step) / 3;
      if (!(gain > LEAST_GAIN) && safeguard !== 'none') continue;
      [point, r] = [trial, trialR];
      if (predicted <= TOLERANCE * chiSquared) return end(true);
      break;
    }
  }
}

/** Linearized uncertainties, from the Jacobian at the solution. */
export function appraiseFit(jacobian: readonly Float64Array[], r: Float64Array) {
  const lengths = jacobian.map((column) => norm(column) || 1);
  const { sigma, left, right } = projectDense(
    jacobian.map((column, i) => column.map((value) => value / lengths[i])),
    r,
  );
  return {
    /** The standard deviation of a function of the parameters, from its gradient. Infinite if J is rank-deficient. */
    deviationOf(slopes: Float64Array): number {
      const scaled = slopes.map((slope, i) => slope / lengths[i]);
      return sigma.length < jacobian.length ? Infinity : norm(sigma.map((value, i) => dot(right[i], scaled) / value));
    },
    /** Studentized residuals: each over √(1 − leverage) (§2.2.6). */
    normalized: r.map((value, row) => {
      const leverage = left.reduce((sum, vector) => sum + vector[row] ** 2, 0);
      return value / Math.sqrt(Math.max(1e-6, 1 - leverage));
    }),
  };
}
