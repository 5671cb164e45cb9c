import type { Domain } from '../geometry/domain';
import { cellDepths, relativeVolumes } from './cell-measures';

const DEPTH_EXPONENT = 0.8;

/** z^−0.8, with z from the sensor. The root of the volume keeps false layers from forming where cells change size. */
export function depthWeights(domain: Domain, sensorHeight: number): Float64Array {
  const volumes = relativeVolumes(domain);
  const weights = new Float64Array(cellDepths(domain));
  for (let cell = 0; cell < weights.length; cell++) {
    weights[cell] = Math.exp(-DEPTH_EXPONENT * Math.log(weights[cell] + sensorHeight)) * Math.sqrt(volumes[cell]);
  }
  return weights;
}
