import { medianOf } from '../geometry/points';
import type { Placement } from '../physics/quantities';
import { holdsMainField } from './magnetic/main-field';
import type { Step } from './step';
import type { SurveyData } from './survey-data';

export interface Proposal {
  readonly steps: readonly Step[];
  readonly reason: string;
}

/** Gravity on and near the Earth's surface lies within this of 980,000 mGal. */
const ABSOLUTE_SPREAD = 6000;

export const isAbsoluteGravity = ({ component = 'gz', values }: SurveyData) =>
  component === 'gz' && Math.abs(medianOf(values) - 980_000) < ABSOLUTE_SPREAD;

/** From absolute gravity to a Bouguer anomaly, which is a complete one if there is terrain. */
export function reductionSteps(hasTerrain: boolean, placement?: Placement): Step[] {
  const terrain = { type: 'terrain', ...(placement === 'airborne' && { onGround: false }) };
  return [{ type: 'normal-gravity' }, { type: 'free-air' }, { type: 'bouguer' }, ...(hasTerrain ? [terrain] : [])];
}

/** The preparation that readings need before they can be inverted, if any. A run finds the regional field itself. */
export function proposeSteps(data: SurveyData, hasTerrain = false): Proposal | undefined {
  if (holdsMainField(data)) {
    // With no coordinate system there is no IGRF, and over a small survey the main field is nearly level.
    const steps = [{ type: data.latitude ? 'igrf' : 'constant' }];
    return { steps, reason: "These readings still hold the Earth's main field, which must be removed." };
  }
  if (!isAbsoluteGravity(data)) return undefined;
  const reason = 'These readings are absolute gravity, and must be reduced to an anomaly.';
  return { steps: reductionSteps(hasTerrain, data.placement), reason };
}
