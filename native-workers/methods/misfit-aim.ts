// What each file's misfit is aimed at, and how the aim gives way where it cannot be reached.
import type { BoundedLeastNorm, BoundedOptions } from '#engine/numerics/linalg/bounded-least-norm';
import { within } from '#engine/numerics/linalg/operator';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';
import type { MethodContext } from './method';

export type Accuracy = Omit<BoundedOptions, 'radius'>;

/** Only the last solve gives the result. The others just shape the next expectation, and can be rough. */
export const ROUGH: Accuracy = { tolerance: 0.3, landing: 0.02, maxSteps: 600 };
const FINAL_TOLERANCE = 0.1;
/** Where the target is out of reach, aim this far above the least misfit: at the very least, models are wild. */
const RETREAT = 1.1;
const MAX_RETREATS = 12;

export const targetFor = (stations: number) => stations + Math.sqrt(2 * stations);

/** χ² is aimed at its expected value, the station count. */
export const radiiFor = (counts: readonly number[]) => Float64Array.from(counts, Math.sqrt);

/** The landing must stay under the target, which with many stations is only just above the aim. */
export function finalAccuracy(counts: readonly number[]): Accuracy {
  const room = Math.min(...counts.map((count) => Math.sqrt(targetFor(count) / count) - 1));
  return { ...ROUGH, tolerance: FINAL_TOLERANCE, landing: Math.min(0.01, 0.8 * room) };
}

/** Solves at the radii, or else at greater ones that can be reached, which it writes over them. */
export function solveOrRetreat(solver: BoundedLeastNorm, radii: Float64Array, accuracy: Accuracy) {
  let [steps, isInfeasible] = [0, false];
  for (let retreats = 0; ; retreats++) {
    const { stop, misfits, leastMisfits, ...outcome } = solver.solve({ radius: radii, ...accuracy });
    steps += outcome.steps;
    if (
      stop === 'solved' ||
      misfits.every((misfit, i) => misfit <= radii[i]) ||
      retreats === MAX_RETREATS * radii.length
    )
      return { misfits, steps, isInfeasible };
    isInfeasible ||= stop === 'infeasible';
    const pulls = solver.groups.map((rows, i) => norm(within(solver.dual, rows)) / radii[i]);
    // Only the file that pulls hardest gives way. Its least misfit lies between its radius and the best that was met.
    const i = pulls.indexOf(Math.max(...pulls));
    radii[i] = RETREAT * Math.sqrt(radii[i] * Math.max(radii[i], leastMisfits[i]));
    solver.dual.fill(0);
  }
}

/**
 * An expectation may fit better than the noise allows, as the mean of two fitting models does. This draws the model
 * toward `start` until some file's misfit is its radius, which keeps it within the bounds. Returns the misfits.
 */
export function easeTo(radii: Float64Array, model: Float32Array, start: Float64Array, context: MethodContext) {
  const { operator, data, problem } = context;
  const [residual, change] = [new Float64Array(data.length), new Float64Array(data.length)];
  operator.apply(model, residual);
  operator.apply(start, change);
  addScaled(change, -1, residual);
  addScaled(residual, -1, data);
  const shares = problem.groups.map((rows, i) => {
    const [left, step] = [within(residual, rows), within(change, rows)];
    const [a, b, c] = [dot(step, step), dot(step, left), dot(left, left) - radii[i] ** 2];
    return Math.min(1, (Math.sqrt(b * b - a * c) - b) / a) || 0;
  });
  const share = Math.min(...shares);
  for (let cell = 0; cell < model.length; cell++) model[cell] += share * (start[cell] - model[cell]);
  addScaled(residual, share, change);
  return problem.groups.map((rows) => norm(within(residual, rows)));
}
