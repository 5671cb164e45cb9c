// A flat magnetic layer has no field, so a model that may go negative sinks every body into a negative halo. Few rocks
// are much less magnetic than their host. With no lower bound, a run stays at or above zero unless that costs dearly.
import type { BoundedLeastNorm } from '../linalg/bounded-least-norm';
import { neutralVariances } from '../regularization/depth-weight';
import type { CellLimits } from './cell-limits';
import type { MethodContext } from './method';
import { ROUGH } from './misfit-aim';

/** The most that staying positive may multiply the plain model's weighted sum of squares by. */
const DEAREST = 3;

export const isSignOpen = ({ problem, settings }: Pick<MethodContext, 'problem' | 'settings'>) =>
  problem.property === 'susceptibility' && problem.bounds[0] === -Infinity && !settings.rockTypes && !problem.reference;

/** A cell that must be negative stays so. */
export function keepPositive({ lower, upper }: CellLimits): void {
  for (let cell = 0; cell < lower.length; cell++) if (upper[cell] >= 0) lower[cell] = Math.max(0, lower[cell]);
}

/** It leaves the solver's limits as they were. */
export function fitsWhenPositive(solver: BoundedLeastNorm, weights: Float64Array, radius: Float64Array): boolean {
  const { model, variance, centre, lower } = solver;
  const cost = () => model.reduce((sum, value, cell) => sum + value ** 2 / variance[cell], 0);
  centre.fill(0);
  variance.set(neutralVariances(weights));
  const free = { ...solver.solve({ ...ROUGH, radius }), cost: cost() };
  const open = lower.slice();
  keepPositive(solver);
  const { stop } = solver.solve({ ...ROUGH, radius, maxSteps: Math.min(ROUGH.maxSteps, 50 + 4 * free.steps) });
  lower.set(open);
  const fits = stop === 'solved' && cost() <= DEAREST * free.cost;
  if (!fits) solver.dual.fill(0);
  return fits;
}
