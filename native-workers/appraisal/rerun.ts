// What every appraisal starts from: one property of a finished run, ready to be inverted again with changes.
import { forEachCell, toWholeMesh, type Domain } from '#engine/geometry/domain';
import { cellCount, coreOf } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';
import type { MethodContext } from '#engine/methods/method';
import { within, type CellVector, type Operator } from '#engine/numerics/linalg/operator';
import { residualOf } from '#engine/numerics/linalg/operator-algebra';
import { dot, norm, peakOf, scale } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { startingModel, type Problem } from '#engine/problem/problem';
import type { AppraisalSettings } from '#engine/run/appraisal-settings';
import type { GroundEstimate } from '#engine/priors/histories/history-network';
import { fittingOf, type Preliminaries } from '#engine/run/fitting';
import { METHODS } from '#engine/run/methods';
import type { Part } from '#engine/run/plan';
import { peakContrast } from './tonnage';

export interface AppraisedRun {
  readonly pool: Pool;
  readonly part: Part;
  readonly appraisals: AppraisalSettings;
  readonly sensitivity: Operator;
  /** The run's outliers and magnetization directions, which every rerun reuses. Its regional fields are in `part`. */
  readonly preliminaries: Pick<Preliminaries, 'flagged' | 'directions'>;
  readonly warmStart?: MethodContext['warmStart'];
  /** The probability of each kind of geology, if the run's method estimated it. */
  readonly kinds?: GroundEstimate['probabilities'];
  /** The run's own model, of rock cells. */
  readonly model: Float32Array;
  /** Signed, in the property's unit. */
  readonly cutOff: number;
}

/** Reports progress, from 0 to 1. */
export type OnProgress = (fraction: number) => void;

export const withProblem = (part: Part, changes: Partial<Problem>): Part => ({
  ...part,
  problem: { ...part.problem, ...changes },
});

export const contextFor = (
  { pool, sensitivity, preliminaries, warmStart, part: own }: AppraisedRun,
  part = own,
): MethodContext => ({
  ...fittingOf(pool, sensitivity, part, { preliminaries }).context,
  warmStart,
});

export const onMesh = ({ part: { problem } }: Pick<AppraisedRun, 'part'>, rock: ArrayLike<number>) =>
  toWholeMesh(problem.domain, rock, new Float32Array(cellCount(problem.domain.mesh)));

export function forEachCoreCell(domain: Domain, visit: (cell: number, i: number, j: number, k: number) => void): void {
  const [columns, rows] = [coreOf(domain.mesh.dx), coreOf(domain.mesh.dy)];
  forEachCell(domain, (cell, i, j, k) => {
    if (i >= columns[0] && i < columns[1] && j >= rows[0] && j < rows[1]) visit(cell, i, j, k);
  });
}

export function chiSquaredOf(context: MethodContext, model: CellVector): number {
  const residual = residualOf(context.operator, context.data, model);
  return dot(residual, residual);
}

/** Scales each file's standard deviations so that the run's own model has χ² = N, its number of readings. */
export function withErrorsScaledToFit(run: AppraisedRun, part: Part): Part {
  const context = contextFor(run, part);
  const residual = residualOf(context.operator, context.data, run.model);
  const deviations = part.problem.deviations.slice();
  part.problem.groups.forEach((rows, group) => {
    const factor = norm(within(residual, rows)) / Math.sqrt(context.counts[group]) || 1;
    scale(within(deviations, rows), factor);
  });
  return withProblem(part, { deviations });
}

/** Where the run itself missed its target, another model need only fit as well as it does. */
export function withAttainableErrors(run: AppraisedRun): Part {
  const context = contextFor(run);
  return context.isFitted(residualOf(context.operator, context.data, run.model))
    ? run.part
    : withErrorsScaledToFit(run, run.part);
}

/** The weaker sign is allowed at least this share of the stronger's peak, if the model has any of it. */
const WEAKER_SIGN = 0.25;

/** Bounds at `factor` times a model's peak contrast of each sign. */
export function contrastLimits(model: Float32Array, factor: number): Range {
  const limit = (peak: number) => Math.sign(peak) * factor * Math.max(Math.abs(peak), WEAKER_SIGN * peakOf(model));
  return [limit(peakContrast(model, -1)), limit(peakContrast(model, 1))];
}

/** Inverts a changed part with the run's operator and, by default, its method. It gives up at χ² > giveUpAt·target. */
export function rerun(
  run: AppraisedRun,
  part: Part,
  { method = METHODS[part.settings.method], giveUpAt = Infinity, isRough = false } = {},
) {
  const context = contextFor(run, part);
  const model = Float32Array.from(startingModel(part.problem));
  if (!context.isFitted(residualOf(context.operator, context.data, model))) {
    for (const iterate of method.iterate({ ...context, isRough })) {
      model.set(iterate.model);
      if (iterate.chiSquared > giveUpAt * context.target) break;
    }
  }
  const chiSquared = chiSquaredOf(context, model);
  return { model, chiSquared, isFitted: chiSquared <= context.target };
}
