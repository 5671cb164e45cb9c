// The default method. Each iteration solves
//   minimize Σ (m − μ)²/σ²  subject to  χ²(m) ≤ N  and  lower ≤ m ≤ upper,
// for the contrast m of each cell and N data. The prior mean μ and variance σ² come from the last model: by focusing
// (after Last and Kubik 1983, doi:10.1190/1.1441501), and by networks trained on synthetic bodies (priors/learned).
// The combination is Plumbline's own. Both priors assume a few bodies of fairly uniform contrast in a uniform host.
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { rangeOf } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { AdaptiveVariance } from '#engine/priors/adaptive-variance';
import { LearnedPrior } from '#engine/priors/learned/learned-prior';
import type { TrainedStages } from '#engine/priors/learned/network';
import STAGES from '#engine/priors/learned/stages.json' with { type: 'json' };
import STEEP_STAGES from '#engine/priors/learned/steep-stages.json' with { type: 'json' };
import type { Prior } from '#engine/priors/prior';
import { UNIT_ITERATIONS } from '#engine/priors/rock-units';
import { hasFastDecay } from '#engine/priors/weighting';
import { setCellLimits } from '#engine/priors/cell-limits';
import { fittedModels, productsPerSolve, type PriorContext } from './fitted-models';
import type { Method, MethodContext } from './method';
import { unitsOf, type Problem } from '#engine/problem/problem';
import { checkStructure, withStructure, STRUCTURE_SETTINGS } from '#engine/priors/structure';

/** A reference with at least this weight counts as a measurement. */
const TRUSTED = 10;
/** The networks predict a mean, which falls short of a bound. Widening the bounds that they see offsets that. */
const HEADROOM = 1.12;
/** A judgement: each further one makes bodies more compact, at the cost of a solve. */
const FOCUSING_ITERATIONS = 6;

const stagesFor = (problem: Problem): TrainedStages => (hasFastDecay(problem) ? STEEP_STAGES : STAGES);

function greatestMeasured({ known, reference, weights }: Problem): number {
  const held = known?.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) ?? 0;
  const trusted = (value: number, cell: number) => (weights && weights[cell] >= TRUSTED ? Math.abs(value) : 0);
  return reference?.reduce((most, value, cell) => Math.max(most, trusted(value, cell)), held) ?? held;
}

export function compactPrior(
  { problem, data }: MethodContext,
  { arena, weights, background, ...bounds }: PriorContext,
  { stages = stagesFor(problem), headroom = HEADROOM } = {},
): LearnedPrior {
  // Rock units say what the contrasts are, however wide the bounds.
  const units = unitsOf(problem);
  const limits = units || background ? { lower: bounds.lower.slice(), upper: bounds.upper.slice() } : bounds;
  if (units) setCellLimits(limits, problem, rangeOf([0, ...units.means]), { narrows: true });
  background?.forEach((value, cell) => ((limits.lower[cell] -= value), (limits.upper[cell] -= value)));
  const { domain, sensorHeight } = problem;
  return new LearnedPrior(
    arena,
    { domain, sensorHeight, ...limits, headroom, measured: greatestMeasured(problem), signalToNoise: peakOf(data) },
    weights,
    stages,
  );
}

/**
 * The learned prior does better on geology like its training set, but puts other bodies too shallow, and focusing errs
 * differently. So each is run from the first model, focusing first, and the last prior mean is the average of the two.
 */
function averaged(learned: LearnedPrior, { domain }: Problem, weights: Float64Array): Prior {
  const focusing = new AdaptiveVariance(domain, variancesOfWeights(weights));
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

/** With gradient and magnetic data, focusing shrinks bodies to deep spikes, so the learned prior runs alone. */
function priorFor(context: MethodContext, given: PriorContext): Prior {
  const learned = compactPrior(context, given);
  return hasFastDecay(context.problem) ? learned : averaged(learned, context.problem, given.weights);
}

/** Iterates with a prior, to which it adds any structural constraints. */
export const iteratesWith = (prior: typeof priorFor) => (context: MethodContext) =>
  fittedModels(context, (given) => withStructure(prior(context, given), context.problem, context.settings));

const iterationsFor = (problem: Problem) =>
  1 + (hasFastDecay(problem) ? 0 : FOCUSING_ITERATIONS) + stagesFor(problem).weights.length;

export const compact: Method<unknown, Record<never, never>> = {
  label: 'Compact bodies',
  help: 'Compact minimizes the weighted distance from a prior model, which focusing and networks trained on synthetic geology update at each iteration. It assumes a few bodies of fairly uniform contrast in a uniform host. Bounds are optional.',
  settings: {},
  takes: [...STRUCTURE_SETTINGS, 'depthExponent'],

  resolve(settings, problem) {
    checkStructure(settings, problem);
    return {
      weighting: settings.weighting ?? 'depth',
      depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
      maxIterations: settings.maxIterations ?? iterationsFor(problem) + (unitsOf(problem) ? UNIT_ITERATIONS : 0),
    };
  },

  workload(_, problem) {
    const products = Math.min(4000, (iterationsFor(problem) - 1) * productsPerSolve(problem));
    return {
      products,
      bytes: 125 * problem.domain.count + 500 * problem.observed.length,
      seconds: 0.1 + (3.5e-6 + 1.5e-9 * products) * problem.domain.count,
    };
  },

  iterate: iteratesWith(priorFor),
};
