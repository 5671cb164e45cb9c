// min ‖A x − b‖² + α²‖x‖² subject to lower ≤ x ≤ upper and C·x = values, by the primal–dual interior-point method of
// Pajić (2007, Algorithm 9) with a quadratic term. Each finite bound has a slack s and a Lagrange multiplier λ, and
// each step aims at s·λ = μ. Its Newton system is solved in the data space, with the equalities eliminated exactly.
import { cg, solve } from '../iterative';
import { equalityFactor, type Equalities } from './equalities';
import type { Operator } from './operator';
import { residualOf, sparseOperator, symmetricOperator, times, transposeTimes } from './operator-algebra';
import { addScaled, dot, multiply, norm } from './vectors';

export interface InteriorPointOptions {
  readonly alpha: number;
  /** They may be infinite, or equal. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The typical size of an entry of x, used as the width of a range that is open on one side. */
  readonly typical: number;
  readonly equalities?: Equalities;
  /** On the duality gap, relative to the objective. */
  readonly tolerance?: number;
}

/** The start lies this fraction of its range inside each bound. */
const INSET = 0.05;
/** μ, as a fraction of the mean s·λ. */
const CENTRING = 0.1;
/** The fraction of the way to the boundary that one step may go. */
const TO_BOUNDARY = 0.995;
const MAX_STEPS = 80;
const MAX_INNER_STEPS = 1000;

/** The finite bounds of the cells that are not fixed. The slack of each is sign·(x − bound). */
function finiteBoundsOf({ lower, upper }: InteriorPointOptions) {
  const all = new Int32Array(2 * lower.length).map((_, i) => i);
  const sides = all.filter((i) => lower[i >> 1] < upper[i >> 1] && Number.isFinite((i & 1 ? upper : lower)[i >> 1]));
  return { cells: sides.map((i) => i >> 1), signs: Int8Array.from(sides, (i) => (i & 1 ? -1 : 1)) };
}

/** It does not converge if the bounds and the equalities are infeasible. */
export function interiorPoint(operator: Operator, b: Float64Array, options: InteriorPointOptions) {
  const { alpha, lower, upper, typical, tolerance = 1e-6 } = options;
  const { rows, values } = options.equalities ?? { rows: [], values: new Float64Array() };
  const constraints = sparseOperator(rows, lower.length);
  const x = lower.map((low, i) => {
    const inset = INSET * (Number.isFinite(upper[i] - low) ? upper[i] - low : typical);
    return Math.min(upper[i] - inset, Math.max(low + inset, 0));
  });
  const { cells, signs } = finiteBoundsOf(options);
  const slacks = Float64Array.from(cells, (cell, k) => (signs[k] > 0 ? x[cell] - lower[cell] : upper[cell] - x[cell]));
  const firstSlope = transposeTimes(operator, residualOf(operator, b, x));
  const firstGap = slacks.reduce((sum, slack, k) => sum + slack * Math.abs(firstSlope[cells[k]]), 1);
  const multipliers = slacks.map((slack) => firstGap / slacks.length / slack);
  /** The estimate of Ax − b at the solution. */
  const dual = new Float64Array(b.length);
  const [variances, multiplierSteps, scratch] = [x.slice(), multipliers.slice(), x.slice()];

  // `infeasibility` is relative to that at the start.
  for (let steps = 0, infeasibility = 1; ; steps++) {
    const gap = dot(slacks, multipliers);
    const objective = (dot(dual, dual) + alpha ** 2 * dot(x, x)) / 2 + 1;
    const converged = gap <= tolerance * objective && infeasibility <= 1e-8;
    if (converged || steps === MAX_STEPS) return { x, steps, converged };
    const mu = (CENTRING * gap) / slacks.length;

    const move = transposeTimes(operator, dual).map((slope, i) => -slope - alpha ** 2 * x[i]);
    variances.fill(alpha ** 2);
    for (let k = 0; k < cells.length; k++) {
      move[cells[k]] += (signs[k] * mu) / slacks[k];
      variances[cells[k]] += multipliers[k] / slacks[k];
    }
    for (let i = 0; i < x.length; i++) variances[i] = lower[i] < upper[i] ? 1 / variances[i] : 0;
    const factor = equalityFactor(rows, variances, 1e-14);
    /** In place: the step in x for a right-hand side, such that C·x changes by `shift`. */
    const constrainedStep = (load: Float64Array, shift: Float64Array = values.map(() => 0)) => {
      multiply(load, variances, load);
      if (rows.length === 0) return load;
      constraints.applyTranspose(factor.solve(residualOf(constraints, shift, load)), scratch);
      for (let i = 0; i < load.length; i++) load[i] += variances[i] * scratch[i];
      return load;
    };
    constrainedStep(move, residualOf(constraints, values, x));

    const system = symmetricOperator(b.length, (y, out) => {
      operator.apply(constrainedStep(transposeTimes(operator, y)), out);
      addScaled(out, 1, y);
    });
    const reached = times(
      operator,
      move.map((value, i) => value + x[i]),
    );
    const wanted = reached.map((value, i) => value - b[i] - dual[i]);
    // An error here acts as one in b, so it need only be small beside the gap.
    const noise = Math.max(0.01 * Math.sqrt(Math.min(gap, objective)), 1e-7 * norm(wanted));
    const change = solve(cg, system, wanted, { noise, maxSteps: MAX_INNER_STEPS }).x;
    addScaled(move, -1, constrainedStep(transposeTimes(operator, change)));
    if (!Number.isFinite(norm(move))) return { x, steps, converged: false };

    let length = 1;
    for (let k = 0; k < cells.length; k++) {
      const slackChange = signs[k] * move[cells[k]];
      multiplierSteps[k] = (mu - multipliers[k] * (slacks[k] + slackChange)) / slacks[k];
      if (slackChange < 0) length = Math.min(length, (-TO_BOUNDARY * slacks[k]) / slackChange);
      if (multiplierSteps[k] < 0) length = Math.min(length, (-TO_BOUNDARY * multipliers[k]) / multiplierSteps[k]);
    }
    for (let k = 0; k < cells.length; k++) slacks[k] += length * signs[k] * move[cells[k]];
    addScaled(multipliers, length, multiplierSteps);
    addScaled(x, length, move);
    addScaled(dual, 1, change);
    infeasibility *= 1 - length;
  }
}
