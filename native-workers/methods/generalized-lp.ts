// Algorithm 1 of Vatankhah, Liu, Renaut, Hu and Gharloghi (2020), "Generalized Lp-norm joint inversion of gravity and
// magnetic data using cross-gradient constraint":
//   minimize Σ [χ²(m) + α²‖W·D·(m − m_ref)‖²] + λ²‖∇ρ × ∇κ‖²,
// summed over m = density ρ and susceptibility κ, or for one of them with no cross-gradient. D is the identity or the
// gradient, and W holds the depth, hard-constraint and Lp weights. With a schedule for α it runs as published. Without
// one, α, λ and ε are scaled to the problem, a property that fits is not fitted further, and cells at an active bound
// are held during the step, without which the sparser stabilizers stall.
import { InputError } from '#engine/base/input-error';
import { choicesOf } from '#engine/base/typed-values';
import { DEPTH_EXPONENT } from '#engine/forward/depth-weight';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import { addScaled, dot, scale } from '#engine/numerics/linalg/vectors';
import { setCellLimits } from '#engine/priors/cell-limits';
import { LinearCrossGradient } from '#engine/priors/linear-cross-gradient';
import { LP_STABILIZERS, LpStabilizer } from '#engine/priors/lp-stabilizer';
import { cellWeights, extraExponent, hasFastDecay } from '#engine/priors/weighting';
import { startingModel } from '#engine/problem/problem';
import { choiceSetting, listSetting, type ValuesOf } from '#engine/problem/setting';
import type { Iterates, MethodContext, MethodState, MethodWith } from './method';

/** These two are the paper's. */
const MAGNETIC_EXPONENT = 1.4;
const KNOWN_WEIGHT = 100;
/** The automatic α starts this many times above `balance`, and then shrinks, or grows where the fit is too close. */
const FIRST_ALPHA = 3;
const SHRINK = 0.9;
const GROWTH = 1.5;
const CG_TOLERANCE = 1e-3;
/** The automatic λ makes a cross-gradient at right angles cost this many times what the lesser stabilizer does. */
const AUTOMATIC_COUPLING = 0.3;
const USUAL_PRODUCTS = 4000;

const SETTINGS = {
  lpStabilizer: choiceSetting({
    label: 'Lp stabilizer',
    help: 'L1 and minimum support make compact bodies; total variation and minimum gradient support make blocks.',
    automatic: 'L1',
    choices: choicesOf(LP_STABILIZERS),
  }),
  schedule: listSetting({
    label: 'Schedule for α',
    help: "The first α and its factor at each iteration, for density and then susceptibility, such as 20000,0.9,50000,0.95. With it, a coupling is the paper's λ.",
    automatic: 'From the data, shrinking by 0.9',
    form: 'ALPHA,FACTOR[,ALPHA,FACTOR]',
    count: [2, 4],
    min: 0,
    max: 1e15,
  }),
};

type Context = MethodContext<ValuesOf<typeof SETTINGS>>;

/** One property's terms in equation 11. */
function termsOf(context: Context, model: Float32Array) {
  const { problem, settings, operator, data } = context;
  const perCell = () => new Float32Array(model.length);
  const [limits, departure, work] = [{ lower: perCell(), upper: perCell() }, perCell(), perCell()];
  setCellLimits(limits, problem);
  const reference = startingModel(problem);
  const fixed = cellWeights(problem, settings.weighting!, settings.depthExponent!).map(
    (weight, cell) =>
      weight * (limits.lower[cell] === limits.upper[cell] ? KNOWN_WEIGHT : (problem.weights?.[cell] ?? 1)),
  );
  const stabilizer = new LpStabilizer(settings.lpStabilizer!, problem.domain, fixed, settings.schedule !== null);
  const [residual, field] = [new Float64Array(data.length), new Float64Array(data.length)];
  const sizeOf = (x: Float32Array) => (stabilizer.apply(x, work), dot(x, work));
  return {
    stabilizer,
    residual,
    measure() {
      operator.apply(model, residual);
      residual.forEach((value, i) => (residual[i] = data[i] - value));
      return dot(residual, residual);
    },
    /** Writes Gᵀ·residual, and returns the stabilizer's value. */
    linearize(isFirst: boolean, rhs: Float32Array) {
      for (let cell = 0; cell < model.length; cell++) departure[cell] = model[cell] - reference[cell];
      stabilizer.reweigh(isFirst ? undefined : departure);
      operator.applyTranspose(residual, rhs);
      return sizeOf(departure);
    },
    /** The α at which the stabilizer and the misfit have equal curvature along the preconditioned gradient. */
    balance(rhs: Float32Array) {
      stabilizer.diagonal(work);
      const step = rhs.map((value, cell) => value / work[cell] || 0);
      scale(step, 1 / Math.sqrt(dot(step, step)));
      operator.apply(step, field);
      return Math.sqrt(dot(field, field) / sizeOf(step)) || 1;
    },
    apply(alpha: number, x: Float32Array, out: Float32Array) {
      operator.apply(x, field);
      operator.applyTranspose(field, out);
      stabilizer.apply(x, work);
      addScaled(out, alpha ** 2, work);
    },
    /** Writes a diagonal penalty that holds the cells at an active bound. */
    hold(alpha: number, rhs: Float32Array, out: Float32Array) {
      stabilizer.diagonal(out);
      for (let cell = 0; cell < model.length; cell++) {
        const isActive = rhs[cell] > 0 ? model[cell] >= limits.upper[cell] : model[cell] <= limits.lower[cell];
        out[cell] *= isActive ? (KNOWN_WEIGHT * alpha) ** 2 : 0;
      }
    },
    take(step: Float32Array) {
      for (let cell = 0; cell < model.length; cell++)
        model[cell] = Math.min(limits.upper[cell], Math.max(limits.lower[cell], model[cell] + step[cell]));
    },
  };
}

