// Projected L1 inversion: Vatankhah, Renaut and Ardestani (2017), Algorithm 1 with the SVD and Algorithm 2 with
// Golub–Kahan projection. Iteration k of the reweighted least squares solves
//
//   minimize ‖A·W⁻¹·h − r‖² + α²‖h‖²,   mₖ = mₖ₋₁ + W⁻¹·h, clipped to the bounds.
//
// A is the whitened operator and r the residual of mₖ₋₁. The diagonal W is the product of the depth weights, the
// hard-constraint weights and, for L1, ((mₖ₋₁ − mₖ₋₂)² + ε²)^(−1/4). Any solver in registry.ts may take the step.
import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { figure } from '#engine/base/wording';
import { DEPTH_EXPONENT } from '#engine/forward/depth-weight';
import type { CommonSettings, Curves, MethodWith } from '#engine/methods/method';
import type { Operator } from '#engine/numerics/linalg/operator';
import { scaleColumns } from '#engine/numerics/linalg/operator-algebra';
import type { Spectrum } from '#engine/numerics/linalg/spectrum';
import { dot, peakOf } from '#engine/numerics/linalg/vectors';
import { alphasBetween } from '#engine/numerics/parameter-choice/rule';
import { RULES } from '#engine/numerics/parameter-choice/rules';
import { cellWeights } from '#engine/priors/weighting';
import { estimatesErrors, startingModel, type Problem } from '#engine/problem/problem';
import { boundedUpdate, correctedUpdate } from './constrained-step';
import { exactValuesOf } from './exact-values';
import { SOLVERS, solversThat, takesConstraints, takesRule, usualSubspace, type SolverName } from './registry';
import { SOLVER_SETTINGS, STABILIZERS, type SolverSettings } from './settings';
import type { RuleSetting, StepResult } from './step';

/** The hard-constraint weight of Vatankhah and others (2020). */
export const KNOWN_WEIGHT = 100;
const MAX_SUBSPACE = 5000;
const TYPICAL_ITERATIONS = 10;
/** A stall is this many iterations that do not bring χ² 5% below its best. */
const STALL_ITERATIONS = 3;
const SETTLED_CHANGE = 0.02;
/** The first α over the greatest singular value. It is about what equation 29 gives on the paper's cube. */
const FIRST_ALPHA_RATIO = 5;
/** With no focusing, W⁻¹ of a cell that was just clipped is scaled by this for the next step. */
const CLIPPED_SCALE = 0.05;
/** τ of a solver that reweights as it goes, as a share of the model's peak. */
const RELATIVE_TAU = 0.01;
/** Operator products per iteration for the interior point method or equality constraints, for the time estimate. */
const CONSTRAINED_PRODUCTS = 1500;

function firstSubspace({ solver, subspace }: SolverSettings, stations: number): number {
  const own = SOLVERS[solver!].subspace;
  return Math.min(stations, MAX_SUBSPACE, own ? (subspace ?? own(stations)) : usualSubspace(stations));
}

/** The paper's rules start from its equation 29, which suits only its own units. The others go by the matrix's scale. */
function firstAlpha({ sigma }: Spectrum, { rows, columns }: Operator, rule: RuleSetting): number {
  if (rule !== 'upre' && rule !== 'tupre') return FIRST_ALPHA_RATIO * sigma[0];
  return ((columns / rows) ** 3.5 * sigma[0] * sigma.length) / sigma.reduce((sum, value) => sum + value, 0);
}

const MAX_CHARTED_VALUES = 300;

const CHART_INTERVALS = 60;

const namedRule = (rule: RuleSetting) => (typeof rule === 'number' || rule === 'early-stop' ? undefined : RULES[rule]);

function curvesOf({ projection, choice, alpha }: StepResult, setting: RuleSetting): Curves | undefined {
  if (!projection || !choice) return undefined;
  const { sigma } = projection;
  const rule = namedRule(setting);
  const [high, low] = [Math.max(sigma[0], choice.alpha), Math.min(sigma[choice.kept - 1], choice.alpha)];
  const alphas = alphasBetween(high, low, CHART_INTERVALS);
  return {
    spectrum: Array.from(sigma.subarray(0, MAX_CHARTED_VALUES)),
    ...(rule && { rule: { name: rule.scoreName, alphas, values: alphas.map(choice.score), chosen: alpha! } }),
  };
}

