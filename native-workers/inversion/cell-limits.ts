import { UNBOUNDED } from '../linalg/bounded-least-norm';
import { withHost } from '../regularization/rock-types';
import type { Problem } from './problem';
import type { Settings } from './settings';

export interface CellLimits {
  readonly lower: Float32Array;
  readonly upper: Float32Array;
}

/** A 32-bit number at or just above the value, so that rounding never carries a cell past its bound. */
function roundedUp(value: number): number {
  const nearest = Math.fround(value);
  return nearest >= value ? nearest : Math.fround(nearest + Math.abs(nearest) * 2 ** -23);
}

/** Each cell's bounds. They narrow to the range of any rock types, as far as they allow. */
export function setCellLimits({ lower, upper }: CellLimits, problem: Problem, rockTypes: Settings['rockTypes']): void {
  const { bounds, cellBounds, known } = problem;
  const implied = rockTypes ? withHost(rockTypes) : [-UNBOUNDED, UNBOUNDED];
  const [least, most] = [implied[0], implied[implied.length - 1]];
  for (let cell = 0; cell < lower.length; cell++) {
    const low = cellBounds ? cellBounds.lower[cell] : bounds[0];
    const high = cellBounds ? cellBounds.upper[cell] : bounds[1];
    lower[cell] = roundedUp(Math.max(low, Math.min(high, least)));
    upper[cell] = -roundedUp(-Math.min(high, Math.max(low, most)));
    if (lower[cell] > upper[cell]) lower[cell] = upper[cell] = Math.max(low, Math.min(high, least));
    if (known && !Number.isNaN(known[cell])) lower[cell] = upper[cell] = known[cell];
  }
}
