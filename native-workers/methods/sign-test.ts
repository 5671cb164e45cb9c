// A model that is free to take both signs wraps each body in a halo of the other, and sinks it. So where nothing rules
// out the other sign, a run keeps to one unless that costs dearly.
import { neutralVariances } from '#engine/forward/depth-weight';
import { forEachCell, toRockCells } from '#engine/geometry/domain';
import { paddingOf } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { UNBOUNDED, type BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import type { CellVector } from '#engine/numerics/linalg/operator';
import type { CellLimits } from '#engine/priors/cell-limits';
import type { Problem } from '#engine/problem/problem';
import type { MethodContext } from './method';
import { ROUGH } from './misfit-aim';

/** The most that one sign may multiply the plain model's weighted sum of squares by. */
const DEAREST = 3;

/** One in the padding alone, as from a distant hole, says nothing of the survey's rocks. */
function hasReference({ domain, reference }: Problem): boolean {
  if (!reference) return false;
  const [columns, rows] = [paddingOf(domain.mesh.dx), paddingOf(domain.mesh.dy)];
  let isInCore = false;
  forEachCell(domain, (cell, i, j) => (isInCore ||= reference[cell] !== 0 && !columns[i] && !rows[j]));
  return isInCore;
}

/** A bound or a rock type of the other sign, or a reference model, says that both are expected. */
export function signToTry({ problem, settings }: Pick<MethodContext, 'problem' | 'settings'>): 1 | -1 | undefined {
  const { likelySign, bounds } = problem;
  const isOpen = likelySign && !Number.isFinite(bounds[likelySign > 0 ? 0 : 1]) && bounds[likelySign > 0 ? 1 : 0] !== 0;
  return isOpen && !settings.rockTypes && !hasReference(problem) ? likelySign : undefined;
}

/** A cell that must have the other sign keeps it, and so does one whose own bound allows it. */
export function keepSign({ lower, upper }: Record<keyof CellLimits, CellVector>, sign: number): void {
  for (let cell = 0; cell < lower.length; cell++) {
    if (sign > 0 && upper[cell] >= 0 && lower[cell] < -UNBOUNDED / 2) lower[cell] = 0;
    if (sign < 0 && lower[cell] <= 0 && upper[cell] > UNBOUNDED / 2) upper[cell] = 0;
  }
}

/**
 * Whether the plain model can keep to a sign. For density, trial sources have already found that to be cheap. It leaves
 * the solver's limits as they were.
 */
export function fitsWithSign(
  solver: BoundedLeastNorm,
  { property, likelySign: sign }: Problem,
  weights: Float64Array,
  radius: Float64Array,
): boolean {
  const { model, variance, centre } = solver;
  const limit = sign! > 0 ? solver.lower : solver.upper;
  const cost = () => model.reduce((sum, value, cell) => sum + value ** 2 / variance[cell], 0);
  centre.fill(0);
  variance.set(neutralVariances(weights));
  const free = property === 'susceptibility' ? { ...solver.solve({ ...ROUGH, radius }), cost: cost() } : undefined;
  const open = limit.slice();
  keepSign(solver, sign!);
  const maxSteps = Math.min(ROUGH.maxSteps, 50 + 4 * (free?.steps ?? Infinity));
  const { stop } = solver.solve({ ...ROUGH, radius, maxSteps });
  limit.set(open);
  const fits = stop === 'solved' && cost() <= DEAREST * (free?.cost ?? Infinity);
  if (!fits) solver.dual.fill(0);
  return fits;
}

/** What came of trying one sign of density contrast. */
export function signNotes(part: Pick<MethodContext, 'problem' | 'settings'>, values: Float32Array): string[] {
  const { problem, settings } = part;
  const [low, high] = rangeOf(values);
  const isTested =
    ['compact', 'blocky', 'smooth'].includes(settings.method!) && !settings.rockTypes && !hasReference(problem);
  if (problem.property !== 'density' || !isTested || low === high || problem.bounds.every(Number.isFinite)) return [];
  if (problem.bounds.includes(0)) return [];
  if (low < 0 && high > 0) {
    const { domain, bounds, cellBounds } = problem;
    const isFree = (cell: number) =>
      !cellBounds || (cellBounds.lower[cell] === bounds[0] && cellBounds.upper[cell] === bounds[1]);
    const [least, most] = rangeOf(toRockCells(domain, values).filter((_, cell) => isFree(cell)));
    const cause =
      least < 0 && most > 0 ? 'since one sign of contrast explains the data poorly' : 'as its constraints allow';
    return [`The model has both dense and light rock, ${cause}.`];
  }
  return [
    `The model has only ${high > 0 ? 'dense' : 'light'} rock, since one sign of contrast explains the data about as cheaply as both. Bounds of both signs allow ${high > 0 ? 'light' : 'dense'} rock too.`,
  ];
}
