// How each family of solvers takes one step.
import {
  basisFreeSpace,
  chooseAlpha,
  golubKahanSpace,
  hybrid,
  STOP_FOR_RULE,
  type Chosen,
  type Regularized,
} from '#engine/numerics/hybrid/hybrid';
import { solve, type IterativeMethod } from '#engine/numerics/iterative/index';
import { Bidiagonalization } from '#engine/numerics/linalg/bidiagonalization';
import { decompositionOf } from '#engine/numerics/linalg/golub-kahan';
import { householder } from '#engine/numerics/linalg/householder';
import { dataSpaceOperator, symmetricOperator, transposeTimes } from '#engine/numerics/linalg/operator-algebra';
import { randomizedSvd } from '#engine/numerics/linalg/randomized-svd';
import type { Decomposition } from '#engine/numerics/linalg/spectrum';
import { fullSvd } from '#engine/numerics/linalg/svd';
import { multiply } from '#engine/numerics/linalg/vectors';
import type { RuleName } from '#engine/numerics/parameter-choice/rules';
import { flexibleGolubKahan } from './flexible-golub-kahan';
import { generalizedKrylov } from './generalized-krylov';
import { recycledGolubKahan } from './recycling';
import type { Solver, StepProblem } from './step';

/** A solver that stores no basis may take this many times the steps of one that does. */
const EXTRA_STEPS = 5;
const TOLERANCE = 1e-6;
/** What a data-space solve may leave of the residual, as a share of the noise. */
const SHARE_OF_NOISE = 1e-3;
const MAX_RECYCLED_STEPS = 500;

const ruleOf = ({ rule, goal }: StepProblem) => ({ rule: rule as RuleName | number, goal });

function hybridOptions(problem: StepProblem) {
  const { rule, size, isFixed, isFocusing } = problem;
  // The GCV stopping function Ĝ stops too early on a reweighted problem.
  const byGcv = !isFocusing && (rule === 'gcv' || rule === 'wgcv') ? 'gcv' : undefined;
  return { ...ruleOf(problem), maxSteps: size, stop: isFixed ? undefined : (STOP_FOR_RULE[rule as RuleName] ?? byGcv) };
}

function stepFrom({ operator, alphaFor }: StepProblem, chosen?: Chosen<Decomposition>) {
  if (!chosen) return undefined;
  const { projection, choice } = chosen;
  const alpha = alphaFor?.(projection) ?? choice.alpha;
  return { ...chosen, alpha, update: transposeTimes(operator, projection.dataSpaceSolution(alpha, choice.kept)) };
}

function stepFromWhole(problem: StepProblem, projection: Decomposition) {
  const steps = projection.sigma.length;
  return stepFrom(
    problem,
    steps > 0 ? { projection, steps, choice: chooseAlpha(projection, ruleOf(problem)) } : undefined,
  );
}

const stepOf = (result?: Regularized) => result && { ...result, update: result.x, alpha: result.choice.alpha };

export const golubKahanStep: Solver['step'] = (problem) => {
  const space = golubKahanSpace(new Bidiagonalization(problem.operator, problem.residual));
  return stepFrom(problem, hybrid(space, hybridOptions(problem)));
};

export const householderStep: Solver['step'] = (problem) =>
  stepFromWhole(problem, decompositionOf(householder(problem.operator, problem.residual, problem.size)));

export const svdStep: Solver['step'] = (problem) => stepFromWhole(problem, fullSvd(problem.operator, problem.residual));

export const randomizedStep: Solver['step'] = (problem) =>
  stepFromWhole(problem, randomizedSvd(problem.operator, problem.residual, problem.size, problem.random));

export const recycledStep: Solver['step'] = (problem) => {
  const { operator, residual, size, alphaFor } = problem;
  const options = { ...ruleOf(problem), stored: Math.max(2, size), maxSteps: MAX_RECYCLED_STEPS };
  const first = alphaFor && hybrid(basisFreeSpace(operator, residual), { ...options, maxSteps: size });
  return stepOf(
    recycledGolubKahan(operator, residual, first ? { ...options, rule: alphaFor(first.projection) } : options),
  );
};

export const flexibleStep: Solver['step'] = (problem) => {
  const { operator, residual, size, weightsFor } = problem;
  return stepOf(flexibleGolubKahan(operator, residual, { ...ruleOf(problem), maxSteps: size, weightsFor }));
};

export const majorizedStep: Solver['step'] = (problem) => {
  const { operator, residual, size, weightsFor } = problem;
  const penaltyFor = (update: Float64Array) => {
    const weights = weightsFor(update);
    return symmetricOperator(weights.length, (x, out) => multiply(x, weights, out));
  };
  return stepOf(generalizedKrylov(operator, residual, { ...ruleOf(problem), maxSteps: size, penaltyFor }));
};

/** Takes a number as it is. For a rule, a first pass that stores no basis finds α, and a second solves at it. */
function atKnownAlpha(solveAt: (problem: StepProblem, alpha: number) => { x: Float64Array; steps: number }) {
  return ((problem) => {
    const { operator, residual, rule, size } = problem;
    const options = { ...ruleOf(problem), maxSteps: EXTRA_STEPS * size, stop: 'alpha' } as const;
    const chosen = typeof rule === 'number' ? undefined : hybrid(basisFreeSpace(operator, residual), options);
    const alpha = chosen ? (problem.alphaFor?.(chosen.projection) ?? chosen.choice.alpha) : rule;
    if (typeof alpha !== 'number') return undefined;
    const { x, steps } = solveAt(problem, alpha);
    return { ...chosen, update: x, alpha, steps };
  }) satisfies Solver['step'];
}

export function leastSquaresStep(method: IterativeMethod): Solver['step'] {
  const damped = atKnownAlpha(({ operator, residual, size }, damping) =>
    solve(method, operator, residual, { damping, tolerance: TOLERANCE, maxSteps: EXTRA_STEPS * size }),
  );
  return (problem) => {
    const { operator, residual, rule, goal, size } = problem;
    if (rule !== 'early-stop') return damped(problem);
    const { x, steps } = solve(method, operator, residual, { noise: Math.sqrt(goal), maxSteps: EXTRA_STEPS * size });
    return steps > 0 ? { update: x, alpha: null, steps } : undefined;
  };
}

/** Solves (AAᵀ + α²I)·y = r, whose vectors are only as long as the data. */
export const dataSpaceStep = (method: IterativeMethod): Solver['step'] =>
  atKnownAlpha(({ operator, residual, goal, size }, alpha) => {
    const options = { tolerance: TOLERANCE, noise: SHARE_OF_NOISE * Math.sqrt(goal), maxSteps: EXTRA_STEPS * size };
    const { x, steps } = solve(method, dataSpaceOperator(operator, alpha), residual, options);
    return { x: transposeTimes(operator, x), steps };
  });
