// Inverts one property, or two jointly. Each is first inverted from its own data, by any method. Two are then coupled
// structurally: in turn, each is refitted about a prior mean that is pulled toward the other's structure.
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { fittedModels } from '#engine/methods/fitted-models';
import type { Iterate, Iterates, Method, MethodContext, MethodState } from '#engine/methods/method';
import { dot } from '#engine/numerics/linalg/vectors';
import { AdaptiveVariance, LEAST_PEAK } from '#engine/priors/adaptive-variance';
import { UNIT_ITERATIONS } from '#engine/priors/rock-units';
import { SharedStructure } from '#engine/priors/shared-structure';
import { unitsOf } from '#engine/problem/problem';
import type { Fitting } from './fitting';
import { interleaved } from './interleaved';

const ROUNDS = 4;
/** The fraction of a coupled run's progress that the separate inversions take. */
const SEPARATE_SHARE = 0.85;

/** It starts from `model`, and reads `other` as it stands at each round. */
function coupled(context: MethodContext, model: Float32Array, other: Float32Array, structure: SharedStructure) {
  const { problem, settings } = context;
  const own = {
    ...settings,
    weighting: settings.weighting ?? 'depth',
    depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
    maxIterations: unitsOf(problem) ? 2 * UNIT_ITERATIONS : ROUNDS,
  };
  const theirs = problem.units?.contrasts[problem.property === 'density' ? 'susceptibility' : 'density'];
  const companion = theirs && { ...theirs, model: other };
  return fittedModels({ ...context, settings: own, companion }, ({ weights, background }) => {
    const focusing = new AdaptiveVariance(
      context.pool,
      problem.domain,
      variancesOfWeights(weights),
      LEAST_PEAK.cautious,
    );
    return {
      arrays: {},
      expect(_, __, { centre, variance }) {
        for (let cell = 0; cell < model.length; cell++) centre[cell] = model[cell] - (background?.[cell] ?? 0);
        focusing.fromModel(centre, variance);
        structure.couple(centre, other, settings.coupling ?? 1);
        return 0;
      },
    };
  });
}

function* mapped(iterates: Iterates, change: (iterate: Iterate) => Partial<Iterate>): Iterates {
  try {
    for (let next = iterates.next(); ; next = iterates.next()) {
      if (next.done) return next.value;
      yield { ...next.value, ...change(next.value) };
    }
  } finally {
    iterates.return('stalled');
  }
}

/** Keeps `models` at the latest iterate. */
export function* runIterates(
  method: Method,
  fittings: readonly Fitting[],
  models: readonly Float32Array[],
  resumeFrom?: MethodState,
): Iterates {
  const contexts = fittings.map(({ context }) => context);
  const [{ problem, settings }] = contexts;
  if (contexts.length === 1) {
    if (resumeFrom) models[0].set(resumeFrom.arrays.model);
    else if (fittings[0].fits(models[0])) return 'no-signal';
    return yield* mapped(method.iterate({ ...contexts[0], resumeFrom }), ({ model }) => (models[0].set(model), {}));
  }
  if (method.iterateJointly) return yield* method.iterateJointly(contexts, models, resumeFrom);

  const hasSignal = fittings.map(({ fits }, i) => !fits(models[i]));
  const isCoupled = settings.coupling !== 0 && hasSignal.every(Boolean);
  const stage = (start: (i: number, context: MethodContext) => Iterates, from?: MethodState) =>
    interleaved(
      contexts.map((context, i) => ({
        model: models[i],
        chiSquared: dot(context.data, context.data),
        start: (resumeFrom) => (hasSignal[i] ? start(i, { ...context, resumeFrom }) : undefined),
      })),
      from,
    );
  const hasBegunCoupling = resumeFrom?.numbers.isCoupling === 1;
  if (!hasBegunCoupling) {
    const separate = stage((_, context) => method.iterate(context), resumeFrom);
    const stop = yield* mapped(separate, ({ progress }) => ({ progress: (isCoupled ? SEPARATE_SHARE : 1) * progress }));
    if (!isCoupled) return stop;
  }
  const structure = new SharedStructure(contexts[0].pool, problem.domain);
  const together = stage(
    (i, context) => coupled(context, models[i], models[1 - i], structure),
    hasBegunCoupling ? resumeFrom : undefined,
  );
  return yield* mapped(together, ({ progress, state }) => ({
    progress: SEPARATE_SHARE + (1 - SEPARATE_SHARE) * progress,
    state: { ...state, numbers: { ...state.numbers, isCoupling: 1 } },
  }));
}
