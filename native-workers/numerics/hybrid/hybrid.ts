// Hybrid projection for min ‖A x − b‖² + α²‖x‖² (Chung and Gazzola 2024, Algorithm 3.1): grow a Krylov subspace, and at
// each size choose the regularization parameter α on the small projected problem.
import { Bidiagonalization } from '../linalg/bidiagonalization';
import { decompositionOf, projectBidiagonal } from '../linalg/golub-kahan';
import type { Operator } from '../linalg/operator';
import type { Decomposition, Projection, SmallProblem } from '../linalg/spectrum';
import type { Subspace } from '../linalg/subspace';
import { filterSums, type ParameterChoice } from '../parameter-choice/rule';
import { RULES, type RuleName } from '../parameter-choice/rules';

export interface GrowingSpace<P extends Projection> {
  /** Of the whole problem. */
  readonly rows: number;
  steps(): number;
  /** Returns false if it can grow no more. */
  grow(): boolean;
  project(steps: number): P;
}

interface Stage {
  readonly choice: Pick<ParameterChoice, 'alpha' | 'isFound'>;
  readonly misfit: number;
  /** Ĝ, which is GCV for the whole problem. */
  readonly wholeGcv: number;
}

const isWithin = (tolerance: number, now: number, before: number) => Math.abs(now - before) < tolerance * before;

/** Ĝ has passed its minimum once this many stages have not bettered it. */
const PATIENCE = 4;

/** Stopping criteria. Each tests, from the latest two stages or from all, whether the subspace is large enough. */
const STOPS = {
  /** Chung and Gazzola (2024), eq. 25. */
  alpha: (now, before) =>
    now.choice.isFound && before.choice.isFound && isWithin(0.01, now.choice.alpha, before.choice.alpha),
  /** Gazzola, Novati and Russo (2015), eq. 5.4. */
  residual: (now, before) => now.choice.isFound && isWithin(0.05, Math.sqrt(now.misfit), Math.sqrt(before.misfit)),
  /** As soon as the rule can be met. */
  found: (now) => now.choice.isFound,
  /** Chung, Nagy and O'Leary (2008), eq. 5.5: Ĝ is flat, or has passed its minimum. */
  gcv(now, before, all) {
    const scores = all.map(({ wholeGcv }) => wholeGcv);
    const isFlat = Math.abs(before.wholeGcv - now.wholeGcv) < 1e-6 * scores[0];
    return isFlat || scores.indexOf(Math.min(...scores)) < scores.length - PATIENCE;
  },
} satisfies Record<string, (now: Stage, before: Stage, all: readonly Stage[]) => boolean>;

export type HybridStop = keyof typeof STOPS;

/** The stopping criterion that goes with each rule for α, where there is one. */
export const STOP_FOR_RULE: Partial<Record<RuleName, HybridStop>> = {
  chi2: 'alpha',
  discrepancy: 'alpha',
  secant: 'alpha',
  embedded: 'residual',
};

export interface HybridOptions {
  readonly rule: RuleName | number;
  readonly maxSteps: number;
  /** Without one, it takes `maxSteps`. */
  readonly stop?: HybridStop;
  /** α is not chosen before this many steps. */
  readonly minSteps?: number;
  /** The target misfit χ². Default: the number of rows. */
  readonly goal?: number;
  /** See `RuleContext`. */
  readonly floor?: number;
}

export interface Chosen<P extends Projection> {
  readonly projection: P;
  readonly choice: ParameterChoice;
  readonly steps: number;
}

/** A projection of k steps costs O(k²), so beyond this many steps α is chosen only at intervals. */
const EVERY_STEP = 100;
const SAMPLED_STEPS = 20;

function stepsUpTo(last: number): number[] {
  const count = last <= EVERY_STEP ? last : SAMPLED_STEPS;
  return Array.from({ length: count }, (_, i) => Math.round(((i + 1) * last) / count));
}

