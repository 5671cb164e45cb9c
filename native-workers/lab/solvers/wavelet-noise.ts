import { medianOf } from '#engine/base/statistics';
import { latticeOf } from '#engine/geometry/lattice';
import type { Points } from '#engine/geometry/points';

/** The median of |x| for a standard normal x. */
const NORMAL_MEDIAN = 0.6745;
const MIN_DETAILS = 25;

/**
 * The noise's standard deviation from the finest diagonal Haar details, after Chung and Gazzola (2024, eq. 31).
 * Undefined unless the stations lie on a grid.
 */
export function waveletNoise({ x, y }: Pick<Points, 'x' | 'y'>, values: Float64Array): number | undefined {
  const [east, north] = [latticeOf(x), latticeOf(y)];
  if (!east || !north) return undefined;
  const keyOf = (i: number, j: number) => j * (east.count + 1) + i;
  const nodes = new Map(Array.from(values, (value, at) => [keyOf(east.indices[at], north.indices[at]), value]));
  const valueAt = (i: number, j: number) => nodes.get(keyOf(i, j)) ?? NaN;
  const details = values
    .map((value, at) => {
      const [i, j] = [east.indices[at], north.indices[at]];
      return Math.abs(value - valueAt(i + 1, j) - valueAt(i, j + 1) + valueAt(i + 1, j + 1)) / 2;
    })
    .filter((detail) => !Number.isNaN(detail));
  return details.length < MIN_DETAILS ? undefined : medianOf(details) / NORMAL_MEDIAN;
}
