// Ranges from the profile of the misfit: how far one unknown can move, with all the others free to follow, before the
// objective rises by the 95% point of χ². Unlike a standard deviation, that follows a curved or one-sided trade-off.
import { meanOf } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import { spanOf, type Points, type Range } from '#engine/geometry/points';
import { appraiseFit, jacobianOf } from '#engine/numerics/linalg/gauss-newton';
import { dot, peakOf } from '#engine/numerics/linalg/vectors';
import { bestContrast } from './contrast';
import { bodyAt, limitsOf, placeOf, refined, residualsOf, type Fit, type Model, type Unknown } from './search';

/** In standard deviations. */
export const RANGE_REACH = 1.96;
/** A body's surroundings are where its field is over this share of its peak. */
export const FOOTPRINT = 0.1;
const [MAX_TRIALS, STEPS_PER_TRIAL] = [9, 12];
/** The most that a logarithm or an angle in radians moves from one trial to the next. */
const LONGEST_STRIDE = 0.8;
const LEAST_BLOCKS = 12;

/** The linearized standard deviation of any function of the unknowns. */
export function deviationsAt(model: Model, { point }: Fit) {
  const residuals = residualsOf(model, point);
  const { deviationOf } = appraiseFit(jacobianOf(residuals, point), residuals(point));
  return (of: (at: Float64Array) => number) =>
    deviationOf(
      Float64Array.from(
        jacobianOf((at) => Float64Array.of(of(at)), point),
        ([slope]) => slope,
      ),
    );
}

/** `within` are the fits that were met on the way and are within the range. */
export function profileOf(model: Model, best: Fit, name: Unknown, deviation: number) {
  const place = placeOf(name);
  const [low, high] = limitsOf(model)[place];
  const within: Fit[] = [];
  const ends = [-1, 1].map((way) => {
    const room = Math.max(
      0,
      Math.min(way < 0 ? best.point[place] - low : high - best.point[place], name === 'dip' ? Math.PI / 2 : Infinity),
    );
    let inside = { shift: 0, reach: 0, point: best.point, slope: best.point.map((_, i) => way * Number(i === place)) };
    let outside: { shift: number; reach: number } | undefined;
    let shift = Math.min(room, LONGEST_STRIDE / 2, RANGE_REACH * deviation);
    for (let trial = 0; trial < MAX_TRIALS && shift > inside.shift; trial++) {
      const start = inside.point.map((value, i) => value + inside.slope[i] * (shift - inside.shift));
      const fit = refined(model, start, STEPS_PER_TRIAL, [place]);
      // The root of the rise is nearly linear in the shift.
      const reach = Math.sqrt(Math.max(0, fit.chiSquared - best.chiSquared));
      if (reach < 1.05 * RANGE_REACH) within.push(fit);
      if (Math.abs(reach - RANGE_REACH) < 0.15) return Math.min(room, (shift * RANGE_REACH) / reach);
      if (reach > RANGE_REACH) outside = { shift, reach };
      else {
        const slope = fit.point.map((value, i) => (value - inside.point[i]) / (shift - inside.shift));
        inside = { shift, reach, point: fit.point, slope };
      }
      shift = outside
        ? inside.shift +
          (outside.shift - inside.shift) * Math.max(0.3, (RANGE_REACH - inside.reach) / (outside.reach - inside.reach))
        : Math.min(room, shift + LONGEST_STRIDE, shift * Math.min(3, RANGE_REACH / reach));
    }
    return outside?.shift ?? room;
  });
  return { range: [best.point[place] - ends[0], best.point[place] + ends[1]] as Range, within };
}

/**
 * The variance that residuals have in effect. Where neighbours share their misfit, as they do over other geology, sums
 * over compact blocks vary more than those of noise would, and fewer readings are independent.
 */
export function effectiveVariance({ x, y, z }: Points, residuals: Float64Array): number {
  const white = dot(residuals, residuals) / residuals.length;
  let [blocks, variance] = [[[...x.keys()]], white];
  while (blocks[0].length >= 4) {
    blocks = blocks.flatMap((rows) => {
      const spans = [x, y, z].map((axis) => spanOf(rows.map((row) => axis[row])));
      const axis = [x, y, z][spans.indexOf(Math.max(...spans))];
      const sorted = rows.toSorted((a, b) => axis[a] - axis[b]);
      return [sorted.slice(0, rows.length >> 1), sorted.slice(rows.length >> 1)];
    });
    const own = meanOf(blocks.map((rows) => rows.length * meanOf(rows.map((row) => residuals[row])) ** 2));
    if (blocks.length >= LEAST_BLOCKS && own > white * (1 + 3 * Math.sqrt(2 / blocks.length)))
      variance = Math.max(variance, own);
  }
  return variance;
}

/**
 * The variance that stands for a wrong shape. The misfit that neighbours share over the body is only what the fit could
 * not absorb. It is taken to have absorbed as much again, spread over its unknowns.
 */
export function varianceOfShape(model: Model, { point }: Fit): number {
  const stations = model.anomaly;
  const { residuals, field } = bestContrast(bodyAt(model, point), stations, model.rock);
  const own = field();
  const least = FOOTPRINT * peakOf(own);
  const rows = [...own.keys()].filter((row) => Math.abs(own[row]) >= least);
  const neighbours = new Neighbours(stations.x, stations.y);
  const products = Float64Array.from(rows, (row) => {
    const next = neighbours.nearest(stations.x[row], stations.y[row], 2).find((other) => other !== row)!;
    return residuals[row] * residuals[next];
  });
  // Less two standard deviations of the sum that noise would give, in which a pair may count twice.
  const shared = products.reduce((sum, product) => sum + product, 0) - 2 * Math.sqrt(2 * dot(products, products));
  return Math.max(0, shared) / (point.length + 1);
}
