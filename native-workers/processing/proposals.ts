import { proposeRegional } from './field';
import { MIN_NOISE_READINGS } from './field/noise-level';
import { holdsMainField } from './magnetic/main-field';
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
  const { component = 'gz' } = data;
  if (holdsMainField(data)) {
    // With no coordinate system there is no IGRF, and over a small survey the main field is nearly level.
    const steps = [{ type: data.latitude ? 'igrf' : 'constant' }];
    return { steps, reason: "These readings still hold the Earth's main field, which must be removed." };
  }
  if (component === 'gz' && Math.abs(data.values[0] - 980_000) < ABSOLUTE_SPREAD) {
    const steps = [{ type: 'normal-gravity' }, { type: 'free-air' }, { type: 'bouguer' }];
    return { steps, reason: 'These readings are absolute gravity, and must be reduced to an anomaly.' };
  }
  // A meter's relative readings need drift and a tie before their level means anything.
  if (Number.isNaN(data.x[0]) || data.tide) return undefined;
  if (data.placement === 'borehole' || !['gz', 'tmi'].includes(component)) return undefined;
  const regional = proposeRegional(data);
  return regional && { steps: [regional.step], reason: regional.reason };
}

/** For a survey that needs nothing else. */
export function proposeErrors({ x, z, values, deviations, placement, tide }: SurveyData): Proposal | undefined {
  const isEstimable = values.length >= MIN_NOISE_READINGS && Number.isFinite(x[0] + z[0]) && placement !== 'borehole';
  if (deviations || tide || !isEstimable) return undefined;
  return {
    steps: [{ type: 'estimate-errors' }],
    reason:
      'These readings have no standard deviations. If the assumed ones are too small, the model will be speckled.',
  };
}
