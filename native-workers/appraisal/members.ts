// One member of an ensemble of equivalent models. It inverts the data plus Gaussian noise of their standard deviations
// (a parametric bootstrap), with a perturbed weighting exponent, bounds and stabilizer, and is then refitted to the
// observed data. The ranges are judgements: wider ones contain the truth more often, and say less.
// bench/fidelity/coverage.ts measures how often they do.
import { seededRandom } from '#engine/base/random';
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import type { Range } from '#engine/geometry/points';
import { compact, compactPrior, fromGround, iteratesWith } from '#engine/methods/compact';
import { fittedModels, type PriorContext } from '#engine/methods/fitted-models';
import { groundEstimateFor } from '#engine/methods/ground-estimate';
import { meanDepthOf } from '#engine/geometry/domain';
import { norm } from '#engine/numerics/linalg/vectors';
import { blurredRock } from '#engine/priors/blur';
import type { Iterates, Method, MethodContext } from '#engine/methods/method';
import { blocky } from '#engine/methods/norm-methods';
import { AdaptiveVariance } from '#engine/priors/adaptive-variance';
import type { Prior } from '#engine/priors/prior';
import { extraExponent } from '#engine/priors/weighting';
import { unitsOf, type Problem } from '#engine/problem/problem';
import { refitPrior } from '#engine/run/fitting';
import { METHODS } from '#engine/run/methods';
import type { Part } from '#engine/run/plan';
import {
  chiSquaredOf,
  contextFor,
  contrastLimits,
  rerun,
  withErrorsScaledToFit,
  withAttainableErrors,
  withProblem,
  type AppraisedRun,
} from './rerun';

export type Stabilizer = 'histories' | 'learned' | 'focusing' | 'blocky' | 'own';

export interface Variation {
  readonly stabilizer: Stabilizer;
  /** Added to the weighting exponent. */
  readonly exponentChange: number;
  /** Contrasts are limited to this many times the run's peak, and to the run's bounds. Null leaves only those. */
  readonly boundFactor: number | null;
  /** The noise itself is not known exactly, so χ² is aimed this many of its standard deviations below its mean. */
  readonly closeness: number;
}

export interface Member extends Variation {
  readonly model: Float32Array;
  /** Against the real data, with no added noise. */
  readonly chiSquared: number;
  readonly isFitted: boolean;
}

const EXPONENT_CHANGES: Range = [-0.3, 0.3];
const BOUND_FACTORS: Range = [0.4, 2];
const FOCUSING_STEPS = 5;
const BLOCKY_STEPS = 10;
/** The share of the members that assume compact bodies, where the run is sure of those. */
const BODY_MEMBERS = 0.67;
/** A draw's correlation length over the mean depth, and its standard deviation over the predicted absolute error. */
const [ERROR_LENGTH, ERROR_SIZE] = [0.8, 1.6];
const ABANDON_MISFIT = 1.1;
/** Roberts' low-discrepancy sequence, which fills the unit cube evenly for any number of members. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const R3_INCREMENTS = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

function focusing({ pool, problem: { domain } }: MethodContext, { weights }: PriorContext): Prior {
  const variances = new AdaptiveVariance(pool, domain, variancesOfWeights(weights));
  return {
    arrays: {},
    expect(iteration, model, out) {
      out.centre.fill(0);
      variances.fromModel(model, out.variance);
      return iteration / FOCUSING_STEPS;
    },
  };
}

/** A draw about the history network's mean: its predicted error, times a random field of unit variance. */
function drawnFromHistories(context: MethodContext): Iterates {
  const ground = groundEstimateFor(context);
  if (!ground) return compact.iterate(context);
  const { domain } = context.problem;
  const random = seededRandom(context.settings.seed);
  const cells = (ERROR_LENGTH * meanDepthOf(domain, ground.mean)) / Math.min(...domain.mesh.dx, ...domain.mesh.dy);
  const field = blurredRock(
    context.pool,
    domain,
    ground.mean.map(() => random.normal()),
    cells,
  );
  const toUnit = Math.sqrt(field.length) / norm(field);
  const mean = ground.mean.map((value, cell) => value + ERROR_SIZE * toUnit * field[cell] * ground.deviation[cell]);
  return fromGround(context, { ...ground, mean }, 0);
}

/** The compact method's priors are used one at a time. Combined they vary less, and would understate the spread. */
const STABILIZERS = {
  histories: { ...compact, iterate: drawnFromHistories },
  learned: { ...compact, iterate: iteratesWith(compactPrior) },
  focusing: { ...compact, iterate: iteratesWith(focusing) },
  blocky,
};

const refitting = (member: Float32Array): Method => ({
  ...compact,
  iterate: (context) => fittedModels(context, ({ weights }) => refitPrior(context, weights, member)),
});

