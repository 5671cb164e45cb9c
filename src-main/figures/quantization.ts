// Models in 8 bits, for snapshots of iterations.
import { rangeOf, type Range } from '#engine/geometry/points';

const TOP = 254;
const AIR = 255;

export function quantize(values: Float32Array): { range: Range; levels: Uint8Array } {
  const range = rangeOf(values);
  const perUnit = TOP / (range[1] - range[0] || 1);
  const levels = new Uint8Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    levels[cell] = Number.isNaN(values[cell]) ? AIR : (values[cell] - range[0]) * perUnit + 0.5;
  }
  return { range, levels };
}

export function dequantize(levels: Uint8Array, [low, high]: Range): Float32Array {
  const values = new Float32Array(levels.length);
  for (let cell = 0; cell < levels.length; cell++) {
    values[cell] = levels[cell] === AIR ? NaN : low + (levels[cell] * (high - low)) / TOP;
  }
  return values;
}
