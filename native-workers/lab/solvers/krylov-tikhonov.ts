// Krylov–Tikhonov methods (Gazzola, Novati and Russo, 2015, §4 and 6):
//
//   minimize ‖A·x − b‖² + α²‖L·x‖² over x in a Krylov subspace,
//
// which Golub–Kahan, Arnoldi or nonsymmetric Lanczos builds.
import { hybrid, regularizedIn, type HybridOptions, type Regularized } from '#engine/numerics/hybrid/hybrid';
import { arnoldi } from '#engine/numerics/linalg/arnoldi';
import { Bidiagonalization } from '#engine/numerics/linalg/bidiagonalization';
import { nonsymmetricLanczos } from '#engine/numerics/linalg/lanczos';
import type { Operator } from '#engine/numerics/linalg/operator';
import { residualOf, scaleRows, times } from '#engine/numerics/linalg/operator-algebra';
import { Subspace } from '#engine/numerics/linalg/subspace';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';

type Process = (operator: Operator, b: Float64Array) => Iterator<{ v: Float64Array; product?: Float64Array }, void>;

function* bidiagonal(operator: Operator, b: Float64Array) {
  const process = new Bidiagonalization(operator, b, { bothSides: true, precision: 1e-13 });
  while (process.grow()) yield { v: process.v };
}

/** All but the first need a square operator. Those that are range-restricted start from A·b. */
const PROCESSES = {
  gkb: bidiagonal,
  arnoldi,
  'rr-arnoldi': (operator, b) => arnoldi(operator, times(operator, b)),
  lanczos: nonsymmetricLanczos,
  'rr-lanczos': (operator, b) => nonsymmetricLanczos(operator, times(operator, b)),
} satisfies Record<string, Process>;

export type KrylovProcess = keyof typeof PROCESSES;

export interface KrylovTikhonovOptions extends HybridOptions {
  readonly process: KrylovProcess;
  /** L of the penalty ‖Lx‖. Default: the identity. */
  readonly penalty?: Operator;
  /** An earlier solution. The subspace holds it, and grows from its residual. */
  readonly start?: Float64Array;
}

export function krylovTikhonov(
  operator: Operator,
  b: Float64Array,
  options: KrylovTikhonovOptions,
): Regularized | undefined {
  const { penalty, start } = options;
  const process: ReturnType<Process> = PROCESSES[options.process](operator, start ? residualOf(operator, b, start) : b);
  const subspace = new Subspace(operator, b);
  const penalized: Float64Array[] = [];
  const add = (v: Float64Array, product?: Float64Array) =>
    subspace.add(v.slice(), product) && penalized.push(penalty ? times(penalty, v) : v.slice()) > 0;
  if (start) add(start);
  const chosen = hybrid(
    {
      rows: operator.rows,
      steps: () => subspace.size,
      grow() {
        const { done, value } = process.next();
        return !done && add(value.v, value.product);
      },
      project: (steps) => subspace.project(steps, penalized),
    },
    options,
  );
  return chosen && regularizedIn(subspace, chosen);
}

const MAX_RESTARTS = 10;
/** A difference below this share of the greatest counts as flat. */
const TV_SMOOTHING = 0.01;
const CONVERGED_CHANGE = 0.01;

/** Weights each row of the penalty by the last solution, so that its squared length approaches Σ|Lx|, and restarts. */
export function restartedTotalVariation(
  operator: Operator,
  b: Float64Array,
  options: KrylovTikhonovOptions & { readonly penalty: Operator },
): Regularized | undefined {
  let result = krylovTikhonov(operator, b, options);
  for (let restart = 0; result && restart < MAX_RESTARTS; restart++) {
    const { x, steps } = result;
    const differences = times(options.penalty, x);
    const peak = peakOf(differences) || 1;
    const weights = differences.map((difference) => ((difference / peak) ** 2 + TV_SMOOTHING ** 2) ** -0.25);
    const next = krylovTikhonov(operator, b, { ...options, penalty: scaleRows(options.penalty, weights), start: x });
    if (!next) break;
    result = { ...next, steps: steps + next.steps };
    if (norm(next.x.map((value, i) => value - x[i])) < CONVERGED_CHANGE * norm(x)) break;
  }
  return result;
}
