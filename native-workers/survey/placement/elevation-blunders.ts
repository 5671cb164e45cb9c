// A mistyped elevation would put a spike or a pit in the ground surface, and the inversion would use it.
import { medianOf } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import { spanOf, type Points } from '#engine/geometry/points';

const NEIGHBOURS = 8;
/** In metres. A smaller step does little harm, and may be a building or a pit. */
const MIN_STEP = 30;
/** A blunder is this many times the relief among its neighbours. */
const RELIEF_RATIO = 5;

/** The stations that stand alone above or below all those around them, by more than a slope of 45° allows. */
export function elevationBlunders({ x, y, z }: Points): number[] {
  if (z.length <= 2 * NEIGHBOURS || !(spanOf(z) > MIN_STEP)) return [];
  const tree = new Neighbours(x, y);
  return Array.from(z.keys()).filter((i) => {
    const near = tree.nearest(x[i], y[i], NEIGHBOURS, i);
    const heights = Float64Array.from(near, (j) => z[j]).sort();
    // Without the highest and the lowest, which may be blunders too.
    const relief = heights[NEIGHBOURS - 2] - heights[1];
    const middle = near[NEIGHBOURS / 2];
    const run = Math.hypot(x[middle] - x[i], y[middle] - y[i]);
    return Math.abs(z[i] - medianOf(heights)) > Math.max(MIN_STEP, run, RELIEF_RATIO * relief);
  });
}
