import { medianOf } from '../geometry/points';
import type { Component, Placement } from '../physics/quantities';
import { holdsMainField } from './magnetic/main-field';
import type { Step } from './step';
import { STEP_TYPES } from './steps';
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

/** How far readings have been reduced, as their size and the name of their column tell. */
export interface Stage {
  readonly channel?: string;
  readonly proposal?: Proposal;
}

const proposedTypes = ({ proposal }: Stage) => proposal?.steps.map(({ type }) => type) ?? [];
const TO_FREE_AIR = ['tide', 'drift', 'tie', 'normal-gravity', 'free-air'];
const TO_BOUGUER = [...TO_FREE_AIR, 'bouguer', 'terrain'];

/** The reductions that a column's name says it has had. */
function namedReductions({ channel = '', proposal }: Stage): string[] | undefined {
  const words = channel.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[^a-z]+/gi, ' ');
  if (proposal) return [];
  if (/bouguer|isostatic|residual|\b([cs]?ba|iso)\b/i.test(words)) return TO_BOUGUER;
  return /free ?air|\bfaa?\b/i.test(words) ? TO_FREE_AIR : undefined;
}

/** The types of step that were for the readings `before`, and would spoil those `now`. */
function spentTypes(before: Stage, now: Stage): string[] {
  const [was, is] = [before, now].map(proposedTypes);
  if (was.includes('igrf') || was.includes('constant'))
    return is.length === 0 ? ['diurnal', ...was, 'igrf'] : was.filter((type) => !is.includes(type));
  const done = namedReductions(now) ?? (before.proposal ? TO_BOUGUER : []);
  return done.filter((type) => !namedReductions(before)?.includes(type));
}

/** When a survey's readings are replaced: the steps that no longer suit them, and those that they now lack. */
export function reviewSteps(
  steps: readonly Step[],
  before: Stage,
  now: Stage,
  components: readonly Component[],
): { outdated: Step[]; proposal?: Proposal } {
  const spent = spentTypes(before, now);
  const outdated = steps.filter(
    ({ type, component = STEP_TYPES[type]?.only }) =>
      spent.includes(type) || (component !== undefined && !components.includes(component as Component)),
  );
  const kept = steps.filter((step) => !step.off && !outdated.includes(step)).map(({ type }) => type);
  const lacking = now.proposal?.steps.filter(({ type }) => !kept.includes(type)) ?? [];
  // The first step is what makes the readings an anomaly. Past it, the user may have left one out on purpose.
  const isReduced = ['normal-gravity', 'igrf', ...(proposedTypes(now).includes('igrf') ? ['constant'] : [])].some(
    (type) => kept.includes(type),
  );
  return { outdated, proposal: lacking.length > 0 && !isReduced ? { ...now.proposal!, steps: lacking } : undefined };
}

/** Reductions come after the steps that finish raw readings, and before any that judge or fit them. */
export function withProposed(steps: readonly Step[], proposed: readonly Step[]): Step[] {
  const last = steps.findLastIndex(({ type }) => type === 'diurnal' || STEP_TYPES[type]?.group === 'Meter readings');
  return steps.toSpliced(last + 1, 0, ...proposed);
}
