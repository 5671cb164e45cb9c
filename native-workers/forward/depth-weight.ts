// Depth weighting, w = z^−β·√V, which offsets the decay of sensitivity with distance z below the sensor. V is the
// cell's relative volume.
import { cellDepths, relativeVolumes, type Domain } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';

/** β, as in Vatankhah, Renaut and Ardestani (2017). */
export const DEPTH_EXPONENT = 0.8;

/** A wide, thin cell's field stops growing once it is nearer than about half its width. */
export function depthsBelowSensor(domain: Domain, sensorHeight: number): Float64Array {
  const least = Math.min(...domain.mesh.dx, ...domain.mesh.dy) / 2;
  return new Float64Array(cellDepths(domain)).map((depth) => Math.max(least, depth + sensorHeight));
}

/** range^−exponent, in place. The root of the volume keeps false layers from forming where cells change size. */
export function toWeights(domain: Domain, ranges: Float64Array, exponent: number): Float64Array {
  const volumes = relativeVolumes(domain);
  for (let cell = 0; cell < ranges.length; cell++) {
    ranges[cell] = Math.exp(-exponent * Math.log(ranges[cell])) * Math.sqrt(volumes[cell]);
  }
  return ranges;
}

/** The prior variances 1/w², scaled so that the smallest is 1. They favour no depth and no size of cell. */
export function variancesOfWeights(weights: Float64Array): Float32Array {
  const greatest = peakOf(weights);
  return new Float32Array(weights.length).map((_, cell) => (greatest / weights[cell]) ** 2);
}
