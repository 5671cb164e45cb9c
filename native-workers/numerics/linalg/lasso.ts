// The lasso, min ½‖b − A x‖² + ‖x‖₁, by the active-set method of Lawson and Hanson (1974). The sign of each entry of x
// is fixed when its column enters the active set.
import { CholeskyFactor } from './cholesky';
import { addScaled, dot } from './vectors';

/** A column enters if its correlation with the residual passes 1 by this much. */
const SLACK = 0.05;
/** Columns that enter between two passes over the whole matrix. */
const BATCH = 8;
const MAX_PASSES = 150;

/** With a `sign`, every x has that sign or is zero. `cost` is the value of the function above. */
export function lasso(columns: readonly Float64Array[], b: Float64Array, sign = 0) {
  const [x, signs, residual] = [new Float64Array(columns.length), new Int8Array(columns.length), b.slice()];
  const projections = columns.map((column) => dot(column, b));
  const active: number[] = [];
  const factor = new CholeskyFactor([]);

  /** Moves toward the minimum over the active columns, and drops each one whose x reaches zero on the way. */
  function descend(): void {
    for (;;) {
      const target = factor.solve(Float64Array.from(active, (j) => projections[j] - signs[j]));
      let [fraction, leaving] = [1, -1];
      active.forEach((j, place) => {
        if (signs[j] * target[place] <= 0 && x[j] / (x[j] - target[place]) <= fraction)
          [fraction, leaving] = [x[j] / (x[j] - target[place]), place];
      });
      active.forEach((j, place) => (x[j] += fraction * (target[place] - x[j])));
      if (leaving < 0) return;
      const [j] = active.splice(leaving, 1);
      x[j] = signs[j] = 0;
      factor.remove(leaving);
    }
  }

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const correlations = columns.map((column, j) => (signs[j] ? 0 : dot(column, residual)));
    const strength = (j: number) => (sign ? sign * correlations[j] : Math.abs(correlations[j]));
    const entering = [...columns.keys()].filter((j) => strength(j) > 1 + SLACK);
    if (entering.length === 0) break;
    let entered = 0;
    for (const j of entering.sort((p, q) => strength(q) - strength(p))) {
      // Its neighbours, which enter first, may have fitted what it would.
      const correlation = dot(columns[j], residual) * Math.sign(correlations[j]);
      if (correlation < Math.max(1 + SLACK, strength(j) / 2)) continue;
      if (!factor.append(Float64Array.from([...active, j], (other) => dot(columns[other], columns[j])))) continue;
      active.push(j);
      signs[j] = Math.sign(correlations[j]);
      descend();
      residual.set(b);
      for (const other of active) addScaled(residual, -x[other], columns[other]);
      if (++entered === BATCH) break;
    }
    if (entered === 0) break;
  }
  return { x, cost: dot(residual, residual) / 2 + x.reduce((sum, value) => sum + Math.abs(value), 0) };
}
