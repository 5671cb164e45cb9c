// The rules that solve for the α at which a measure of misfit is what noise alone would give.
import type { Projection } from '../linalg/spectrum';
import { filterSums, type ParameterChoice, type RuleContext } from './rule';

const BISECTIONS = 40;
/** How far beyond the spectrum a root is sought. */
const REACH = 1e4;

/** `score` must rise with α. Where the subspace cannot reach the goal, the least singular value damps it. */
function rootOf(score: (alpha: number) => number, { sigma }: Projection, goal: number): ParameterChoice {
  const kept = sigma.length;
  let [low, high] = [sigma[kept - 1] / REACH, sigma[0] * REACH];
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
