// The loop that most methods share. Each iteration takes a mean μ and variance σ² for each cell from a prior, and
// minimizes Σ (m − μ)²/σ² subject to the bounds and to each file's target misfit.
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import type { Arena } from '#engine/numerics/simd/arena';
import { setCellLimits, type CellLimits } from '#engine/priors/cell-limits';
import type { Expectation, Prior } from '#engine/priors/prior';
import { RockUnitPrior, UNIT_ITERATIONS } from '#engine/priors/rock-units';
import { cellWeights } from '#engine/priors/weighting';
import { referenceBackground, startingModel, unitsOf, type Problem } from '#engine/problem/problem';
import { loggedCells } from '#engine/problem/unit-table';
import { anomaliesOf } from '#engine/survey/regional';
import { dataPreconditioner } from './data-preconditioner';
import type { Iterate, MethodContext, StopReason } from './method';
import { shrinkToTarget, finalAccuracy, radiiFor, ROUGH, solveOrRelax, targetFor } from './target-misfit';
import { fitsWithSign, keepSign, signToTry } from './sign-test';

export interface PriorContext extends CellLimits {
  readonly arena: Arena;
  readonly weights: Float64Array;
  /** The reference model that the prior's models are relative to. */
  readonly background?: Float32Array;
}

/** The default's model is a mean, soft where a contact is uncertain. Drawn wholly to rock units, it errs a third more. */
const RETAINED = 0.3;

/** About the share of the cells that the bounds leave free in a first model. */
const FREE_SHARE = 0.2;

/** A solve that continues another takes about this share of the products of one from a cold start. */
export const WARM_SOLVE = 0.4;

/** The operator products of one solve from a cold start. They grow with the root of the signal-to-noise ratio. */
export function productsPerSolve(problem: Problem): number {
  const [observed, { deviations }] = [anomaliesOf(problem), problem];
  return 6 + 6 * Math.sqrt(norm(observed.map((value, i) => value / deviations[i])) / Math.sqrt(observed.length));
}

function applyReferenceWeights({ centre, variance }: Expectation, { reference, weights }: Problem): void {
  weights?.forEach((weight, cell) => {
    const held = reference?.[cell] ?? 0;
    variance[cell] /= weight ** 2;
    centre[cell] = held + (centre[cell] - held) / Math.max(1, weight ** 2);
  });
}

export function* fittedModels(
  context: MethodContext,
  priorFor: (context: PriorContext) => Prior,
): Generator<Iterate, StopReason> {
  const { pool, problem, settings, operator, data, counts, companion, resumeFrom } = context;
  const arena = pool.arena();
  try {
    const solver = new BoundedLeastNorm(arena, operator, data, problem.groups);
    const { model, dual, centre, lower, upper } = solver;
    const units = unitsOf(problem);
    setCellLimits(solver, problem, settings.bounds ? undefined : units?.range);
    const weights = cellWeights(problem, settings.weighting!, settings.depthExponent!);
    const radii = radiiFor(counts);
    if (context.warmStart && !resumeFrom) solver.startFrom(context.warmStart);
    solver.preconditioner = dataPreconditioner(problem, variancesOfWeights(weights), FREE_SHARE);
    const tried = signToTry(problem);
    const sign = resumeFrom?.numbers.sign ?? (tried && fitsWithSign(solver, problem, weights, radii) ? tried : 0);
    if (sign) keepSign(solver, sign);
    const background = referenceBackground(problem);
    const prior = priorFor({ arena, lower, upper, weights, background });
    const retained = settings.method === 'compact' ? RETAINED : 0;
    const unitPrior =
      units &&
      new RockUnitPrior(pool, problem.domain, units, weights, {
        retained,
        companion,
        logged: loggedCells(problem.units!, problem.domain),
      });
    const unitSteps = units ? Math.min(UNIT_ITERATIONS, settings.maxIterations! >> 1) : 0;

    // `end` comes down once the prior has finished.
    const numbers = {
      iteration: 0,
      end: settings.maxIterations!,
      isFitted: 0,
      isInfeasible: 0,
      sign,
      ...resumeFrom?.numbers,
    };
    const state = { numbers, arrays: { model, radii, ...solver.arrays, ...prior.arrays, ...unitPrior?.arrays } };
    if (resumeFrom) for (const [name, array] of Object.entries(state.arrays)) array.set(resumeFrom.arrays[name]);
    const final = { ...finalAccuracy(counts), ...(context.isRough && { tolerance: ROUGH.tolerance }) };

    while (numbers.iteration < numbers.end) {
      const iteration = numbers.iteration++;
      let progress = 0;
      if (unitPrior && iteration >= numbers.end - unitSteps) {
        unitPrior.expect(iteration - (numbers.end - unitSteps), model, solver);
      } else {
        progress = prior.expect(iteration, background ? model.map((value, i) => value - background[i]) : model, solver);
        if (progress === 1) numbers.end = numbers.iteration + unitSteps;
        background?.forEach((value, cell) => (centre[cell] += value));
      }
      applyReferenceWeights(solver, problem);

      // It suits only the minimum-norm prior.
      if (iteration > 0 || peakOf(centre) > 0) solver.preconditioner = undefined;
      const isLast = numbers.iteration === numbers.end;
      const { steps, isInfeasible, ...solved } = solveOrRelax(solver, radii, {
        ...(isLast ? final : ROUGH),
        continues: true,
      });
      const isOverfitted =
        isLast && !units && solved.misfits.every((misfit, i) => misfit < (1 - final.misfitTolerance) * radii[i]);
      const misfits = isOverfitted ? shrinkToTarget(radii, model, startingModel(problem), context) : solved.misfits;
      numbers.isInfeasible ||= Number(isInfeasible);
      numbers.isFitted = Number(misfits.every((misfit, i) => misfit ** 2 <= targetFor(counts[i])));
      const alpha = Math.sqrt(norm(radii) / norm(dual));
      yield {
        model,
        chiSquared: Math.hypot(...misfits) ** 2,
        alpha: Number.isFinite(alpha) ? alpha : null,
        diagnostics: { steps },
        progress: Math.sqrt(Math.max(units ? 0 : progress, numbers.iteration / numbers.end)),
        state,
      };
    }
    return numbers.isFitted ? 'target-reached' : numbers.isInfeasible ? 'bounds-prevent-fit' : 'stalled';
  } finally {
    arena.release();
  }
}