export function chooseAlpha(
  projection: Projection,
  { rule, goal, floor }: Pick<HybridOptions, 'rule' | 'floor'> & { readonly goal: number },
  earlier = (): readonly Projection[] => [projection],
): ParameterChoice {
  if (typeof rule !== 'number') return RULES[rule].choose(projection, { goal, floor, earlier });
  const score = (alpha: number) => filterSums(projection, alpha).misfit;
  return { alpha: rule, kept: projection.sigma.length, isFound: true, score };
}

/** Undefined if Aᵀb = 0. */
export function hybrid<P extends Projection>(space: GrowingSpace<P>, options: HybridOptions): Chosen<P> | undefined {
  const { maxSteps, minSteps = 1, stop, goal = space.rows } = options;
  const spectra: Projection[] = [];
  const spectrumOnly = ({ sigma, coefficients, leftover, dimension }: Projection) => ({
    sigma,
    coefficients,
    leftover,
    dimension,
  });
  const stages: Stage[] = [];
  for (;;) {
    const stride = space.steps() < EVERY_STEP ? 1 : Math.ceil(space.steps() / SAMPLED_STEPS);
    const wanted = stop ? Math.min(maxSteps, Math.max(minSteps, space.steps() + stride)) : maxSteps;
    while (space.steps() < wanted && space.grow());
    const steps = space.steps();
    const projection = space.project(steps);
    if (projection.sigma.length === 0) return undefined;
    spectra[steps] = spectrumOnly(projection);
    const earlier = () => stepsUpTo(steps).map((step) => (spectra[step] ??= spectrumOnly(space.project(step))));
    const choice = chooseAlpha(projection, { ...options, goal }, earlier);
    const { misfit, trace } = filterSums(projection, choice.alpha);
    const now = {
      choice: { alpha: choice.alpha, isFound: choice.isFound },
      misfit,
      wholeGcv: misfit / (space.rows - trace) ** 2,
    };
    const before = stages.at(-1);
    stages.push(now);
    if (steps < wanted || steps >= maxSteps || (before && STOPS[stop!](now, before, stages)))
      return { projection, choice, steps };
  }
}

/** Starts at zero steps, and reuses any that the process has already taken. */
export function golubKahanSpace(process: Bidiagonalization): GrowingSpace<Decomposition> {
  let used = 0;
  return {
    rows: process.u.length,
    steps: () => used,
    grow: () => (used < process.steps || process.grow()) && ++used > 0,
    project: (steps) => decompositionOf(process, steps),
  };
}

/**
 * Stores no basis, so it gives α but no model. Lost orthogonality repeats singular values, which spoils any rule that
 * counts them, but leaves the misfit right: so it serves the χ² and discrepancy principles.
 */
export function basisFreeSpace(operator: Operator, b: Float64Array): GrowingSpace<Projection> {
  const process = new Bidiagonalization(operator, b, { window: 0 });
  return {
    ...golubKahanSpace(process),
    project: (steps) => projectBidiagonal(process.entries.slice(0, 2 * steps), process.length),
  };
}

/** Gauss and Gauss–Radau bounds on the whole problem's squared misfit at α (Chung and Gazzola 2024, eq. 36 and 37). */
export function misfitBounds({ entries, length }: Pick<Bidiagonalization, 'entries' | 'length'>, steps: number) {
  const [gauss, radau] = [2 * steps - 1, 2 * steps].map((count) => projectBidiagonal(entries.slice(0, count), length));
  return (alpha: number): [least: number, most: number] => [
    filterSums(gauss, alpha).misfit,
    filterSums(radau, alpha).misfit,
  ];
}

export type RuleOptions = Pick<HybridOptions, 'rule' | 'goal' | 'floor'>;

/** The result of a hybrid method. A method returns undefined instead if Aᵀb = 0. */
export interface Regularized {
  readonly x: Float64Array;
  readonly steps: number;
  readonly projection: Projection;
  readonly choice: ParameterChoice;
}

export function regularizedIn(subspace: Subspace, chosen: Chosen<SmallProblem>): Regularized {
  const { alpha, kept } = chosen.choice;
  return { ...chosen, x: subspace.solution(chosen.projection.coordinates(alpha, kept)) };
}
