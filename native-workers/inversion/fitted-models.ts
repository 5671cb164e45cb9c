// Each iteration finds the model nearest to a prior's expectation that lies within the bounds and fits the data.
import { BoundedLeastNorm, type BoundedOutcome } from '../linalg/bounded-least-norm';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { Expectation, Prior } from '../regularization/prior';
import { ROCK_TYPE_ITERATIONS, RockTypes } from '../regularization/rock-types';
import { cellWeights } from '../regularization/weighting';
import type { Arena } from '../simd/arena';
import { setCellLimits, type CellLimits } from './cell-limits';
import type { Iterate, MethodContext, StopReason } from './method';
import { startingModel, type Problem } from './problem';

/** Only the last solve gives the result. The others just shape the next expectation, and can be rough. */
export const ROUGH = { tolerance: 0.3, landing: 0.02, maxSteps: 600 };
const FINAL_TOLERANCE = 0.1;
/** Where the target is out of reach, aim this far above the least misfit: at the very least, models are wild. */
const RETREAT = 1.1;
const MAX_RETREATS = 12;
const MISSES: readonly StopReason[] = ['bounds-prevent-fit', 'stalled'];

export interface PriorContext extends CellLimits {
  readonly arena: Arena;
  readonly weights: Float64Array;
  /** What the prior's models depart from. */
  readonly background?: Float32Array;
}

/** The products of one solve from nothing. They grow with the root of the signal-to-noise ratio. */
export function productsPerSolve({ observed, deviations }: Problem): number {
  return 6 + 6 * Math.sqrt(norm(observed.map((value, i) => value / deviations[i])) / Math.sqrt(observed.length));
}

/** An untrusted reference is a background. A trusted one is rather a body, which its neighbours may join. */
function backgroundOf({ reference, weights }: Problem): Float32Array | undefined {
  return reference && Float32Array.from(reference, (value, cell) => value / Math.max(1, weights?.[cell] ?? 1));
}

function trustReference({ centre, variance }: Expectation, { reference, weights }: Problem): void {
  weights?.forEach((weight, cell) => {
    const held = reference?.[cell] ?? 0;
    variance[cell] /= weight ** 2;
    centre[cell] = held + (centre[cell] - held) / Math.max(1, weight ** 2);
  });
}

/** Solves at the radius, or else at a greater one that can be reached, which it records. */
function solveOrRetreat(solver: BoundedLeastNorm, aim: { radius: number; miss: number }, accuracy: typeof ROUGH) {
  let outcome: BoundedOutcome;
  let steps = 0;
  for (let retreats = 0; ; retreats++) {
    outcome = solver.solve({ radius: aim.radius, ...accuracy });
    steps += outcome.steps;
    if (outcome.stop === 'solved' || outcome.misfit <= aim.radius || retreats === MAX_RETREATS) break;
    if (outcome.stop === 'infeasible') aim.miss = 0;
    // The least misfit lies between the radius that failed and the best that was met.
    aim.radius = RETREAT * Math.sqrt(aim.radius * Math.max(aim.radius, outcome.leastMisfit));
    solver.dual.fill(0);
  }
  return { misfit: outcome.misfit, steps };
}

/**
 * An expectation may fit better than the noise allows, as the mean of two fitting models does. This draws the model
 * toward `start` until its misfit is the radius, which keeps it within the bounds. Returns the misfit.
 */
function easeTo(radius: number, model: Float32Array, start: Float64Array, { operator, data }: MethodContext): number {
  const [residual, change] = [new Float64Array(data.length), new Float64Array(data.length)];
  operator.apply(model, residual);
  operator.apply(start, change);
  addScaled(change, -1, residual);
  addScaled(residual, -1, data);
  const [a, b, c] = [dot(change, change), dot(change, residual), dot(residual, residual) - radius ** 2];
  const share = Math.min(1, (Math.sqrt(b * b - a * c) - b) / a) || 0;
  for (let cell = 0; cell < model.length; cell++) model[cell] += share * (start[cell] - model[cell]);
  addScaled(residual, share, change);
  return norm(residual);
}

export function* fittedModels(
  context: MethodContext,
  priorFor: (context: PriorContext) => Prior,
): Generator<Iterate, StopReason> {
  const { pool, problem, settings, operator, data, stations, target, resumeFrom } = context;
  const arena = pool.arena();
  try {
    const solver = new BoundedLeastNorm(arena, operator, data);
    const { model, dual, centre, lower, upper } = solver;
    setCellLimits(solver, problem, settings.bounds ? null : settings.rockTypes);
    const weights = cellWeights(problem, settings.weighting!, settings.depthExponent!);
    const background = backgroundOf(problem);
    const prior = priorFor({ arena, lower, upper, weights, background });
    const rockTypes = settings.rockTypes && new RockTypes(problem.domain, settings.rockTypes, weights);
    const drawingSteps = rockTypes ? Math.min(ROCK_TYPE_ITERATIONS, settings.maxIterations! >> 1) : 0;

    // χ² is aimed at its expected value, the station count. `end` comes down once the prior has finished.
    const aim = { radius: Math.sqrt(stations), miss: 1 };
    const numbers = { iteration: 0, end: settings.maxIterations!, chiSquared: 0, ...aim, ...resumeFrom?.numbers };
    const state = { numbers, arrays: { model, dual, ...prior.arrays } };
    if (resumeFrom) for (const [name, array] of Object.entries(state.arrays)) array.set(resumeFrom.arrays[name]);
    // The landing must stay under the target, which with many stations is only just above the aim.
    const landing = Math.min(0.01, 0.8 * (Math.sqrt(target / stations) - 1));
    const final = { ...ROUGH, tolerance: FINAL_TOLERANCE, landing };

    while (numbers.iteration < numbers.end) {
      const iteration = numbers.iteration++;
      let progress = 0;
      if (rockTypes && iteration >= numbers.end - drawingSteps) {
        rockTypes.expect(model, solver);
      } else {
        progress = prior.expect(iteration, background ? model.map((value, i) => value - background[i]) : model, solver);
        if (progress === 1) numbers.end = numbers.iteration + drawingSteps;
        background?.forEach((value, cell) => (centre[cell] += value));
      }
      trustReference(solver, problem);

      const { misfit, steps } = solveOrRetreat(solver, numbers, numbers.iteration === numbers.end ? final : ROUGH);
      const isOverfitted = numbers.iteration === numbers.end && !rockTypes && misfit < (1 - landing) * numbers.radius;
      numbers.chiSquared =
        (isOverfitted ? easeTo(numbers.radius, model, startingModel(problem), context) : misfit) ** 2;
      const alpha = Math.sqrt(numbers.radius / norm(dual));
      yield {
        model,
        chiSquared: numbers.chiSquared,
        alpha: Number.isFinite(alpha) ? alpha : null,
        diagnostics: { steps },
        progress: Math.sqrt(Math.max(rockTypes ? 0 : progress, numbers.iteration / numbers.end)),
        state,
      };
    }
    return numbers.chiSquared <= target ? 'target-reached' : MISSES[numbers.miss];
  } finally {
    arena.release();
  }
}
