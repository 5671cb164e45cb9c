import type { Range } from '#engine/geometry/points';
import { UNBOUNDED } from '#engine/numerics/linalg/bounded-least-norm';
import type { Problem } from '#engine/problem/problem';

export interface CellLimits {
  readonly lower: Float32Array;
  readonly upper: Float32Array;
}

/** A 32-bit number at or just above the value, so that rounding never carries a cell past its bound. */
function roundedUp(value: number): number {
  const nearest = Math.fround(value);
  return nearest >= value ? nearest : Math.fround(nearest + Math.abs(nearest) * 2 ** -23);
}

/** Each cell's bounds. `range`, as of the rock units, replaces infinite bounds, or with `narrows` tightens any. */
export function setCellLimits(
  { lower, upper }: CellLimits,
  problem: Problem,
  range?: Range,
  { narrows = false } = {},
): void {
  const { bounds, cellBounds, known } = problem;
  const implied = [Math.max(-UNBOUNDED, range?.[0] ?? -Infinity), Math.min(UNBOUNDED, range?.[1] ?? Infinity)];
  const differing = (cellBounds ?? known) ? lower.length : 1;
  for (let cell = 0; cell < differing; cell++) {
    const low = cellBounds ? cellBounds.lower[cell] : bounds[0];
    const high = cellBounds ? cellBounds.upper[cell] : bounds[1];
    const least = narrows || low === -Infinity ? implied[0] : low;
    const most = narrows || high === Infinity ? implied[1] : high;
    lower[cell] = roundedUp(Math.max(low, Math.min(high, least)));
    upper[cell] = -roundedUp(-Math.min(high, Math.max(low, most)));
    if (lower[cell] > upper[cell]) lower[cell] = upper[cell] = Math.max(low, Math.min(high, least));
    if (known && !Number.isNaN(known[cell])) lower[cell] = upper[cell] = known[cell];
  }
  lower.fill(lower[0], differing);
  upper.fill(upper[0], differing);
}
