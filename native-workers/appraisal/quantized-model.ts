// The many models of an appraisal are kept in 8 bits: 127 is exactly zero, 0 and 254 are ∓`peak`, and 255 is air.
import { peakOf } from '#engine/numerics/linalg/vectors';

export interface QuantizedModel {
  readonly peak: number;
  readonly levels: Uint8Array;
}

export function quantized(values: Float32Array): QuantizedModel {
  const peak = peakOf(values) || 1;
  const levels = new Uint8Array(values.length);
  for (let cell = 0; cell < values.length; cell++)
    levels[cell] = Number.isNaN(values[cell]) ? 255 : 127.5 + (127 * values[cell]) / peak;
  return { peak, levels };
}
