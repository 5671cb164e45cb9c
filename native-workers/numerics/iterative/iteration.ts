// What the iterative solvers share: each is a generator of steps from x = 0, and `solve` decides when to stop.
import type { Operator } from '../linalg/operator';
import { norm } from '../linalg/vectors';

/** `x` is the method's working vector, and is overwritten by the next step. */
export interface Step {
  readonly x: Float64Array;
  /** ‖b − Ax‖. With damping α it includes α‖x‖, and so is not the misfit. */
  readonly residual: number;
  /** Of a least-squares method: ‖Aᵀr‖, and estimates of A's Frobenius norm and condition number. */
  readonly estimates?: { readonly gradient: number; readonly norm: number; readonly condition: number };
}

export interface MethodOptions {
  /** For LSQR and LSMR: the α of min ‖Ax − b‖² + α²‖x‖². */
  readonly damping?: number;
  /** For LSQR, LSMR and CRAIG: how many data-space vectors to store and reorthogonalize against. Default: none. */
  readonly window?: number;
}

/** The generator ends only at a breakdown. */
export type IterativeMethod = (operator: Operator, b: Float64Array, options?: MethodOptions) => Generator<Step, void>;

export interface SolveOptions extends MethodOptions {
  readonly maxSteps: number;
  /** On ‖r‖/‖b‖. For LSQR and LSMR it is ATOL and BTOL of Fong and Saunders (2011). */
  readonly tolerance?: number;
  /** The discrepancy principle: stop once ‖r‖ is this small. */
  readonly noise?: number;
  readonly maxCondition?: number;
  /** Returns true to stop. */
  onStep?(step: Step, count: number): boolean | void;
}

export interface Solution {
  readonly x: Float64Array;
  readonly residual: number;
  readonly steps: number;
  readonly stop: 'discrepancy' | 'solved' | 'least-squares' | 'ill-conditioned' | 'asked' | 'breakdown' | 'step-limit';
}

/** The last three tests are S1 to S3 of Fong and Saunders. */
function reasonToStop({ x, residual, estimates }: Step, length: number, options: SolveOptions) {
  const { tolerance = 0, noise = -1, maxCondition = Infinity } = options;
  if (residual <= noise) return 'discrepancy';
  if (residual <= tolerance * (length + (estimates ? estimates.norm * norm(x) : 0))) return 'solved';
  if (estimates && estimates.gradient <= tolerance * estimates.norm * residual) return 'least-squares';
  return estimates && estimates.condition >= maxCondition ? 'ill-conditioned' : undefined;
}

export function solve(method: IterativeMethod, operator: Operator, b: Float64Array, options: SolveOptions): Solution {
  const length = norm(b);
  // A copy of the last finite iterate, since a breakdown may corrupt the method's own.
  const x = new Float64Array(operator.columns);
  let [residual, steps] = [length, 0];
  let stop: Solution['stop'] | undefined = reasonToStop({ x, residual }, length, options);
  for (const step of stop ? [] : method(operator, b, options)) {
    if (!Number.isFinite(step.residual)) break;
    x.set(step.x);
    residual = step.residual;
    steps++;
    const isAsked = options.onStep?.(step, steps);
    stop = reasonToStop(step, length, options);
    stop ??= isAsked ? 'asked' : steps >= options.maxSteps ? 'step-limit' : undefined;
    if (stop) break;
  }
  return { x, residual, steps, stop: stop ?? 'breakdown' };
}
