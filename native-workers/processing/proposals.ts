import { proposeRegional } from './field';
import type { Step } from './step';
import type { SurveyData } from './survey-data';

export interface Proposal {
  readonly steps: readonly Step[];
  readonly reason: string;
}

/** Gravity on and near the Earth's surface lies within this of 980,000 mGal. */
const ABSOLUTE_SPREAD = 6000;

/** The preparation that readings seem to need next, if any. */
export function proposeSteps(data: SurveyData): Proposal | undefined {
  if (Math.abs(data.values[0] - 980_000) < ABSOLUTE_SPREAD) {
    const steps = [{ type: 'normal-gravity' }, { type: 'free-air' }, { type: 'bouguer' }];
    return { steps, reason: 'These readings are absolute gravity, and must be reduced to an anomaly.' };
  }
  // A meter's relative readings need drift and a tie before their level means anything.
  if (Number.isNaN(data.x[0]) || data.tide) return undefined;
  const regional = proposeRegional(data);
  return regional && { steps: [regional.step], reason: regional.reason };
}
