// Rules that solve for the α at which a measure of misfit equals its expected value under the noise, `goal`. r is the
// weighted residual and h the model. See Chung and Gazzola (2024) for the discrepancy principle.
import type { Projection } from '../linalg/spectrum';
import { filterSums, type ParameterChoice, type RuleContext } from './rule';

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
export function discrepancy(projection: Projection, { goal }: Pick<RuleContext, 'goal'>): ParameterChoice {
  return rootOf((alpha) => filterSums(projection, alpha).misfit, projection, goal);
}

/** The χ² principle: ‖r‖² + α²‖h‖² is the goal. */
export function chiSquaredRule(projection: Projection, { goal }: Pick<RuleContext, 'goal'>): ParameterChoice {
  const objective = (alpha: number) => {
    const { misfit, size } = filterSums(projection, alpha);
    return misfit + alpha * alpha * size;
  };
  return rootOf(objective, projection, goal);
}
