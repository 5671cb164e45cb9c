// Stopping by generalized cross-validation, which needs no noise level (Del Corso, Menchi and Romani 2015, §5.2).
import type { Random } from '#engine/base/random';
import type { Operator } from '../linalg/operator';
import { residualOf } from '../linalg/operator-algebra';
import { dot, norm } from '../linalg/vectors';
import type { IterativeMethod, Solution } from './iteration';

/** As a share of the data. It must stand clear of the rounding that a Krylov method magnifies. */
const NUDGE = 1e-4;
/** Steps without a better score after which the best is taken. */
const PATIENCE = 8;

/** The trace of the influence matrix comes from a second run, on data with a small random nudge. */
export function solveByGcv(
  method: IterativeMethod,
  operator: Operator,
  b: Float64Array,
  { maxSteps, random }: { readonly maxSteps: number; readonly random: Random },
): Solution {
  const signs = b.map(() => Math.sign(random.normal()));
  const nudge = (NUDGE * norm(b)) / norm(signs);
  const nudged = b.map((value, i) => value + nudge * signs[i]);
  const twin = method(operator, nudged);
  let best = { x: new Float64Array(operator.columns), residual: norm(b), steps: 0 };
  let [least, steps] = [Infinity, 0];
  for (const { x, residual } of method(operator, b)) {
    const other = twin.next();
    if (other.done) break;
    const [own, moved] = [residualOf(operator, b, x), residualOf(operator, nudged, other.value.x)];
    const freedom = (dot(signs, moved) - dot(signs, own)) / nudge;
    const score = freedom > 0 && freedom < b.length ? (residual / freedom) ** 2 : Infinity;
    steps++;
    if (score < least) [least, best] = [score, { x: x.slice(), residual, steps }];
    if (steps >= best.steps + PATIENCE) return { ...best, stop: 'asked' };
    if (steps >= maxSteps) return { ...best, stop: 'step-limit' };
  }
  return { ...best, stop: 'breakdown' };
}
