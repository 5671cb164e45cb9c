// The unbiased predictive risk estimator (Vatankhah, Renaut and Ardestani 2017): minimizes Σ ((1 − fᵢ)·cᵢ)² + 2 Σ fᵢ
// over α, with filter factors fᵢ = σᵢ²/(σᵢ² + α²) and cᵢ the weighted data along each left singular vector.
import type { Spectrum } from '../linalg/spectrum';
import { minimumOf, type ParameterChoice } from './rule';

/** The paper's value: the fraction of a projected spectrum that approximates the full one. */
const TRUNCATION = 0.8;

/** Without the term that does not depend on α. */
function riskOf({ sigma, coefficients }: Spectrum, kept: number, alpha: number): number {
  let risk = 0;
  for (let i = 0; i < kept; i++) {
    const filter = sigma[i] ** 2 / (sigma[i] ** 2 + alpha ** 2);
    risk += ((1 - filter) * coefficients[i]) ** 2 + 2 * filter;
  }
  return risk;
}

/** Searches between the smallest and largest singular values kept. */
export function upre(spectrum: Spectrum, kept = spectrum.sigma.length): ParameterChoice {
  return minimumOf((alpha) => riskOf(spectrum, kept, alpha), spectrum, { kept });
}

/** UPRE without the tail of the spectrum, which a projection makes falsely small. */
export function truncatedUpre(spectrum: Spectrum): ParameterChoice {
  return upre(spectrum, Math.max(1, Math.floor(TRUNCATION * spectrum.sigma.length)));
}
