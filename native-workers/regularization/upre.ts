import type { Spectrum } from '../linalg/spectrum';

export interface ParameterChoice {
  readonly alpha: number;
  /** How many leading singular values the solution uses. */
  readonly kept: number;
}

const GRID_POINTS = 400;
/** The share of a projected spectrum that follows the full one (Vatankhah, Renaut and Ardestani 2017). */
const TRUNCATION = 0.8;

/** The minimum of the unbiased predictive risk estimator, between the least and greatest singular value kept. */
export function upre({ sigma, coefficients }: Spectrum, kept = sigma.length): ParameterChoice {
  let best = { alpha: sigma[0], risk: Infinity };
  for (let point = 0; point <= GRID_POINTS; point++) {
    const alpha = sigma[0] * (sigma[kept - 1] / sigma[0]) ** (point / GRID_POINTS);
    let risk = 0;
    for (let i = 0; i < kept; i++) {
      const filter = sigma[i] ** 2 / (sigma[i] ** 2 + alpha ** 2);
      risk += ((1 - filter) * coefficients[i]) ** 2 + 2 * filter;
    }
    if (risk < best.risk) best = { alpha, risk };
  }
  return { alpha: best.alpha, kept };
}

/** UPRE without the tail of the spectrum, which a projection makes falsely small. */
export function truncatedUpre(spectrum: Spectrum): ParameterChoice {
  return upre(spectrum, Math.max(1, Math.floor(TRUNCATION * spectrum.sigma.length)));
}