/** `variance` is χ² for each station, of a run that does not aim at a target. */
function stepNotes({ choice }: StepResult, setting: RuleSetting, variance?: number): string[] {
  const rule = namedRule(setting);
  const notes: string[] = [];
  if (rule && !rule.needsErrors && choice?.isFound === false)
    notes.push(`${rule.label} found no best α within the spectrum in the last iteration, and took one from its end.`);
  if (variance !== undefined) {
    notes.push(
      `The run went on until the model stopped changing. Its misfit suggests standard deviations ${figure(Math.sqrt(variance), 2)} times those used.`,
    );
  }
  return notes;
}

const hasExactConstraints = ({ boundsBy, holeAverages, totalMass }: SolverSettings) =>
  boundsBy === 'interior-point' || holeAverages !== null || totalMass !== null;

function checkCombination(
  name: SolverName,
  rule: RuleSetting,
  settings: CommonSettings & SolverSettings,
  { observed, domain }: Problem,
): void {
  const solver = SOLVERS[name];
  const sizeRefusal = solver.sizeRefusal?.(observed.length, domain.count);
  if (sizeRefusal) throw new InputError(`${sizeRefusal} Use the gkb solver.`);
  if (!takesRule(rule)(solver)) {
    throw new InputError(
      `The ${name} solver cannot use ${typeof rule === 'number' ? 'a fixed α' : `the rule ${rule}`}. Choose the rule ${solver.rules.join(' or ')}, or the solver ${solversThat(takesRule(rule)).join(' or ')}.`,
    );
  }
  const isConstrained = hasExactConstraints(settings);
  if (isConstrained && (!takesConstraints(solver) || rule === 'early-stop')) {
    throw new InputError(
      `Hole averages, a total mass and the interior point method do not work with ${takesConstraints(solver) ? 'early stopping' : `the ${name} solver`}. Leave the solver and the rule automatic.`,
    );
  }
  if (isConstrained && settings.coupling)
    throw new InputError('Coupling would undo hole averages, a total mass and the interior point method. Set it to 0.');
  if (isConstrained && settings.tiles)
    throw new InputError(
      'Hole averages, a total mass and the interior point method need the area in one piece, not tiles.',
    );
  if (solver.reweights && settings.stabilizer && settings.stabilizer !== 'l1')
    throw new InputError(`The ${name} solver has only the l1 stabilizer. Leave the stabilizer automatic.`);
}

function resolveSolver(
  settings: CommonSettings & SolverSettings,
  problem: Problem,
): Partial<CommonSettings & SolverSettings> {
  const solver = settings.solver ?? (settings.rule === 'early-stop' ? 'lsqr' : 'gkb');
  const rule = settings.rule ?? SOLVERS[solver].rules[0];
  checkCombination(solver, rule, settings, problem);
  const isBounded = problem.cellBounds || problem.bounds.some(Number.isFinite);
  const isExact = exactValuesOf(problem, settings) !== undefined;
  const needsErrors = typeof rule === 'number' || rule === 'early-stop' || RULES[rule].needsErrors;
  return {
    solver,
    rule,
    stabilizer: settings.stabilizer ?? (rule === 'early-stop' ? 'l2' : 'l1'),
    stop: settings.stop ?? (estimatesErrors(problem) && !needsErrors ? 'settled' : 'fit'),
    boundsBy: settings.boundsBy ?? (isExact && isBounded ? 'interior-point' : 'clipping'),
    coupling: isExact || settings.boundsBy === 'interior-point' ? 0 : settings.coupling,
    weighting: settings.weighting ?? 'depth',
    depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
    maxIterations: settings.maxIterations ?? 50,
  };
}

