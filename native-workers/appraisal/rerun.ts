// What every appraisal starts from: one property of a finished run, ready to be inverted again with changes.
import { toWholeMesh } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';
import type { Method } from '#engine/methods/method';
import { within, type CellVector, type Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot, norm, peakOf, scale } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { startingModel, type Problem } from '#engine/problem/problem';
import type { AppraisalSettings } from '#engine/run/appraisal-settings';
import { fittingOf, type Findings } from '#engine/run/fitting';
import { METHODS } from '#engine/run/methods';
import type { Part } from '#engine/run/plan';
import { peakContrast } from './tonnage';

export interface Subject {
  readonly pool: Pool;
  readonly part: Part;
  readonly appraisals: AppraisalSettings;
  readonly sensitivity: Operator;
  /** The stations set aside and the directions found, which no rerun looks for again. */
  readonly findings: Findings;
  /** The run's own model, of rock cells. */
  readonly model: Float32Array;
  /** Signed, in the property's unit. */
  readonly cutOff: number;
}

/** Reports how far along a piece of work is, from 0 to 1. */
export type Advance = (fraction: number) => void;

export const withProblem = (part: Part, changes: Partial<Problem>): Part => ({
  ...part,
  problem: { ...part.problem, ...changes },
});

export const contextFor = ({ pool, sensitivity, findings, part: own }: Subject, part = own) =>
  fittingOf(pool, sensitivity, part, undefined, findings).context;

export const onMesh = ({ part: { problem } }: Pick<Subject, 'part'>, rock: ArrayLike<number>) =>
  toWholeMesh(problem.domain, rock, new Float32Array(cellCount(problem.domain.mesh)));

/** Data less prediction, in standard deviations. */
export function residualOf({ operator, data }: { operator: Operator; data: Float64Array }, model: CellVector) {
  const [field, residual] = [new Float64Array(data.length), data.slice()];
  operator.apply(model, field);
  addScaled(residual, -1, field);
  return residual;
}

export function chiSquaredOf(context: Parameters<typeof residualOf>[0], model: CellVector): number {
  const residual = residualOf(context, model);
  return dot(residual, residual);
}

/** Each file's errors are scaled until the run's own model has just the misfit that they imply. */
export function withErrorsOfFit(subject: Subject, part: Part): Part {
  const context = contextFor(subject, part);
  const [residual, deviations] = [residualOf(context, subject.model), part.problem.deviations.slice()];
  part.problem.groups.forEach((rows, group) => {
    const factor = norm(within(residual, rows)) / Math.sqrt(context.counts[group]) || 1;
    scale(within(deviations, rows), factor);
  });
  return withProblem(part, { deviations });
}

/** Where the run itself missed its target, another model need only fit as well as it does. */
export function withinReach(subject: Subject): Part {
  const context = contextFor(subject);
  return context.isFitted(residualOf(context, subject.model)) ? subject.part : withErrorsOfFit(subject, subject.part);
}

/** The weaker sign is allowed at least this share of the stronger's peak, if the model has any of it. */
const WEAKER_SIGN = 0.25;

/** Limits on the contrast at so many times a model's own. */
export function contrastsLike(model: Float32Array, factor: number): Range {
  const limit = (peak: number) => Math.sign(peak) * factor * Math.max(Math.abs(peak), WEAKER_SIGN * peakOf(model));
  return [limit(peakContrast(model, -1)), limit(peakContrast(model, 1))];
}

interface RerunOptions {
  /** By default, the run's own. */
  readonly method?: Method;
  /** Gives up as soon as an iteration's χ² is this many times the target. */
  readonly giveUpAt?: number;
}

/** Inverts a changed part with the run's operator. */
export function rerun(subject: Subject, part: Part, { method, giveUpAt = Infinity }: RerunOptions = {}) {
  const context = contextFor(subject, part);
  const model = Float32Array.from(startingModel(part.problem));
  if (!context.isFitted(residualOf(context, model))) {
    for (const iterate of (method ?? METHODS[part.settings.method]).iterate(context)) {
      model.set(iterate.model);
      if (iterate.chiSquared > giveUpAt * context.target) break;
    }
  }
  const chiSquared = chiSquaredOf(context, model);
  return { model, chiSquared, isFitted: chiSquared <= context.target };
}
