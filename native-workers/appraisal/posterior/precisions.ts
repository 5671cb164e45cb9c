// In the model of Buser and Chung (2025) the noise is N(0, I/λ) and the prior N(0, Q/δ), so Tikhonov's α² is δ/λ.
import type { Random } from '#engine/base/random';

export interface Precisions {
  /** λ, which is 1 if the stated errors are right. */
  readonly noise: number;
  /** δ. */
  readonly prior: number;
}

export interface Draw extends Precisions {
  /** Less the prior's mean. */
  readonly model: Float64Array;
}

/**
 * Both have a Gamma(1, 10⁻⁴) hyperprior. δ's is in units of its initial estimate, so the property's unit does not
 * matter.
 */
export const HYPER_RATE = 1e-4;

/** Marsaglia and Tsang's method, for a shape of at least 1. */
export function gammaDraw(random: Random, shape: number, rate: number): number {
  const d = shape - 1 / 3;
  for (;;) {
    const x = random.normal();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return (d * v) / rate;
  }
}