export const projectedL1: MethodWith<typeof SOLVER_SETTINGS> = {
  label: 'Projected L1 (2017 paper)',
  help: "Projected L1 is the algorithm of Vatankhah, Renaut and Ardestani as printed; it needs bounds to do well. The other papers' solvers and rules are its advanced settings.",
  settings: SOLVER_SETTINGS,
  takes: ['depthExponent'],
  resolve: resolveSolver,

  workload(settings, { observed: { length: m }, domain: { count: n } }) {
    const step = SOLVERS[settings.solver!].workload(m, n, firstSubspace(settings, m));
    const isConstrained = hasExactConstraints(settings);
    const extra = isConstrained ? CONSTRAINED_PRODUCTS : 0;
    return {
      ...step,
      products: TYPICAL_ITERATIONS * (step.products + extra),
      bytes: step.bytes + (isConstrained ? 200 * n : 0),
      seconds: TYPICAL_ITERATIONS * (step.seconds + 1e-8 * extra * n),
    };
  },

  *iterate({ problem, settings, operator, data, stations, target, isFitted, resumeFrom }) {
    const { bounds, cellBounds, reference } = problem;
    const solver = SOLVERS[settings.solver!];
    const { power, epsilonSquared } = STABILIZERS[settings.stabilizer!];
    const isFocusing = power > 0 && !solver.reweights;
    const exact = exactValuesOf(problem, settings);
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
      change: 1,
      ...resumeFrom?.numbers,
    };
    const weighted = scaleColumns(operator, inverseWeights);
    const residual = new Float64Array(data.length);
    const measure = () => {
      operator.apply(model, residual);
      for (let i = 0; i < data.length; i++) residual[i] = data[i] - residual[i];
      return dot(residual, residual);
    };
    const clipped = (value: number, cell: number) =>
      Math.min(cellBounds?.upper[cell] ?? bounds[1], Math.max(cellBounds?.lower[cell] ?? bounds[0], value));
    const weightsFor = (update: Float64Array) => {
      const sizes = model.map(
        (value, cell) => clipped(value + inverseWeights[cell] * update[cell], cell) - (reference?.[cell] ?? 0),
      );
      const peak = peakOf(sizes);
      return peak > 0
        ? sizes.map((size) => 1 / Math.sqrt(Math.sqrt((size / peak) ** 2 + RELATIVE_TAU ** 2)))
        : sizes.fill(1);
    };

    let chiSquared = measure();
    while (settings.stop === 'settled' ? numbers.change >= SETTLED_CHANGE : !isFitted(residual)) {
      if (numbers.iteration++ >= settings.maxIterations!) return 'iteration-limit';
      // A subspace larger than the data holds the whole spectrum, so TUPRE has no inaccurate tail to truncate.
      const rule = settings.rule === 'tupre' && numbers.subspace > 1.25 * data.length ? 'upre' : settings.rule!;
      const startsDamped = numbers.iteration === 1 && isFocusing && typeof rule !== 'number';
      const step = solver.step({
        operator: weighted,
        residual,
        rule,
        // One of several files may miss its target while their sum is within its own.
        goal: chiSquared > target || settings.stop === 'settled' ? stations : 0.95 * chiSquared,
        size: Math.min(data.length, numbers.subspace),
        isFixed: settings.subspace !== null,
        isFocusing,
        random: seededRandom((settings.seed ?? 1) * 1009 + numbers.iteration),
        alphaFor: startsDamped ? (spectrum) => firstAlpha(spectrum, operator, rule) : undefined,
        weightsFor,
      });
      if (!step) return 'stalled';
      const free = { ...step, operator: weighted, residual, alpha: step.alpha!, model, scales: inverseWeights };
      let { update } = step;
      if (settings.boundsBy === 'interior-point') update = boundedUpdate(free, problem, exact?.equalities);
      else if (exact) update = correctedUpdate(free, exact.equalities);

      // The next weights come from this step, not from the model.
      let moved = 0;
      for (let cell = 0; cell < model.length; cell++) {
        const wanted = model[cell] + inverseWeights[cell] * update[cell];
        const value = clipped(wanted, cell);
        const squaredStep = (value - model[cell]) ** 2;
        if (isFocusing) inverseWeights[cell] = (squaredStep + epsilonSquared) ** power / fixedWeights[cell];
        else if (power === 0) inverseWeights[cell] = (value === wanted ? 1 : CLIPPED_SCALE) / fixedWeights[cell];
        moved += squaredStep;
        model[cell] = value;
      }
      numbers.change = Math.sqrt(moved / dot(model, model)) || 0;
      chiSquared = measure();

      numbers.stalled = chiSquared < 0.95 * numbers.best ? 0 : numbers.stalled + 1;
      numbers.best = Math.min(numbers.best, chiSquared);
      const mayGrow = settings.subspace === null && settings.stop === 'fit' && !solver.isCapped && !solver.reweights;
      if (numbers.stalled === STALL_ITERATIONS && mayGrow) {
        numbers.subspace = Math.min(MAX_SUBSPACE, 2 * numbers.subspace);
        numbers.stalled = 0;
      }
      const progress =
        settings.stop === 'settled'
          ? Math.min(1, SETTLED_CHANGE / numbers.change)
          : 1 - Math.log(Math.max(1, chiSquared / target)) / Math.log(Math.max(chiSquared, dot(data, data)) / target);
      const { notes = [], warnings = [] } = exact?.remarksOn(model) ?? {};
      yield {
        model,
        chiSquared,
        alpha: step.alpha,
        diagnostics: { subspace: step.steps },
        curves: curvesOf(step, rule),
        notes: [...notes, ...stepNotes(step, rule, settings.stop === 'settled' ? chiSquared / stations : undefined)],
        warnings,
        progress,
        state: { numbers, arrays: { model, inverseWeights } },
      };
    }
    return settings.stop === 'settled' ? 'settled' : 'target-reached';
  },
};
