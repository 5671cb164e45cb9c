import { chiSquaredRule, discrepancy } from './discrepancy';
import { adaptiveGcv, gcv } from './gcv';
import { lCurve, reginska } from './l-curve';
import type { Rule } from './rule';
import { embedded, secant } from './secant';
import { truncatedUpre, upre } from './upre';

const rule = (label: string, scoreName: string, needsErrors: boolean, choose: Rule['choose']): Rule => ({
  label,
  scoreName,
  needsErrors,
  choose,
});

/** The rules that choose α. */
export const RULES = {
  tupre: rule('Truncated UPRE', 'Truncated UPRE', true, truncatedUpre),
  upre: rule('UPRE', 'UPRE', true, (projection) => upre(projection)),
  chi2: rule('χ² principle', 'Objective', true, chiSquaredRule),
  discrepancy: rule('Discrepancy', 'Misfit', true, discrepancy),
  secant: rule('Secant update', 'Misfit', true, secant),
  gcv: rule('GCV', 'GCV', false, gcv),
  wgcv: rule('Weighted GCV', 'Weighted GCV', false, adaptiveGcv),
  'l-curve': rule('L-curve', 'Curvature', false, lCurve),
  reginska: rule('Regińska', 'Misfit × size', false, reginska),
  embedded: rule('Embedded discrepancy', 'Misfit', false, embedded),
};

export type RuleName = keyof typeof RULES;
