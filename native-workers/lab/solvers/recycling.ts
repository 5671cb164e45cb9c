// Hybrid projection with recycling (Chung and Gazzola, 2024, §4.2): minimizes ‖A·x − b‖² + α²‖x‖² in bounded memory. A
// full subspace is compressed to its leading singular vectors and the solution, and Golub–Kahan continues from the part
// of b that those cannot fit.
import { chooseAlpha, regularizedIn, type Regularized, type RuleOptions } from '#engine/numerics/hybrid/hybrid';
import { newDirection, type Basis } from '#engine/numerics/linalg/basis';
import { jacobiSvd } from '#engine/numerics/linalg/jacobi-svd';
import type { Operator } from '#engine/numerics/linalg/operator';
import { transposeTimes } from '#engine/numerics/linalg/operator-algebra';
import { Subspace } from '#engine/numerics/linalg/subspace';
import { addScaled, norm } from '#engine/numerics/linalg/vectors';

export interface RecyclingOptions extends RuleOptions {
  /** The most model vectors that it may hold. At least 2. */
  readonly stored: number;
  readonly maxSteps: number;
  /** The `basis` of an earlier solve on the same cells, as before stations were added. */
  readonly start?: Basis;
}

/** The solution has converged once a cycle changes it by less than this fraction. */
const CONVERGED_CHANGE = 0.005;

export function recycledGolubKahan(
  operator: Operator,
  b: Float64Array,
  { goal = operator.rows, stored, start = [], ...options }: RecyclingOptions,
): (Regularized & { readonly basis: Basis }) | undefined {
  const subspace = new Subspace(operator, b);
  for (const z of start.slice(0, stored - 1)) subspace.add(newDirection(z, subspace.vectors));
  const grow = () => subspace.add(newDirection(transposeTimes(operator, subspace.rest), subspace.vectors, 1e-6));
  let before: Float64Array | undefined;
  for (let steps = 0; ;) {
    while (subspace.size < stored && grow()) steps++;
    if (subspace.size === 0) return undefined;
    const isExhausted = subspace.size < stored || steps >= options.maxSteps;
    const projection = subspace.project();
    const choice = chooseAlpha(projection, { ...options, goal });
    const result = regularizedIn(subspace, { projection, choice, steps });

    // Until the rule can be met, it is the closest fit that is worth keeping.
    const alpha = choice.isFound ? choice.alpha : 0;
    const y = projection.coordinates(alpha, choice.kept);
    const descent = transposeTimes(operator, subspace.residual(y));
    const leading = jacobiSvd(subspace.columns()).right.slice(0, Math.floor(stored / 2) - 1);
    const solution = newDirection(y, leading);
    subspace.compress(solution ? [...leading, solution] : leading);
    const moved = before ? norm(before.map((value, i) => value - result.x[i])) / norm(result.x) : Infinity;
    if (isExhausted || (choice.isFound && moved < CONVERGED_CHANGE)) return { ...result, basis: subspace.vectors };
    before = result.x;
    // Golub–Kahan alone would level off, since it does not see the penalty on what was compressed away.
    addScaled(descent, -(alpha ** 2), result.x);
    subspace.add(newDirection(descent, subspace.vectors));
    steps++;
  }
}
