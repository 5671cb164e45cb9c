import { variancesOfWeights } from '#engine/forward/depth-weight';
import { meanDepthOf, relativeVolumes, toRockCells, toWholeMesh, type Domain } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { blurInPlan } from '../blur';
import type { Prior } from '../prior';
import type { GroundEstimate } from './history-network';

/** The least standard deviation, as a share of the peak, so that any cell can still fit the data. */
const LEAST_DEVIATION = 0.03;
/** An error's horizontal correlation length, over the mean depth: among bodies, and in other ground. */
const [IN_BODIES, IN_LAYERS] = [0.5, 1.5];
/** Its nugget, and the most that counts, in standard deviations. */
const [NUGGET, MOST_ERROR] = [0.15, 3];
/** The network's least share of the mean at the usual breadth. It errs more on broader or finer meshes, which it seldom met. */
const LEAST_SHARE = 0.2;

/**
 * The network does not see drill holes. Its error at the measured cells, in its own standard deviations, is carried
 * sideways to the cells around them by normalized convolution, as simple kriging would.
 */
export function conditioned(
  pool: Pool,
  domain: Domain,
  estimate: GroundEstimate,
  measured: Float64Array,
): GroundEstimate {
  const { mean, deviation } = estimate;
  const floor = LEAST_DEVIATION * peakOf(mean);
  const isMeasured = mean.map((_, cell) => Number(!Number.isNaN(measured[cell])));
  const errors = mean.map((value, cell) => {
    const error = (measured[cell] - value) / (deviation[cell] + floor) || 0;
    return Math.max(-MOST_ERROR, Math.min(MOST_ERROR, error));
  });
  const correlation = IN_LAYERS + estimate.probabilities.bodies * (IN_BODIES - IN_LAYERS);
  const across = Math.max(correlation * meanDepthOf(domain, mean), Math.min(...domain.mesh.dx, ...domain.mesh.dy));
  const spread = (values: Float32Array) => {
    const whole = toWholeMesh(domain, values, new Float32Array(cellCount(domain.mesh))).map((value) => value || 0);
    blurInPlan(pool, domain.mesh, whole, across);
    return toRockCells(domain, whole);
  };
  const [sums, shares] = [spread(errors), spread(isMeasured)];
  // The share that a lone hole has in its own cells.
  const least = shares.reduce((lone, share, cell) => (isMeasured[cell] ? Math.min(lone, share) : lone), 1);
  return {
    ...estimate,
    mean: mean.map((value, cell) => value + ((deviation[cell] + floor) * sums[cell]) / (shares[cell] + NUGGET * least)),
  };
}

/**
 * The history network's estimate, in one iteration. With `other`, that prior runs first, and the two are mixed in its
 * last iteration. It moves the mean by no more than the network's predicted error, so it sharpens the estimate where the
 * two agree, and counts for little where they do not.
 */
export function groundPrior(
  domain: Domain,
  { mean, deviation, breadth }: GroundEstimate,
  weights: Float64Array,
  other?: { readonly prior: Prior; readonly weight: number },
): Prior {
  const shareOf = (centre: Float32Array) => {
    let [apart, allowed] = [0, 0];
    relativeVolumes(domain).forEach((volume, cell) => {
      apart += volume * (centre[cell] - mean[cell]) ** 2;
      allowed += volume * deviation[cell] ** 2;
    });
    return other!.weight * Math.min(1 - LEAST_SHARE / breadth ** 1.5, Math.sqrt((breadth * allowed) / apart) || 0);
  };
  return {
    arrays: other?.prior.arrays ?? {},
    expect(iteration, model, out) {
      const progress = other?.prior.expect(iteration, model, out) ?? 1;
      if (progress < 1) return progress;
      const { centre, variance } = out;
      const [share, floor] = [other ? shareOf(centre) : 0, (LEAST_DEVIATION * peakOf(mean)) ** 2];
      variancesOfWeights(weights).forEach((neutral, cell) => {
        const apart = centre[cell] - mean[cell];
        const own = (deviation[cell] ** 2 + floor + share * apart ** 2) * neutral;
        variance[cell] = own + share * (variance[cell] - own);
        centre[cell] = mean[cell] + share * apart;
      });
      return 1;
    },
  };
}
