// min uᵀM u subject to C·u = e, by generalized Golub–Kahan bidiagonalization (Arioli 2010, Algorithm 2.1). M is
// symmetric positive definite, and N is a diagonal metric on the constraints.
import { scaleThenAdd } from './basis';
import type { Operator } from './operator';
import { times, transposeTimes } from './operator-algebra';
import { addScaled, dot, scale } from './vectors';

export interface CraigOptions {
  /** M⁻¹·load, as a new vector. */
  solveM(load: Float64Array): Float64Array;
  /** The diagonal of N. Default: ones. */
  readonly metric?: Float64Array;
  /** On the error's lower bound, relative to the solution's M-norm. */
  readonly tolerance: number;
  /** How many later steps the lower bound waits for. */
  readonly delay?: number;
  /** A number below the least singular value of M^(−½)·Cᵀ·N^(−½). The upper bound needs it. */
  readonly leastSigma?: number;
  readonly maxSteps: number;
  onStep?(u: Float64Array): void;
}

/** The bounds are on the M-norm of each step's error (eq. 3.22, and 3.25 by Gauss–Radau). The last steps have none. */
export function constrainedCraig(constraints: Operator, e: Float64Array, options: CraigOptions) {
  const { metric = e.map(() => 1), tolerance, delay = 5, leastSigma, maxSteps } = options;
  const u = new Float64Array(constraints.columns);
  /** M·v, kept so that M itself is never needed. */
  const load = new Float64Array(u.length);
  const [squares, lowerBounds, upperBounds]: number[][] = [[], [], []];
  const sizeOf = (terms: number[]) => Math.sqrt(terms.reduce((sum, term) => sum + term, 0));
  const result = (converged: boolean) => ({ u, steps: squares.length, converged, lowerBounds, upperBounds });
  let q = e.map((value, i) => value / metric[i]);
  let [alpha, zeta, pivot] = [0, -1, Infinity];
  while (squares.length < maxSteps) {
    const beta = Math.sqrt(q.reduce((sum, value, i) => sum + metric[i] * value * value, 0));
    if (!(beta > 1e-14 * alpha)) return result(true);
    scale(q, 1 / beta);
    const isFirst = squares.length === 0;
    const shift = (leastSigma ?? 0) ** 2 + (alpha * beta) ** 2 / pivot;
    if (leastSigma && !isFirst) upperBounds.push(Math.abs(beta * zeta) / Math.sqrt(shift - beta ** 2));

    scaleThenAdd(load, -beta, transposeTimes(constraints, q));
    const v = options.solveM(load);
    alpha = Math.sqrt(dot(v, load));
    if (!(alpha > 0)) return result(false);
    for (const vector of [v, load]) scale(vector, 1 / alpha);
    pivot = alpha ** 2 + (isFirst ? 0 : beta ** 2) - shift;
    zeta *= -beta / alpha;
    addScaled(u, zeta, v);
    squares.push(zeta ** 2);
    options.onStep?.(u);
    if (squares.length > delay) lowerBounds.push(sizeOf(squares.slice(-delay)));
    if (lowerBounds.at(-1)! <= tolerance * sizeOf(squares)) return result(true);
    const last = q;
    q = times(constraints, v).map((value, i) => value / metric[i] - alpha * last[i]);
  }
  return result(false);
}
