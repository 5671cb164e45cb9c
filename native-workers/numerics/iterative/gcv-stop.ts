// Early stopping by generalized cross-validation, which needs no noise level (Del Corso, Menchi and Romani 2015, §5.2).
// It takes the step k of least ‖b − A xₖ‖² / trace(I − Hₖ)², where Hₖ is the influence matrix from b to A xₖ.
import type { Random } from '#engine/base/random';
import type { Operator } from '../linalg/operator';
import { residualOf } from '../linalg/operator-algebra';
import { dot, norm } from '../linalg/vectors';
import type { IterativeMethod, Solution } from './iteration';

/** Relative to ‖b‖. It must exceed the rounding error that a Krylov method amplifies. */
const PERTURBATION = 1e-4;
/** Steps without a better score after which the best is taken. */
const PATIENCE = 8;

/** The trace is a Monte Carlo estimate, from a second run on randomly perturbed data. */
export function solveByGcv(
  method: IterativeMethod,
  operator: Operator,
  b: Float64Array,
  { maxSteps, random }: { readonly maxSteps: number; readonly random: Random },
): Solution {
  const signs = b.map(() => Math.sign(random.normal()));
  const amplitude = (PERTURBATION * norm(b)) / norm(signs);
  const perturbed = b.map((value, i) => value + amplitude * signs[i]);
  const perturbedRun = method(operator, perturbed);
  let best = { x: new Float64Array(operator.columns), residual: norm(b), steps: 0 };
  let [least, steps] = [Infinity, 0];
  for (const { x, residual } of method(operator, b)) {
    const other = perturbedRun.next();
    if (other.done) break;
    const [own, moved] = [residualOf(operator, b, x), residualOf(operator, perturbed, other.value.x)];
    const freedom = (dot(signs, moved) - dot(signs, own)) / amplitude;
    const score = freedom > 0 && freedom < b.length ? (residual / freedom) ** 2 : Infinity;
    steps++;
    if (score < least) [least, best] = [score, { x: x.slice(), residual, steps }];
    if (steps >= best.steps + PATIENCE) return { ...best, stop: 'asked' };
    if (steps >= maxSteps) return { ...best, stop: 'step-limit' };
  }
  return { ...best, stop: 'breakdown' };
}
