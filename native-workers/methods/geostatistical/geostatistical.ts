// The most probable model under a Gaussian prior, by the generalized hybrid method of Chung and Saibaba (2016,
// arXiv:1607.03943):
//   minimize χ²(m) + α²(m − μ)ᵀQ⁻¹(m − μ),
// for the reference model μ and a covariance Q, whose standard deviations grow with depth. α is chosen on the projected
// problem, and Q is never inverted. Bounds are imposed afterwards, by the nearest model that obeys them and fits.
import { InputError } from '#engine/base/input-error';
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { coreOf } from '#engine/geometry/mesh';
import { GeneralizedGolubKahan, modelOf } from '#engine/numerics/hybrid/generalized-golub-kahan';
import { chooseAlpha } from '#engine/numerics/hybrid/hybrid';
import { within } from '#engine/numerics/linalg/operator';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import { RULES, type RuleName } from '#engine/numerics/parameter-choice/rules';
import { setCellLimits } from '#engine/priors/cell-limits';
import { latticeOf } from '#engine/priors/covariance/covariance';
import { lengthsFor } from '#engine/priors/structure';
import { choiceSetting, type ValuesOf } from '#engine/problem/setting';
import { fittedModels, productsPerSolve } from '../fitted-models';
import type { Iterate, Iterates, Method, MethodContext, StopReason } from '../method';
import { alphaThatFits, nextSize } from './discrepancy';
import { COVARIANCE_SETTINGS, gaussianSystem, MOST_SAMPLES, samplesOf, variogramOf } from './gaussian-system';

/** α has settled once a larger subspace moves it by less than this fraction. */
const SETTLED = 0.01;
/** Each iteration adds a fifth to the subspace, so this many take it past 500 steps. */
const ITERATIONS = 24;
const SECONDS_PER_NODE = 6e-8;

const SETTINGS = {
  ...COVARIANCE_SETTINGS,
  hybrid: choiceSetting({
    label: 'Hybrid solver',
    help: 'gen-LSQR converges to the most probable model. gen-LSMR damps weak components harder, and does not.',
    automatic: 'gen-LSQR',
    choices: [
      { value: 'lsqr', label: 'gen-LSQR' },
      { value: 'lsmr', label: 'gen-LSMR' },
    ],
  }),
};

type Own = ValuesOf<typeof SETTINGS> & { readonly rule: string | number | null; readonly subspace: number | null };

function* krigedModels(context: MethodContext<Own>): Generator<Omit<Iterate, 'state'>, StopReason> {
  const { problem, settings, counts } = context;
  const system = gaussianSystem(context, variogramOf(settings), settings.depthExponent!);
  const process = new GeneralizedGolubKahan(system, system.data);
  const stationsOf = (residual: Float64Array) => residual.subarray(0, context.data.length);
  const excessOf = (residual: Float64Array) =>
    Math.max(...problem.groups.map((rows, i) => dot(within(residual, rows), within(residual, rows)) / counts[i]));
  const most = settings.subspace ?? Infinity;
  const rule = settings.rule as RuleName | number;
  const earlier = () =>
    Array.from({ length: 10 }, (_, i) => process.spectrum(Math.ceil(((i + 1) * process.steps) / 10)));
  const notes =
    samplesOf(problem).length > MOST_SAMPLES
      ? [
          `More than ${MOST_SAMPLES} cells are known, so they are fixed at their values, but are not kriged into their neighbours.`,
        ]
      : [];

  for (let iteration = 1, before = NaN; ; iteration++) {
    const projected = process.growTo(Math.min(most, nextSize(process.steps))).projected();
    if (process.steps === 0) return 'stalled';
    const solve = projected[settings.hybrid!];
    const { alpha, isFound } =
      rule === 'discrepancy'
        ? alphaThatFits(projected, excessOf, solve)
        : chooseAlpha(process.spectrum(), { rule, goal: system.count }, earlier);
    const coordinates = solve(alpha);
    const residual = stationsOf(projected.residualOf(coordinates));
    const model = modelOf(system, projected.dualOf(coordinates));
    addScaled(model, 1, system.mean);
    const diagnostics = { subspace: process.steps };
    yield {
      model,
      chiSquared: dot(residual, residual),
      alpha,
      diagnostics,
      notes,
      progress: iteration / (iteration + 4),
    };

    // What is left of the gradient bounds the model's error, in the prior's own norm.
    const error = projected.shortfall(projected.lsqr(alpha)) / alpha ** 2;
    const hasSettled =
      isFound &&
      Math.abs(alpha - before) < SETTLED * alpha &&
      error ** 2 < SETTLED ** 2 * dot(coordinates, coordinates);
    const isAtLimit = iteration >= settings.maxIterations! - 1;
    if ((hasSettled && !settings.subspace) || process.isExhausted || process.steps >= most || isAtLimit) {
      if (context.isFitted(residual)) return 'target-reached';
      return hasSettled ? 'settled' : process.isExhausted ? 'stalled' : 'iteration-limit';
    }
    before = alpha;
  }
}

