// The rules that choose the regularization parameter α from a projected problem.
import type { Projection, Spectrum } from '../linalg/spectrum';
import { filterSums, minimumOf, type ParameterChoice, type Rule, type RuleContext } from './rule';

// The unbiased predictive risk estimator (Vatankhah, Renaut and Ardestani 2017): minimizes Σ ((1 − fᵢ)·cᵢ)² + 2 Σ fᵢ
// over α, with filter factors fᵢ = σᵢ²/(σᵢ² + α²) and cᵢ the weighted data along each left singular vector.

/** The paper's value: the fraction of a projected spectrum that approximates the full one. */
const TRUNCATION = 0.8;

/** Without the term that does not depend on α. */
function riskOf({ sigma, coefficients }: Spectrum, kept: number, alpha: number): number {
  let risk = 0;
  for (let i = 0; i < kept; i++) {
    const filter = sigma[i] ** 2 / (sigma[i] ** 2 + alpha ** 2);
    risk += ((1 - filter) * coefficients[i]) ** 2 + 2 * filter;
  }
  return risk;
}

/** Searches between the smallest and largest singular values kept. */
function upre(spectrum: Spectrum, kept = spectrum.sigma.length): ParameterChoice {
  return minimumOf((alpha) => riskOf(spectrum, kept, alpha), spectrum, { kept });
}

/** UPRE without the tail of the spectrum, which a projection makes falsely small. */
function truncatedUpre(spectrum: Spectrum): ParameterChoice {
  return upre(spectrum, Math.max(1, Math.floor(TRUNCATION * spectrum.sigma.length)));
}

// Rules that solve for the α at which a measure of misfit equals its expected value under the noise, `goal`. r is the
// weighted residual and h the model. See Chung and Gazzola (2024) for the discrepancy principle.

const BISECTIONS = 40;
/** The factor by which the search for α extends beyond the singular values. */
const SEARCH_MARGIN = 1e4;

/** `score` must increase with α. If the subspace cannot reach the goal, α is half the smallest singular value. */
function rootOf(score: (alpha: number) => number, { sigma }: Projection, goal: number): ParameterChoice {
  const kept = sigma.length;
  let [low, high] = [sigma[kept - 1] / SEARCH_MARGIN, sigma[0] * SEARCH_MARGIN];
  if (score(low) >= goal) return { alpha: sigma[kept - 1] / 2, kept, isFound: false, score };
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = Math.sqrt(low * high);
    if (score(middle) < goal) low = middle;
    else high = middle;
  }
  return { alpha: low, kept, isFound: true, score };
}

/** Morozov's principle: ‖r‖² is the goal. */
function discrepancy(projection: Projection, { goal }: Pick<RuleContext, 'goal'>): ParameterChoice {
  return rootOf((alpha) => filterSums(projection, alpha).misfit, projection, goal);
}

/** The χ² principle: ‖r‖² + α²‖h‖² is the goal. */
function chiSquaredRule(projection: Projection, { goal }: Pick<RuleContext, 'goal'>): ParameterChoice {
  const objective = (alpha: number) => {
    const { misfit, size } = filterSums(projection, alpha);
    return misfit + alpha * alpha * size;
  };
  return rootOf(objective, projection, goal);
}

// Rules that update α once for each step of the projection, by a secant step toward ‖r‖ = target (Gazzola, Novati and
// Russo 2015, eq. 4.14 and §5.1).

/** The paper's η: how far above the last undamped residual the embedded rule aims. */
const MARGIN = 1.02;

/** Takes ‖r‖ as linear in α², and moves α to where that line meets the target. */
function updated(steps: readonly Projection[], targetAt: (step: number) => number): Omit<ParameterChoice, 'isFound'> {
  let alpha = steps[0].sigma[0];
  steps.forEach((step, i) => {
    const undamped = Math.sqrt(step.leftover);
    const ratio = Math.abs((targetAt(i) - undamped) / (Math.sqrt(filterSums(step, alpha).misfit) - undamped));
    if (ratio > 0 && ratio < Infinity) alpha *= Math.sqrt(ratio);
  });
  const last = steps[steps.length - 1];
  return { alpha, kept: last.sigma.length, score: (at) => filterSums(last, at).misfit };
}

function secant({ leftover }: Projection, { goal, earlier }: RuleContext): ParameterChoice {
  return { ...updated(earlier(), () => Math.sqrt(goal)), isFound: leftover < goal };
}

/** Needs no noise level: the target is the undamped residual of the step before. */
function embedded(_: Projection, { earlier }: RuleContext): ParameterChoice {
  const steps = earlier();
  return {
    ...updated(steps, (i) => MARGIN * Math.sqrt(steps[Math.max(0, i - 1)].leftover)),
    isFound: steps.length > 1,
  };
}

