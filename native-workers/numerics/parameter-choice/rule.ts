// What the rules for choosing the regularization parameter α have in common.
import type { Projection, Spectrum } from '../linalg/spectrum';

export interface ParameterChoice {
  readonly alpha: number;
  /** How many leading singular values the solution uses. */
  readonly kept: number;
  /** False if the rule had no root, or its minimum lay on an end of the search. */
  readonly isFound: boolean;
  /** The function of α that the rule minimized or solved. */
  score(alpha: number): number;
}

export interface RuleContext {
  /** The target misfit χ². */
  readonly goal: number;
  /** The same problem in each smaller subspace, or in a sample of them, ending with itself. */
  earlier(): readonly Projection[];
  /** The smallest α to search, relative to the largest singular value. Default: the smallest singular value. */
  readonly floor?: number;
}

export interface Rule {
  readonly label: string;
  /** What to call its `score`. */
  readonly scoreName: string;
  /** It relies on the absolute size of the data's standard deviations. */
  readonly needsErrors: boolean;
  choose(projection: Projection, context: RuleContext): ParameterChoice;
}

const SEARCH_INTERVALS = 400;

/** From `high` down to `low`, evenly in the logarithm. */
export const alphasBetween = (high: number, low: number, intervals = SEARCH_INTERVALS) =>
  Array.from({ length: intervals + 1 }, (_, i) => high * (low / high) ** (i / intervals));

/** The Tikhonov solution's squared misfit ρ, squared length η, and T, the sum of its filter factors. */
export function filterSums({ sigma, coefficients, leftover }: Projection, alpha: number) {
  let [misfit, size, trace] = [leftover, 0, 0];
  for (let i = 0; i < sigma.length; i++) {
    const total = sigma[i] ** 2 + alpha ** 2;
    misfit += ((alpha ** 2 * coefficients[i]) / total) ** 2;
    size += ((sigma[i] * coefficients[i]) / total) ** 2;
    trace += sigma[i] ** 2 / total;
  }
  return { misfit, size, trace };
}

interface Search {
  readonly kept?: number;
  readonly floor?: number;
  /** Takes a minimum on an end only if there is none between. */
  readonly prefersInterior?: boolean;
}

/** Below the least singular value most rules have a false minimum, so the search ends there. */
export function minimumOf(score: (alpha: number) => number, { sigma }: Spectrum, search: Search): ParameterChoice {
  const { kept = sigma.length, floor, prefersInterior } = search;
  const alphas = alphasBetween(sigma[0], floor ? floor * sigma[0] : sigma[kept - 1]);
  const values = alphas.map((alpha) => score(alpha));
  const isDip = (i: number) => values[i] <= values[i - 1] && values[i] < values[i + 1];
  const places = [...values.keys()];
  const candidates = prefersInterior && places.some(isDip) ? places.filter(isDip) : places;
  const best = candidates.reduce((a, b) => (values[b] < values[a] ? b : a));
  return { alpha: alphas[best], kept, isFound: isDip(best), score };
}
