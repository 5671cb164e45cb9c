// Vatankhah, Renaut and Ardestani (2017): Algorithm 1 with the SVD, and Algorithm 2 with Golub–Kahan projection.
import { InputError } from '../input-error';
import { golubKahan } from '../linalg/golub-kahan';
import type { Operator } from '../linalg/operator';
import type { Decomposition, Spectrum } from '../linalg/spectrum';
import { fullSvd } from '../linalg/svd';
import { dot } from '../linalg/vectors';
import { scaleColumns } from '../operators/weighted';
import { DEPTH_EXPONENT } from '../regularization/depth-weight';
import { RULES, type RuleName } from '../regularization/rules';
import { STABILIZERS } from '../regularization/stabilizers';
import { riskCurve } from '../regularization/upre';
import { cellWeights } from '../regularization/weighting';
import type { Curves, Method } from './method';
import { startingModel } from './problem';
import type { Settings } from './settings';
import type { SolverName } from './solver-settings';

interface Solver {
  readonly label: string;
  readonly rule: RuleName;
  decompose(operator: Operator, residual: Float64Array, steps: number): Decomposition;
}

export const SOLVERS: Readonly<Record<SolverName, Solver>> = {
  gkb: { label: 'Golub–Kahan', rule: 'tupre', decompose: golubKahan },
  svd: { label: 'Full SVD', rule: 'upre', decompose: fullSvd },
};

/** The hard-constraint weight of Vatankhah and others (2020). */
const KNOWN_WEIGHT = 100;
const MAX_SVD_STATIONS = 5000;
const MAX_SUBSPACE = 5000;
const MAX_CHARTED_VALUES = 300;
const USUAL_ITERATIONS = 10;
/** A stall is this many iterations that do not bring χ² 5% below its best. */
const STALL_ITERATIONS = 3;

/** TUPRE needs more than a twentieth of the stations. */
function firstSubspace({ subspace }: Settings, stations: number): number {
  return Math.min(stations, MAX_SUBSPACE, subspace ?? Math.max(100, Math.ceil(stations / 20)));
}

/** Equation 29. */
function firstAlpha({ sigma }: Spectrum, { rows, columns }: Operator): number {
  return ((columns / rows) ** 3.5 * sigma[0] * sigma.length) / sigma.reduce((sum, value) => sum + value, 0);
}

function curvesOf(spectrum: Spectrum, rule: RuleName | number, kept: number, chosen: number): Curves {
  return {
    spectrum: Array.from(spectrum.sigma.subarray(0, MAX_CHARTED_VALUES)),
    ...(typeof rule !== 'number' && { rule: { name: RULES[rule].label, ...riskCurve(spectrum, kept), chosen } }),
  };
}

