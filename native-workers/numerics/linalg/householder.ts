// Householder's reduction of [b | A] to bidiagonal form (Plešinger 2006, §3.1 and 3.2): the dense reference.
import { combine, unitVector } from './basis';
import type { Bidiagonal } from './golub-kahan';
import type { Operator } from './operator';
import { rowsOf } from './operator-algebra';
import { addScaled, dot, norm, scale } from './vectors';

/** The w for which I − w wᵀ takes x to head·e₁. */
function reflectorOf(x: Float64Array) {
  const w = x.slice();
  const head = x[0] > 0 ? -norm(x) : norm(x);
  w[0] -= head;
  if (head !== 0) scale(w, 1 / Math.sqrt(-head * w[0]));
  return { w, head };
}

const reflect = (x: Float64Array, w: Float64Array) => addScaled(x, -dot(x, w), w);

/** L of A = LQ, which has the same left singular vectors and values, and is square. */
function lowerFactor(rows: Float64Array[]): Float64Array[] {
  rows.forEach((row, i) => {
    const { w } = reflectorOf(row.subarray(i));
    for (const other of rows.slice(i)) reflect(other.subarray(i), w);
  });
  return rows.map((row) => row.slice(0, rows.length));
}

/** Stops at the core problem: at the first entry below `precision` times the first. */
export function householder(operator: Operator, b: Float64Array, steps: number, precision = 1e-6): Bidiagonal {
  const isWorthLq = operator.columns > 2 * operator.rows && 3 * steps > operator.rows;
  const rows = isWorthLq ? lowerFactor(rowsOf(operator)) : rowsOf(operator);
  const entries: number[] = [];
  const reflectors: Float64Array[] = [];
  const basis: Float64Array[] = [];
  const isRounding = (entry: number) => !(Math.abs(entry) > precision * (entries[0] ?? 0));

  // Entries are reported as positive, so each basis vector takes the product of the signs before it.
  for (let k = 0, column = b, sign = 1; ; k++) {
    const left = k < rows.length ? reflectorOf(column) : { w: column, head: 0 };
    if (k > 0) entries.push(Math.abs(left.head));
    if (k > 0 && isRounding(left.head)) break;
    reflectors.push(left.w);
    sign *= Math.sign(left.head);
    const u = unitVector(rows.length, k);
    for (let i = k; i >= 0; i--) reflect(u.subarray(i), reflectors[i]);
    scale(u, sign);
    basis.push(u);
    if (k === Math.min(steps, rows[0].length)) break;

    const corner = rows.slice(k).map((row) => row.subarray(k));
    const mixed = combine(corner, left.w);
    corner.forEach((row, i) => addScaled(row, -left.w[i], mixed));
    const right = reflectorOf(corner[0]);
    if (isRounding(right.head)) break;
    entries.push(Math.abs(right.head));
    sign *= Math.sign(right.head);
    for (const row of corner) reflect(row, right.w);
    column = Float64Array.from(corner.slice(1), (row) => row[0]);
  }
  return { entries, length: norm(b), basis };
}
