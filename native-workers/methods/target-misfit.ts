// Each file's target misfit, and how it is relaxed where it cannot be reached. A radius is the root of a χ².
import type { BoundedLeastNorm, BoundedOptions } from '#engine/numerics/linalg/bounded-least-norm';
import { within } from '#engine/numerics/linalg/operator';
import { times } from '#engine/numerics/linalg/operator-algebra';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';
import type { MethodContext } from './method';

export type Accuracy = Omit<BoundedOptions, 'radius'>;

/** Only the last solve gives the result. The others only update the prior, and can be rough. */
export const ROUGH: Accuracy = { tolerance: 0.3, misfitTolerance: 0.02, maxSteps: 600 };
const FINAL_TOLERANCE = 0.1;
/** An unreachable radius is raised this far above the least misfit, since models at that minimum are unstable. */
const RELAXATION = 1.1;
const MAX_RELAXATIONS = 12;

/** The greatest χ² that counts as a fit: its expected value plus one standard deviation. */
export const targetFor = (stations: number) => stations + Math.sqrt(2 * stations);

/** χ² is aimed at its expected value, the station count. */
export const radiiFor = (counts: readonly number[]) => Float64Array.from(counts, Math.sqrt);

/**
 * The tolerance on the misfit must keep χ² under the target, which with many stations is only just above their count.
 */
export function finalAccuracy(counts: readonly number[]): Accuracy {
  const room = Math.min(...counts.map((count) => Math.sqrt(targetFor(count) / count) - 1));
  return { ...ROUGH, tolerance: FINAL_TOLERANCE, misfitTolerance: Math.min(0.01, 0.8 * room) };
}

/** Solves at the radii, or else at greater ones that can be reached, which it writes over them. */
export function solveOrRelax(solver: BoundedLeastNorm, radii: Float64Array, accuracy: Accuracy) {
  let [steps, isInfeasible] = [0, false];
  for (let relaxations = 0; ; relaxations++) {
    const { stop, misfits, leastMisfits, ...outcome } = solver.solve({ radius: radii, ...accuracy });
    steps += outcome.steps;
    if (
      stop === 'solved' ||
      misfits.every((misfit, i) => misfit <= radii[i]) ||
      relaxations === MAX_RELAXATIONS * radii.length
    )
      return { misfits, steps, isInfeasible };
    isInfeasible ||= stop === 'infeasible';
    const multipliers = solver.groups.map((rows, i) => norm(within(solver.dual, rows)) / radii[i]);
    // Only the file with the greatest Lagrange multiplier is relaxed. Its least misfit lies between its radius and the
    // best that was met.
    const i = multipliers.indexOf(Math.max(...multipliers));
    radii[i] = RELAXATION * Math.sqrt(radii[i] * Math.max(radii[i], leastMisfits[i]));
    solver.dual.fill(0);
  }
}

/**
 * A prior mean may already overfit the data, as the average of two fitting models does. This moves the model toward
 * `start` until some file's misfit equals its radius, which keeps it within the bounds. Returns the misfits.
 */
export function shrinkToTarget(radii: Float64Array, model: Float32Array, start: Float64Array, context: MethodContext) {
  const { operator, data, problem } = context;
  const [residual, change] = [times(operator, model), times(operator, start)];
  addScaled(change, -1, residual);
  addScaled(residual, -1, data);
  const fractions = problem.groups.map((rows, i) => {
    const [left, step] = [within(residual, rows), within(change, rows)];
    const [a, b, c] = [dot(step, step), dot(step, left), dot(left, left) - radii[i] ** 2];
    return Math.min(1, (Math.sqrt(b * b - a * c) - b) / a) || 0;
  });
  const fraction = Math.min(...fractions);
  for (let cell = 0; cell < model.length; cell++) model[cell] += fraction * (start[cell] - model[cell]);
  addScaled(residual, fraction, change);
  return problem.groups.map((rows) => norm(within(residual, rows)));
}
