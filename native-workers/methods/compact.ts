// The default method. Each iteration solves
//   minimize Σ (m − μ)²/σ²  subject to  χ²(m) ≤ N  and  lower ≤ m ≤ upper,
// for the contrast m of each cell and N data. For gravity, the prior mean μ and variance σ² come from a network trained
// on geological histories (priors/histories). Where that finds compact bodies, they are averaged with those of networks
// trained on solid bodies (priors/learned), which alone serve magnetics and gradients. The scheme is Plumbline's own.
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import { AdaptiveVariance, LEAST_PEAK } from '#engine/priors/adaptive-variance';
import { groundPrior } from '#engine/priors/histories/ground-prior';
import type { GroundEstimate } from '#engine/priors/histories/history-network';
import { LearnedPrior } from '#engine/priors/learned/learned-prior';
import type { TrainedStages } from '#engine/priors/learned/network';
import STAGES from '#engine/priors/learned/stages.json' with { type: 'json' };
import STEEP_STAGES from '#engine/priors/learned/steep-stages.json' with { type: 'json' };
import type { Prior } from '#engine/priors/prior';
import { UNIT_ITERATIONS } from '#engine/priors/rock-units';
import { hasFastDecay } from '#engine/priors/weighting';
import { setCellLimits } from '#engine/priors/cell-limits';
import { fittedModels, productsPerSolve, WARM_SOLVE, type PriorContext } from './fitted-models';
import { groundEstimateFor } from './ground-estimate';
import type { Method, MethodContext } from './method';
import { measuredRange, unitsOf, type Problem } from '#engine/problem/problem';
import { certainContrasts } from '#engine/problem/unit-table';
import { structuralIterations, withStructure } from '#engine/priors/structural-flow';
import { checkStructure, STRUCTURE_SETTINGS } from '#engine/priors/structure';

/** The networks predict a mean, which falls short of a bound. Widening the bounds that they see offsets that. */
const HEADROOM = 1.12;
/** A judgement: each further one makes bodies more compact, at the cost of a solve. */
const FOCUSING_ITERATIONS = 6;

/** The body networks go far wrong in an uneven host, so their weight falls as this power of the probability of an even one. */
const HOST_POWER = 10;
const LEAST_BODY_WEIGHT = 0.15;
/** One sign is kept only if the history network's mean has less than this share of its norm in the other. */
const MOST_OPPOSED = 0.12;

const stagesFor = (problem: Problem): TrainedStages => (hasFastDecay(problem) ? STEEP_STAGES : STAGES);

export function compactPrior(
  { pool, problem, data }: MethodContext,
  { arena, weights, background, ...bounds }: PriorContext,
  { stages = stagesFor(problem), headroom = HEADROOM } = {},
): LearnedPrior {
  // Rock units may say what the contrasts are, however wide the bounds.
  const units = unitsOf(problem);
  const limits = units || background ? { lower: bounds.lower.slice(), upper: bounds.upper.slice() } : bounds;
  if (units) setCellLimits(limits, problem, certainContrasts(units), { narrows: true });
  background?.forEach((value, cell) => ((limits.lower[cell] -= value), (limits.upper[cell] -= value)));
  const { domain, sensorHeight } = problem;
  return new LearnedPrior(
    pool,
    arena,
    {
      domain,
      sensorHeight,
      ...limits,
      headroom,
      measured: peakOf(measuredRange(problem)),
      signalToNoise: peakOf(data),
    },
    weights,
    stages,
  );
}

/**
 * The body networks put unfamiliar bodies too shallow, and focusing (after Last and Kubik 1983, doi:10.1190/1.1441501)
 * errs differently. So each is run from the first model, focusing first, and the last prior mean is their average.
 */