function* iterateJointly(contexts: readonly Context[], models: readonly Float32Array[], from?: MethodState): Iterates {
  const [{ problem, settings }] = contexts;
  const { count } = problem.domain;
  const split = (all: Float32Array) => contexts.map((_, i) => all.subarray(i * count, (i + 1) * count));
  const [rhs, step, penalties] = [0, 0, 0].map(() => new Float32Array(contexts.length * count));
  const terms = contexts.map((context, i) => termsOf(context, models[i]));
  const crossGradient = contexts.length > 1 ? new LinearCrossGradient(problem.domain) : undefined;
  const { schedule, coupling } = settings;
  const alphas = Float64Array.from(contexts, (_, i) => schedule?.[2 * i] ?? 0);
  const numbers = { iteration: 0, ...from?.numbers };
  const arrays = { alphas, model: models[0], ...(crossGradient && { susceptibility: models[1] }) };
  if (from) for (const [name, array] of Object.entries(arrays)) array.set(from.arrays[name]);

  let lambda = 0;
  const solver = new ShiftedSolver(
    {
      apply(x, out) {
        const [steps, outs] = [split(x), split(out)];
        terms.forEach((term, i) => term.apply(alphas[i], steps[i], outs[i]));
        if (lambda > 0) crossGradient!.add(lambda ** 2, outs, steps);
      },
      diagonal(out) {
        split(out).forEach((own, i) => (terms[i].stabilizer.diagonal(own), scale(own, alphas[i] ** 2)));
        if (lambda > 0) crossGradient!.addDiagonal(lambda ** 2, split(out));
      },
    },
    rhs.length,
  );

  const sum = (values: readonly number[]) => values.reduce((total, value) => total + value);
  const first = sum(contexts.map(({ data }) => dot(data, data)));
  const target = sum(contexts.map((context) => context.target));
  for (terms.forEach((term) => term.measure()); ;) {
    const fitted = terms.map(({ residual }, i) => contexts[i].isFitted(residual));
    if (fitted.every(Boolean)) return numbers.iteration > 0 ? 'target-reached' : 'no-signal';
    if (numbers.iteration++ >= settings.maxIterations!) return 'iteration-limit';
    const costs = split(rhs).map((own, i) => {
      const size = terms[i].linearize(numbers.iteration === 1, own);
      // The second iteration's weights are the first to depend on the model, and are of another order.
      if (!schedule && numbers.iteration <= 2) alphas[i] = FIRST_ALPHA * terms[i].balance(own);
      else if (numbers.iteration > 1 && !fitted[i]) alphas[i] *= schedule?.[2 * i + 1] ?? SHRINK;
      else if (!schedule && dot(terms[i].residual, terms[i].residual) < contexts[i].stations) alphas[i] *= GROWTH;
      return alphas[i] ** 2 * size;
    });
    if (crossGradient) {
      const { greatest } = crossGradient.about(models);
      const automatic = Math.sqrt((AUTOMATIC_COUPLING * Math.min(...costs)) / greatest) || 0;
      lambda = schedule && coupling !== null ? coupling : (coupling ?? 1) * automatic;
      crossGradient.add(-(lambda ** 2), split(rhs));
    }
    if (!schedule) split(penalties).forEach((own, i) => terms[i].hold(alphas[i], split(rhs)[i], own));
    solver.solve(penalties, rhs, step.fill(0), CG_TOLERANCE);
    split(step).forEach((own, i) => terms[i].take(own));

    const chiSquared = sum(terms.map((term) => term.measure()));
    yield {
      // Each property is shown in turn.
      model: models[numbers.iteration % models.length],
      part: numbers.iteration % models.length,
      chiSquared,
      alpha: alphas[0],
      diagnostics: crossGradient
        ? { magneticAlpha: alphas[1], lambda, crossGradient: Math.sqrt(crossGradient.about(models).size) }
        : {},
      progress: 1 - Math.log(Math.max(1, chiSquared / target)) / Math.log(Math.max(chiSquared, first) / target),
      state: { numbers, arrays },
    };
  }
}

export const generalizedLp: MethodWith<typeof SETTINGS> = {
  label: 'Generalized Lp (2020 paper)',
  help: 'Generalized Lp minimizes the misfit plus one of five Lp stabilizers and, for two properties, their cross-gradient (Vatankhah and others 2020). It assumes that the properties share their boundaries, and needs bounds to do well.',
  settings: SETTINGS,
  takes: ['depthExponent'],

  resolve(settings, problem) {
    const { schedule } = settings;
    if (schedule?.some((value, i) => value <= 0 || (i % 2 === 1 && value > 1)) || (schedule?.length ?? 0) % 2 === 1)
      throw new InputError(
        `The schedule for α, ${schedule!.join(', ')}, must give each property a positive first α and a positive factor of at most 1, such as 20000,0.9,50000,0.95.`,
      );
    return {
      lpStabilizer: settings.lpStabilizer ?? 'l1',
      weighting: settings.weighting ?? 'depth',
      depthExponent:
        settings.depthExponent ?? (hasFastDecay(problem) ? MAGNETIC_EXPONENT - extraExponent(problem) : DEPTH_EXPONENT),
      maxIterations: settings.maxIterations ?? 100,
    };
  },

  workload: (_, { domain: { count }, observed }) => ({
    products: USUAL_PRODUCTS,
    bytes: 130 * count + 50 * observed.length,
    seconds: 0.1 + 1.5e-8 * USUAL_PRODUCTS * count,
  }),

  iterate: (context) =>
    iterateJointly([context], [Float32Array.from(startingModel(context.problem))], context.resumeFrom),
  iterateJointly,
};
