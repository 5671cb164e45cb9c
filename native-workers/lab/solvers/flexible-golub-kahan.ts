// Flexible Golub–Kahan (Chung and Gazzola, 2024, eq. 60 to 62). It approaches a sparse solution of
//
//   minimize ‖A·x − b‖² + α²‖W(x)·x‖²
//
// by updating the diagonal weights W, as a preconditioner, at every step.
import { chooseAlpha, regularizedIn, type Regularized, type RuleOptions } from '#engine/numerics/hybrid/hybrid';
import { newDirection } from '#engine/numerics/linalg/basis';
import type { Operator } from '#engine/numerics/linalg/operator';
import { times, transposeTimes } from '#engine/numerics/linalg/operator-algebra';
import { Subspace } from '#engine/numerics/linalg/subspace';

export interface FlexibleOptions extends RuleOptions {
  readonly maxSteps: number;
  /** The paper's options (i) to (iii): the norm of the projected coordinates (the default), of x, or of W·x. */
  readonly penalty?: 'coordinates' | 'size' | 'weighted';
  /** The diagonal of W, given the latest solution. */
  weightsFor(x: Float64Array): Float64Array;
}

export function flexibleGolubKahan(
  operator: Operator,
  b: Float64Array,
  { goal = operator.rows, penalty = 'coordinates', ...options }: FlexibleOptions,
): Regularized | undefined {
  const subspace = new Subspace(operator, b);
  const [dataBasis, modelBasis]: Float64Array[][] = [[], []];
  let result: Regularized | undefined;
  for (let product = b; subspace.size < options.maxSteps;) {
    const u = newDirection(product, dataBasis);
    const v = u && newDirection(transposeTimes(operator, u), modelBasis);
    if (!u || !v) break;
    dataBasis.push(u);
    modelBasis.push(v);
    const weights = options.weightsFor(result?.x ?? new Float64Array(operator.columns));
    // The paper prints W⁻¹v. W⁻²v is what Golub–Kahan on A·W⁻¹ would give, and focuses better.
    const z = v.map((value, i) => value / weights[i] ** 2);
    product = times(operator, z);
    if (!subspace.add(z, product)) break;

    const weighted = () => subspace.vectors.map((vector) => vector.map((value, i) => value * weights[i]));
    const penalized = penalty === 'weighted' ? weighted() : penalty === 'size' ? subspace.vectors : undefined;
    const projection = subspace.project(subspace.size, penalized);
    const choice = chooseAlpha(projection, { ...options, goal });
    result = regularizedIn(subspace, { projection, choice, steps: subspace.size });
  }
  return result;
}