export const projectedL1: Method = {
  label: 'Projected L1 (2017 paper)',
  help: 'Projected L1 is the algorithm of Vatankhah, Renaut and Ardestani as printed; it needs bounds to do well.',
  ownSettings: ['solver', 'rule', 'stabilizer', 'subspace', 'depthExponent'],

  resolve(settings, { observed }) {
    const solver = settings.solver ?? 'gkb';
    if (solver === 'svd' && observed.length > MAX_SVD_STATIONS) {
      throw new InputError(
        `The full SVD takes at most ${MAX_SVD_STATIONS} stations, and there are ${observed.length}. Use the gkb solver.`,
      );
    }
    const { rule, stabilizer, maxIterations } = settings;
    return {
      ...settings,
      solver,
      rule: rule ?? SOLVERS[solver].rule,
      stabilizer: stabilizer ?? 'l1',
      weighting: settings.weighting ?? 'depth',
      depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
      maxIterations: maxIterations ?? 50,
    };
  },

  workload(settings, { observed: { length: m }, domain: { count: n } }) {
    if (settings.solver === 'svd') {
      const seconds = USUAL_ITERATIONS * m * m * (0.15e-9 * n + 1e-9 * m);
      return { products: 2 * USUAL_ITERATIONS * m, bytes: 40 * m * m + 64 * n, seconds, prefersDense: true };
    }
    const steps = firstSubspace(settings, m);
    const seconds = USUAL_ITERATIONS * steps * (1.5e-9 * steps * m + 9e-9 * n);
    return { products: 2 * USUAL_ITERATIONS * steps, bytes: 16 * m * steps + 80 * n, seconds };
  },

  *iterate({ problem, settings, operator, data, target, isFitted, resumeFrom }) {
    const { bounds, cellBounds } = problem;
    const { power, epsilonSquared } = STABILIZERS[settings.stabilizer!];
    const fixedWeights = cellWeights(problem, settings.weighting!, settings.depthExponent!);
    problem.known?.forEach((value, cell) => (fixedWeights[cell] *= Number.isNaN(value) ? 1 : KNOWN_WEIGHT));
    problem.weights?.forEach((weight, cell) => (fixedWeights[cell] *= weight));

    const model = resumeFrom ? Float64Array.from(resumeFrom.arrays.model) : startingModel(problem);
    const inverseWeights = resumeFrom
      ? Float64Array.from(resumeFrom.arrays.inverseWeights)
      : fixedWeights.map((weight) => 1 / weight);
    const numbers = {
      iteration: 0,
      subspace: firstSubspace(settings, data.length),
      best: Number.MAX_VALUE,
      stalled: 0,
      ...resumeFrom?.numbers,
    };
    const weighted = scaleColumns(operator, inverseWeights);
    const update = new Float64Array(model.length);
    const residual = new Float64Array(data.length);
    const measure = () => {
      operator.apply(model, residual);
      for (let i = 0; i < data.length; i++) residual[i] = data[i] - residual[i];
      return dot(residual, residual);
    };

    measure();
    while (!isFitted(residual)) {
      if (numbers.iteration++ >= settings.maxIterations!) return 'iteration-limit';
      const spectrum = SOLVERS[settings.solver!].decompose(weighted, residual, Math.min(data.length, numbers.subspace));
      if (spectrum.sigma.length === 0) return 'stalled';
      // A subspace that has outgrown the data holds the whole spectrum, which has no false tail to cut.
      const rule = settings.rule === 'tupre' && numbers.subspace > 1.25 * data.length ? 'upre' : settings.rule!;
      const choice =
        typeof rule === 'number' ? { alpha: rule, kept: spectrum.sigma.length } : RULES[rule].choose(spectrum);
      const alpha = numbers.iteration === 1 && typeof rule !== 'number' ? firstAlpha(spectrum, operator) : choice.alpha;
      weighted.applyTranspose(spectrum.dataSpaceSolution(alpha, choice.kept), update);

      // The next weights come from this step, not from the model.
      for (let cell = 0; cell < model.length; cell++) {
        const low = cellBounds?.lower[cell] ?? bounds[0];
        const high = cellBounds?.upper[cell] ?? bounds[1];
        const value = Math.min(high, Math.max(low, model[cell] + inverseWeights[cell] * update[cell]));
        inverseWeights[cell] = ((value - model[cell]) ** 2 + epsilonSquared) ** power / fixedWeights[cell];
        model[cell] = value;
      }
      const chiSquared = measure();

      numbers.stalled = chiSquared < 0.95 * numbers.best ? 0 : numbers.stalled + 1;
      numbers.best = Math.min(numbers.best, chiSquared);
      if (numbers.stalled === STALL_ITERATIONS && settings.subspace === null) {
        numbers.subspace = Math.min(MAX_SUBSPACE, 2 * numbers.subspace);
        numbers.stalled = 0;
      }
      const progress =
        1 - Math.log(Math.max(1, chiSquared / target)) / Math.log(Math.max(chiSquared, dot(data, data)) / target);
      const diagnostics = { subspace: spectrum.sigma.length };
      const curves = curvesOf(spectrum, rule, choice.kept, alpha);
      yield {
        model,
        chiSquared,
        alpha,
        diagnostics,
        curves,
        progress,
        state: { numbers, arrays: { model, inverseWeights } },
      };
    }
    return 'target-reached';
  },
};