// Generalized cross-validation on a projected problem, standard and weighted (Chung, Nagy and O'Leary 2008). It
// minimizes ρ/(k + 1 − ωT)² over α: ρ is the squared misfit, T the sum of the filter factors, k the size of the
// subspace, and ω a weight that is 1 for standard GCV.

/** §5.3. */
export function gcvScore(projection: Projection, alpha: number, omega = 1): number {
  const { misfit, trace } = filterSums(projection, alpha);
  return misfit / (projection.dimension - omega * trace) ** 2;
}

export function gcv(projection: Projection, { floor }: Pick<RuleContext, 'floor'> = {}, omega = 1): ParameterChoice {
  return minimumOf((alpha) => gcvScore(projection, alpha, omega), projection, { floor, prefersInterior: !floor });
}

/** The ω that would put the minimum at the least singular value (§5.4), but at most 1. */
function weightFor(projection: Projection): number {
  const { sigma, coefficients, dimension } = projection;
  const least = sigma[sigma.length - 1];
  let [misfitSlope, traceSlope] = [0, 0];
  sigma.forEach((value, i) => {
    const total = value ** 2 + least ** 2;
    misfitSlope += (least * value * coefficients[i]) ** 2 / total ** 3;
    traceSlope += (value / total) ** 2;
  });
  const { misfit, trace } = filterSums(projection, least);
  return Math.min(1, (dimension * misfitSlope) / (misfitSlope * trace + misfit * traceSlope));
}

/** Uses the mean ω over the steps so far. A spectrum that was not built step by step gets standard GCV. */
function adaptiveGcv(projection: Projection, context: RuleContext): ParameterChoice {
  const weights = context.earlier().map(weightFor);
  const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
  return gcv(projection, context, weights.length > 1 ? mean : 1);
}

// The L-curve and Regińska's rule, which choose α from the squared misfit ρ and the squared model norm η, with no noise
// level (Gazzola, Novati and Russo 2015, §5.3 and 5.4).

/** Of ln η against ln ρ, from dρ = −t·dη with t = α². It is positive at the corner. */
function curvatureAt(projection: Projection, alpha: number): number {
  const { sigma, coefficients } = projection;
  const { misfit, size } = filterSums(projection, alpha);
  const t = alpha * alpha;
  const sizeSlope =
    -2 * sigma.reduce((sum, value, i) => sum + (value * coefficients[i]) ** 2 / (value ** 2 + t) ** 3, 0);
  const slope = -misfit / (t * size);
  const slopeChange = (t * t * size * sizeSlope + misfit * size + t * misfit * sizeSlope) / (t * size) ** 2;
  return slopeChange / ((-t * sizeSlope) / misfit) / (1 + slope * slope) ** 1.5;
}

function lCurve(projection: Projection, { floor }: RuleContext): ParameterChoice {
  const score = (alpha: number) => curvatureAt(projection, alpha);
  return { ...minimumOf((alpha) => -score(alpha), projection, { floor }), score };
}

/** Minimizes ρ·η. That can fall again as α goes to zero, so an interior minimum is preferred. */
function reginska(projection: Projection, { floor }: RuleContext): ParameterChoice {
  const product = (alpha: number) => {
    const { misfit, size } = filterSums(projection, alpha);
    return misfit * size;
  };
  return minimumOf(product, projection, { floor, prefersInterior: true });
}

const rule = (label: string, scoreName: string, needsErrors: boolean, choose: Rule['choose']): Rule => ({
  label,
  scoreName,
  needsErrors,
  choose,
});

/** The rules that choose α. */
export const RULES = {
  tupre: rule('Truncated UPRE', 'Truncated UPRE', true, truncatedUpre),
  upre: rule('UPRE', 'UPRE', true, (projection) => upre(projection)),
  chi2: rule('χ² principle', 'Objective', true, chiSquaredRule),
  discrepancy: rule('Discrepancy', 'Misfit', true, discrepancy),
  secant: rule('Secant update', 'Misfit', true, secant),
  gcv: rule('GCV', 'GCV', false, gcv),
  wgcv: rule('Weighted GCV', 'Weighted GCV', false, adaptiveGcv),
  'l-curve': rule('L-curve', 'Curvature', false, lCurve),
  reginska: rule('Regińska', 'Misfit × size', false, reginska),
  embedded: rule('Embedded discrepancy', 'Misfit', false, embedded),
};

export type RuleName = keyof typeof RULES;
