// What appraisals found, in words, for the window, the command line and the report alike.
import type { PosteriorFinding } from '../api/trust';

const percentText = (share: number) => `${Math.round(100 * share)}%`;

export const chainText = ({ acceptance, effectiveSize, geweke }: NonNullable<PosteriorFinding['chain']>) =>
  `${percentText(acceptance)} of proposals accepted, ${Math.round(effectiveSize)} effective samples, Geweke score ${geweke.toFixed(1)}`;

export const unmixedText = (chain: NonNullable<PosteriorFinding['chain']>) =>
  `The chain has not mixed (${chainText(chain)}), so it gives no percentiles. ${chain.acceptance < 0.2 ? 'Use the exact or the Lanczos sampler.' : 'Draw more samples, or use the exact sampler.'}`;
