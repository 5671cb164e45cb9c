import { DEPTH_EXPONENT } from '#engine/forward/depth-weight';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { FOCUSING_ITERATIONS, hedged } from '#engine/priors/hedged';
import { LearnedPrior } from '#engine/priors/learned/learned-prior';
import STAGES from '#engine/priors/learned/stages.json' with { type: 'json' };
import STEEP_STAGES from '#engine/priors/learned/steep-stages.json' with { type: 'json' };
import type { Prior } from '#engine/priors/prior';
import { ROCK_TYPE_ITERATIONS } from '#engine/priors/rock-types';
import { isSteep } from '#engine/priors/weighting';
import { setCellLimits } from '#engine/priors/cell-limits';
import { fittedModels, productsPerSolve, type PriorContext } from './fitted-models';
import type { Method, MethodContext } from './method';
import type { Problem } from '#engine/problem/problem';
import { checkStructure, followingStructure, STRUCTURE_SETTINGS } from '#engine/priors/structure';

/** A reference with at least this weight counts as a measurement. */
const TRUSTED = 10;
/** A mean of likely contrasts stops short of a bound, which this makes up for. */
const HEADROOM = 1.12;

function greatestMeasured({ known, reference, weights }: Problem): number {
  const held = known?.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) ?? 0;
  const trusted = (value: number, cell: number) => (weights && weights[cell] >= TRUSTED ? Math.abs(value) : 0);
  return reference?.reduce((most, value, cell) => Math.max(most, trusted(value, cell)), held) ?? held;
}

export function compactPrior(
  { problem, settings, data }: MethodContext,
  { arena, weights, background, ...bounds }: PriorContext,
  { stages, headroom }: { stages: readonly ArrayLike<number>[]; headroom: number },
): LearnedPrior {
  // Rock types say what the contrasts are, however wide the bounds.
  const limits =
    settings.rockTypes || background ? { lower: bounds.lower.slice(), upper: bounds.upper.slice() } : bounds;
  if (settings.rockTypes) setCellLimits(limits, problem, settings.rockTypes, { narrows: true });
  background?.forEach((value, cell) => ((limits.lower[cell] -= value), (limits.upper[cell] -= value)));
  const { domain, sensorHeight } = problem;
  return new LearnedPrior(
    arena,
    { domain, sensorHeight, ...limits, headroom, measured: greatestMeasured(problem), signalToNoise: peakOf(data) },
    weights,
    stages,
  );
}

/** On gradient and magnetic data plain focusing shrinks bodies to deep spikes, so there it has no say. */
function priorFor(context: MethodContext, given: PriorContext): Prior {
  const { problem } = context;
  if (isSteep(problem)) return compactPrior(context, given, { stages: STEEP_STAGES, headroom: HEADROOM });
  return hedged(compactPrior(context, given, { stages: STAGES, headroom: HEADROOM }), problem.domain, given.weights);
}

const iterationsFor = (problem: Problem) =>
  1 + (isSteep(problem) ? STEEP_STAGES.length : FOCUSING_ITERATIONS + STAGES.length);

export const compact: Method<unknown, Record<never, never>> = {
  label: 'Compact bodies',
  help: 'Compact finds solid bodies of the shape and density that such data most often come from, and needs no bounds; its edges are soft where the data leave them in doubt.',
  settings: {},
  takes: [...STRUCTURE_SETTINGS, 'depthExponent'],

  resolve(settings, problem) {
    checkStructure(settings, problem);
    return {
      weighting: settings.weighting ?? 'depth',
      depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
      maxIterations: settings.maxIterations ?? iterationsFor(problem) + (settings.rockTypes ? ROCK_TYPE_ITERATIONS : 0),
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

  iterate: (context) =>
    fittedModels(context, (given) => followingStructure(priorFor(context, given), context.problem, context.settings)),
};
