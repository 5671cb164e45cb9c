import type { Spectrum } from '../linalg/spectrum';

export interface ParameterChoice {
  readonly alpha: number;
  /** How many leading singular values the solution uses. */
  readonly kept: number;
}

const SEARCH_INTERVALS = 400;
const CHART_INTERVALS = 60;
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

/** The risk at values of α that fall evenly in the logarithm from the greatest singular value to the least kept. */
export function riskCurve(spectrum: Spectrum, kept: number, intervals = CHART_INTERVALS) {
  const { sigma } = spectrum;
  const alphas = Array.from(
    { length: intervals + 1 },
    (_, i) => sigma[0] * (sigma[kept - 1] / sigma[0]) ** (i / intervals),
  );
  return { alphas, values: alphas.map((alpha) => riskOf(spectrum, kept, alpha)) };
}

/** The minimum of the unbiased predictive risk estimator, between the least and greatest singular value kept. */
export function upre(spectrum: Spectrum, kept = spectrum.sigma.length): ParameterChoice {
  const { alphas, values } = riskCurve(spectrum, kept, SEARCH_INTERVALS);
  return { alpha: alphas[values.indexOf(Math.min(...values))], kept };
}

/** UPRE without the tail of the spectrum, which a projection makes falsely small. */
export function truncatedUpre(spectrum: Spectrum): ParameterChoice {
  return upre(spectrum, Math.max(1, Math.floor(TRUNCATION * spectrum.sigma.length)));
}