export function variationOf(
  { method, seed }: Part['settings'],
  index: number,
  kinds?: AppraisedRun['kinds'],
): Variation {
  const random = seededRandom(seed);
  const [a, b, c] = R3_INCREMENTS.map((stride) => (random.uniform() + index * stride) % 1);
  const cycle: Stabilizer[] = ['learned', 'focusing', 'blocky', 'learned', 'focusing'];
  if (method !== 'compact') cycle.fill('own', 3);
  const assumesBodies = !kinds || (index * GOLDEN_RATIO) % 1 < BODY_MEMBERS * kinds.bodies ** 2 - 0.02;
  return {
    stabilizer: assumesBodies ? cycle[index % cycle.length] : 'histories',
    exponentChange: EXPONENT_CHANGES[0] + a * (EXPONENT_CHANGES[1] - EXPONENT_CHANGES[0]),
    boundFactor: BOUND_FACTORS[0] * (BOUND_FACTORS[1] / BOUND_FACTORS[0]) ** b,
    closeness: c,
  };
}

const memberSeed = ({ settings }: Part, index: number) => Math.imul(settings.seed + 1, 0x01000193) ^ (index + 1);

function withNoise(part: Part, index: number): Part {
  const { observed, deviations } = part.problem;
  const random = seededRandom(memberSeed(part, index));
  return withProblem(part, { observed: observed.map((value, i) => value + deviations[i] * random.normal()) });
}

function withTighterTarget(part: Part, closeness: number): Part {
  const { deviations } = part.problem;
  const factor = (1 + closeness * Math.sqrt(2 / deviations.length)) ** -0.5;
  return withProblem(part, { deviations: deviations.map((sd) => factor * sd) });
}

/** Caps the contrast at `factor` times the model's peak. The constraints take precedence. */
function limitedTo({ bounds, cellBounds }: Problem, model: Float32Array, factor: number): Partial<Problem> {
  const [least, most] = contrastLimits(model, factor);
  const lowerOf = (low: number, high: number) => Math.min(high, Math.max(low, least));
  const upperOf = (low: number, high: number) => Math.max(low, Math.min(high, most));
  return {
    bounds: [lowerOf(...bounds), upperOf(...bounds)],
    cellBounds: cellBounds && {
      lower: cellBounds.lower.map((low, cell) => lowerOf(low, cellBounds.upper[cell])),
      upper: cellBounds.upper.map((high, cell) => upperOf(cellBounds.lower[cell], high)),
    },
  };
}

function settingsOf({ settings, problem }: Part, { stabilizer, exponentChange }: Variation): Part['settings'] {
  const isCompact = settings.method === 'compact';
  const usual = stabilizer === 'own' || isCompact ? settings.depthExponent : null;
  const depthExponent = Math.max(0, (usual ?? DEPTH_EXPONENT + extraExponent(problem)) + exponentChange);
  if (stabilizer === 'own') return { ...settings, depthExponent };
  // Another method's lengths mean something else.
  const given = { ...settings, depthExponent, lengths: isCompact ? settings.lengths : null, norms: null };
  const maxIterations = stabilizer === 'blocky' ? BLOCKY_STEPS : null;
  return { ...settings, ...STABILIZERS[stabilizer].resolve({ ...given, maxIterations }, problem) } as Part['settings'];
}

/** Depends only on the run and the index. Bounds that are too tight to fit the data are loosened. */
export function memberOf(run: AppraisedRun, index: number): Member {
  const variation = variationOf(run.part.settings, index, run.kinds);
  const { stabilizer, closeness } = variation;
  const settings = { ...settingsOf(run.part, variation), seed: memberSeed(run.part, index) + 1 };
  const noisy = { ...withTighterTarget(withErrorsScaledToFit(run, withNoise(run.part, index)), closeness), settings };
  const unperturbed = {
    ...withTighterTarget(withAttainableErrors(run), closeness),
    settings: { ...settings, maxIterations: 1 },
  };
  const method = stabilizer === 'own' ? METHODS[settings.method] : STABILIZERS[stabilizer];
  // Rock units already fix the contrasts.
  let boundFactor = unitsOf(run.part.problem) ? null : variation.boundFactor;
  for (; ; boundFactor = boundFactor! < 0.8 ? Math.sqrt(boundFactor!) : null) {
    const limits = boundFactor ? limitedTo(run.part.problem, run.model, boundFactor) : {};
    const giveUpAt = boundFactor && stabilizer !== 'own' ? ABANDON_MISFIT : Infinity;
    const shaped = rerun(run, withProblem(noisy, limits), { method, giveUpAt, isRough: true });
    if (boundFactor && !shaped.isFitted) continue;
    const { model, isFitted } = rerun(run, withProblem(unperturbed, limits), {
      method: refitting(shaped.model),
      isRough: true,
    });
    if (isFitted || !boundFactor)
      return { ...variation, boundFactor, model, isFitted, chiSquared: chiSquaredOf(contextFor(run), model) };
  }
}