function withFocusing(learned: LearnedPrior, { pool, problem, ground }: MethodContext, weights: Float64Array): Prior {
  const [{ domain }, units] = [problem, unitsOf(problem)];
  const hasRivalUnits = units && !certainContrasts(units).every(Number.isFinite);
  const leastPeak = hasRivalUnits || problem.known || !ground ? LEAST_PEAK.cautious : LEAST_PEAK.usual;
  const focusing = new AdaptiveVariance(pool, domain, variancesOfWeights(weights), leastPeak);
  const focused = new Float32Array(domain.count);
  const { first } = learned.arrays;
  return {
    arrays: { ...learned.arrays, focused },

    expect(iteration, model, out) {
      if (iteration === 0) return learned.expect(0, model, out);
      if (iteration === 1) first.set(model);
      const stage = iteration - FOCUSING_ITERATIONS;
      if (stage < 1) {
        out.centre.fill(0);
        focusing.fromModel(model, out.variance);
        return 0;
      }
      if (stage === 1) focused.set(model);
      const progress = learned.expect(stage, stage === 1 ? first : model, out);
      if (progress === 1)
        for (let cell = 0; cell < focused.length; cell++) out.centre[cell] = (out.centre[cell] + focused[cell]) / 2;
      return progress;
    },
  };
}

/** Iterates with a prior, to which it adds any structural constraints. */
export const iteratesWith =
  (prior: (context: MethodContext, given: PriorContext) => Prior) => (context: MethodContext) =>
    fittedModels(context, (given) => withStructure(prior(context, given), context.problem, context.settings));

/** With gradient and magnetic data, focusing shrinks bodies to deep spikes, so the body networks run alone. */
function bodiesPrior(context: MethodContext, given: PriorContext): Prior {
  const learned = compactPrior(context, given);
  return hasFastDecay(context.problem) ? learned : withFocusing(learned, context, given.weights);
}

/** `bodyWeight`, from 0 to 1, is how far the body networks are trusted. */
export function fromGround(context: MethodContext, ground: GroundEstimate, bodyWeight: number) {
  const { problem } = context;
  const opposed = ground.mean.map((value) => Math.min(0, value * (problem.likelySign ?? 0)));
  const likelySign = norm(opposed) < MOST_OPPOSED * norm(ground.mean) ? problem.likelySign : undefined;
  return iteratesWith((own, given) => {
    const bodies = bodyWeight < LEAST_BODY_WEIGHT ? undefined : bodiesPrior(own, given);
    return groundPrior(problem.domain, ground, given.weights, bodies && { prior: bodies, weight: bodyWeight });
  })({ ...context, ground, problem: { ...problem, likelySign }, warmStart: ground.warmStart });
}

const iterationsFor = (problem: Problem) =>
  1 + (hasFastDecay(problem) ? 0 : FOCUSING_ITERATIONS) + stagesFor(problem).weights.length;

export const compact: Method<unknown, Record<never, never>> = {
  label: 'Compact bodies',
  help: 'Compact minimizes the weighted distance from a prior model, which networks trained on synthetic geology predict. From gravity it weighs compact bodies, a basin, layered ground and gradual changes; from magnetics and gradients it assumes compact bodies. Bounds are optional.',
  settings: {},
  takes: [...STRUCTURE_SETTINGS, 'depthExponent'],

  resolve(settings, problem) {
    checkStructure(settings, problem);
    return {
      weighting: settings.weighting ?? 'depth',
      depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
      maxIterations:
        settings.maxIterations ??
        iterationsFor(problem) + structuralIterations(settings) + (unitsOf(problem) ? UNIT_ITERATIONS : 0),
    };
  },

  workload(_, problem) {
    const products = Math.min(4000, WARM_SOLVE * (iterationsFor(problem) - 1) * productsPerSolve(problem));
    return {
      products,
      bytes: 125 * problem.domain.count + 500 * problem.observed.length,
      seconds: 0.05 + ((unitsOf(problem) ? 4e-6 : 6e-7) + 8e-10 * products) * problem.domain.count,
    };
  },

  estimateGround: groundEstimateFor,

  iterate(context) {
    const ground = context.ground ?? groundEstimateFor(context);
    if (!ground || ground.isOneBody)
      return iteratesWith(bodiesPrior)({ ...context, warmStart: ground?.warmStart ?? context.warmStart });
    // A wide, flat body always looks a little like a basin.
    const { bodies, basin } = ground.probabilities;
    return fromGround(context, ground, Math.min(1, 1.25 * bodies) * (bodies + basin) ** HOST_POWER);
  },
};
