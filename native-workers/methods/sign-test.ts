// A model that may take both signs surrounds each body with a halo of the other sign, and puts it too deep. So unless
// the settings call for both, a run keeps to one sign if that fits the data without a much greater model norm.
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { forEachCell, toRockCells } from '#engine/geometry/domain';
import { paddingOf } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { UNBOUNDED, type BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import type { CellVector } from '#engine/numerics/linalg/operator';
import type { CellLimits } from '#engine/priors/cell-limits';
import { unitsOf, type Problem } from '#engine/problem/problem';
import type { MethodContext } from './method';
import { ROUGH } from './target-misfit';

/** The most that one sign may multiply the squared model norm by. A judgement, between halos and missed bodies. */
const MAX_NORM_RATIO = 3;

/** One in the padding alone, as from a distant hole, says nothing of the survey's rocks. */
function hasReference({ domain, reference }: Problem): boolean {
  if (!reference) return false;
  const [columns, rows] = [paddingOf(domain.mesh.dx), paddingOf(domain.mesh.dy)];
  let isInCore = false;
  forEachCell(domain, (cell, i, j) => (isInCore ||= reference[cell] !== 0 && !columns[i] && !rows[j]));
  return isInCore;
}

/** A bound or a rock unit of the other sign, or a reference model, says that both are expected. */
export function signToTry(problem: Problem): 1 | -1 | undefined {
  const { likelySign, bounds } = problem;
  const isOpen = likelySign && !Number.isFinite(bounds[likelySign > 0 ? 0 : 1]) && bounds[likelySign > 0 ? 1 : 0] !== 0;
  return isOpen && !unitsOf(problem) && !hasReference(problem) ? likelySign : undefined;
}

/** A cell that must have the other sign keeps it, and so does one whose own bound allows it. */
export function keepSign({ lower, upper }: Record<keyof CellLimits, CellVector>, sign: number): void {
  for (let cell = 0; cell < lower.length; cell++) {
    if (sign > 0 && upper[cell] >= 0 && lower[cell] < -UNBOUNDED / 2) lower[cell] = 0;
    if (sign < 0 && lower[cell] <= 0 && upper[cell] > UNBOUNDED / 2) upper[cell] = 0;
  }
}

/**
 * Whether the minimum-norm model can fit with one sign. For density, the sparse-source test has already compared the
 * norms. It leaves the solver's bounds as they were.
 */
export function fitsWithSign(
  solver: BoundedLeastNorm,
  { property, likelySign: sign }: Problem,
  weights: Float64Array,
  radius: Float64Array,
): boolean {
  const { model, variance, centre } = solver;
  const limit = sign! > 0 ? solver.lower : solver.upper;
  const squaredNorm = () => model.reduce((sum, value, cell) => sum + value ** 2 / variance[cell], 0);
  centre.fill(0);
  variance.set(variancesOfWeights(weights));
  const free =
    property === 'susceptibility' ? { ...solver.solve({ ...ROUGH, radius }), squaredNorm: squaredNorm() } : undefined;
  const open = limit.slice();
  keepSign(solver, sign!);
  const maxSteps = Math.min(ROUGH.maxSteps, 50 + 4 * (free?.steps ?? Infinity));
  const { stop } = solver.solve({ ...ROUGH, radius, maxSteps, continues: true });
  limit.set(open);
  const fits = stop === 'solved' && squaredNorm() <= MAX_NORM_RATIO * (free?.squaredNorm ?? Infinity);
  if (!fits) solver.dual.fill(0);
  return fits;
}

/** Reports which signs of density contrast the model has, and why. */
export function signNotes(part: Pick<MethodContext, 'problem' | 'settings'>, values: Float32Array): string[] {
  const { problem, settings } = part;
  const [low, high] = rangeOf(values);
  const isTested =
    ['compact', 'blocky', 'smooth'].includes(settings.method!) && !unitsOf(problem) && !hasReference(problem);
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
    `The model has only ${high > 0 ? 'dense' : 'light'} rock, since one sign of contrast explains the data about as well as both. Bounds of both signs allow ${high > 0 ? 'light' : 'dense'} rock too.`,
  ];
}
