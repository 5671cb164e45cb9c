import type { Spectrum } from '#engine/numerics/linalg/spectrum';
import { dot } from '#engine/numerics/linalg/vectors';

export interface DampedFit {
  readonly alpha: number;
  readonly squaredMisfit: number;
  /** T, the sum of the filter factors: how many parameters the fit has in effect. */
  readonly parameters: number;
}

const DECADES = 7;
const FITS_PER_DECADE = 30;

/** Tikhonov fits to `data`, from one that is damped to almost nothing down to one that is hardly damped. */
export function dampedFits({ sigma, coefficients }: Spectrum, data: Float64Array): DampedFit[] {
  const unreachable = Math.max(0, dot(data, data) - dot(coefficients, coefficients));
  return Array.from({ length: DECADES * FITS_PER_DECADE }, (_, place) => {
    const alpha = 10 * (sigma[0] ?? 1) * 10 ** (-place / FITS_PER_DECADE);
    let [squaredMisfit, parameters] = [unreachable, 0];
    for (let i = 0; i < sigma.length; i++) {
      const factor = sigma[i] ** 2 / (sigma[i] ** 2 + alpha ** 2);
      squaredMisfit += ((1 - factor) * coefficients[i]) ** 2;
      parameters += factor;
    }
    return { alpha, squaredMisfit, parameters };
  });
}
