// Depth weighting, w = z^−β·√V, which offsets the decay of sensitivity with distance z below the sensor. V is the
// cell's relative volume.
import { cellDepths, relativeVolumes, type Domain } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';

/** β, as in Vatankhah, Renaut and Ardestani (2017). */
export const DEPTH_EXPONENT = 0.8;

/** A wide, thin cell's field stops growing once it is nearer than about half its width. */
export function depthsBelowSensor(domain: Domain, sensorHeight: number): Float64Array {
  const least = Math.min(...domain.mesh.dx, ...domain.mesh.dy) / 2;
  const depths = new Float64Array(cellDepths(domain));
  for (let cell = 0; cell < depths.length; cell++) depths[cell] = Math.max(least, depths[cell] + sensorHeight);
  return depths;
}

/** range^−exponent, in place. The root of the volume keeps false layers from forming where cells change size. */
export function toWeights(domain: Domain, ranges: Float64Array, exponent: number): Float64Array {
  const volumes = relativeVolumes(domain);
  // Most ranges repeat those of the column before.
  const [known, powers] = [0, 1].map(() => new Float64Array(domain.mesh.dz.length).fill(NaN));
  for (let column = 0, cell = 0; column < domain.topLayers.length; column++) {
    for (let k = 0; cell < domain.columnStarts[column + 1]; k++, cell++) {
      if (ranges[cell] !== known[k]) powers[k] = Math.exp(-exponent * Math.log((known[k] = ranges[cell])));
      ranges[cell] = powers[k] * Math.sqrt(volumes[cell]);
    }
  }
  return ranges;
}

/** The prior variances 1/w², scaled so that the smallest is 1. They favour no depth and no size of cell. */
export function variancesOfWeights(weights: Float64Array): Float32Array {
  const greatest = peakOf(weights);
  const variances = new Float32Array(weights.length);
  for (let cell = 0; cell < weights.length; cell++) variances[cell] = (greatest / weights[cell]) ** 2;
  return variances;
}
