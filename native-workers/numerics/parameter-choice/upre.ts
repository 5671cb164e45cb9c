import type { Spectrum } from '../linalg/spectrum';
import { minimumOf, type ParameterChoice } from './rule';

/** The share of a projected spectrum that follows the full one (Vatankhah, Renaut and Ardestani 2017). */
const TRUNCATION = 0.8;

/** The unbiased predictive risk estimator, less the part that does not depend on α. */
function riskOf({ sigma, coefficients }: Spectrum, kept: number, alpha: number): number {
  let risk = 0;
  for (let i = 0; i < kept; i++) {
    const filter = sigma[i] ** 2 / (sigma[i] ** 2 + alpha ** 2);
    risk += ((1 - filter) * coefficients[i]) ** 2 + 2 * filter;
  }
  return risk;
}

/** The minimum of the unbiased predictive risk estimator, between the least and greatest singular value kept. */
export function upre(spectrum: Spectrum, kept = spectrum.sigma.length): ParameterChoice {
  return minimumOf((alpha) => riskOf(spectrum, kept, alpha), spectrum, { kept });
}

/** UPRE without the tail of the spectrum, which a projection makes falsely small. */
export function truncatedUpre(spectrum: Spectrum): ParameterChoice {
  return upre(spectrum, Math.max(1, Math.floor(TRUNCATION * spectrum.sigma.length)));
}
