import type { Spectrum } from '../linalg/spectrum';
import { truncatedUpre, upre, type ParameterChoice } from './upre';

/** The rules that choose α. */
export const RULES = {
  tupre: { label: 'Truncated UPRE', choose: truncatedUpre },
  upre: { label: 'UPRE', choose: upre },
} satisfies Record<string, { label: string; choose: (spectrum: Spectrum) => ParameterChoice }>;

export type RuleName = keyof typeof RULES;