function isWithinLimits(model: ArrayLike<number>, { problem }: MethodContext): boolean {
  const limits = { lower: new Float32Array(model.length), upper: new Float32Array(model.length) };
  setCellLimits(limits, problem);
  return limits.lower.every((lower, cell) => model[cell] >= lower && model[cell] <= limits.upper[cell]);
}

/** A Gaussian model knows no bounds. This is the nearest one that keeps to them, holds the known cells and fits. */
function bounded(context: MethodContext, kriged: ArrayLike<number>): Iterates {
  const problem = { ...context.problem, reference: undefined, weights: undefined };
  return fittedModels({ ...context, problem, resumeFrom: undefined }, ({ weights }) => ({
    arrays: {},
    expect(_iteration, _model, { centre, variance }) {
      centre.set(kriged);
      variance.set(variancesOfWeights(weights));
      context.problem.weights?.forEach((trust, cell) => (variance[cell] /= trust ** 2));
      return 1;
    },
  }));
}

/** Its basis is too large for a checkpoint, so a resumed run repeats the earlier iterations without reporting them. */
function* iterate(context: MethodContext<Own>): Iterates {
  const done = context.resumeFrom?.numbers.iteration ?? 0;
  let [iteration, last] = [0, undefined as Omit<Iterate, 'state'> | undefined];
  function* counted(iterates: Generator<Omit<Iterate, 'state'>, StopReason>): Iterates {
    try {
      for (let next = iterates.next(); ; next = iterates.next()) {
        if (next.done) return next.value;
        last = { notes: last?.notes, ...next.value };
        if (++iteration > done) yield { ...last, state: { numbers: { iteration }, arrays: { model: last.model } } };
      }
    } finally {
      iterates.return('stalled');
    }
  }
  const stop = yield* counted(krigedModels(context));
  return !last || isWithinLimits(last.model, context) ? stop : yield* counted(bounded(context, last.model));
}

export const geostatistical: Method<Own, typeof SETTINGS> = {
  label: 'Geostatistical',
  help: 'Geostatistical minimizes the misfit plus the model norm under a spatial covariance, as kriging does. It assumes Gaussian variation over the smoothing lengths, so it can give posterior intervals, but blurs compact bodies.',
  settings: SETTINGS,
  takes: ['samples', 'sampler', 'orientation', 'lengths', 'depthExponent', 'rule', 'subspace'],

  resolve(settings, { domain: { mesh } }) {
    const { covariance, smoothness, rule } = settings;
    if (covariance === 'gamma-exponential' && smoothness && smoothness > 2)
      throw new InputError(`The γ of a γ-exponential covariance is at most 2, and the smoothness is ${smoothness}.`);
    if (typeof rule === 'string' && !Object.hasOwn(RULES, rule))
      throw new InputError(`The geostatistical method has no rule ${rule}. It has ${Object.keys(RULES).join(', ')}.`);
    const columns = Math.min(...[mesh.dx, mesh.dy].map(coreOf).map(([start, end]) => end - start));
    return {
      covariance: covariance ?? 'matern',
      smoothness: smoothness ?? 1.5,
      hybrid: settings.hybrid ?? 'lsqr',
      rule: rule ?? 'discrepancy',
      lengths: lengthsFor(settings, mesh, Math.max(2, Math.round(columns / 20))),
      weighting: settings.weighting ?? 'depth',
      depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
      maxIterations: settings.maxIterations ?? (settings.subspace ? 2 * ITERATIONS : ITERATIONS),
    };
  },

  workload(settings, problem) {
    const [east, north, down] = latticeOf(problem.domain.mesh, variogramOf(settings)).period;
    const steps = Math.min(problem.observed.length, settings.subspace ?? Math.min(500, 3 * productsPerSolve(problem)));
    return {
      products: 2 * steps + productsPerSolve(problem),
      bytes: 100 * problem.domain.count + 24 * east * north * down + 8 * steps * problem.observed.length,
      seconds: 0.1 + SECONDS_PER_NODE * steps * east * north * down,
    };
  },

  iterate,
};
