import { medianOf } from '#engine/base/statistics';
import type { Component } from '#engine/forward/fields/quantities';
import { rangeOf, type Points } from '#engine/geometry/points';
import { holdsMainField } from './magnetic/main-field';
import { METER_STEPS, meterSteps } from './reduction/meter-steps';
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

/** The steps from a meter's readings to a Bouguer anomaly, in their order. */
const TO_FREE_AIR = ['tide', 'drift', 'tie', 'normal-gravity', 'free-air'];
const TO_BOUGUER = [...TO_FREE_AIR, 'bouguer', 'terrain'];
const IN_ORDER = ['positions', ...TO_BOUGUER];

/** From observed gravity to a Bouguer anomaly, which is a complete one if there is terrain. */
function reductionSteps({ ground }: SurveyData, terrain?: Points): Step[] {
  const mayHaveSea = rangeOf(terrain?.z ?? ground ?? [])[0] < 0;
  return [
    { type: 'normal-gravity' },
    { type: 'free-air' },
    { type: 'bouguer', ...(mayHaveSea && { marine: true }) },
    ...(terrain ? [{ type: 'terrain' }] : []),
  ];
}

/** What a meter's readings still lack. A step that is in the list and switched off is not proposed again. */
function meterProposal(data: SurveyData, terrain: Points | undefined, done: readonly Step[]): Proposal | undefined {
  const isPastTie = done.some(({ type }) => type === 'normal-gravity' || type === 'free-air');
  const isListed = ({ type }: Step) => done.some((step) => step.type === type);
  const wanted = [...meterSteps(data), ...reductionSteps(data, terrain)];
  // Once they are reduced for height, the user may have left out any step but these on purpose.
  const isOpen = ({ type }: Step) => !isPastTie || ['positions', 'drift', 'free-air'].includes(type);
  const steps = wanted.filter((step) => isOpen(step) && !isListed(step));
  const reason = "These are a gravity meter's own readings, and must be placed, tied and reduced to an anomaly.";
  return steps.length > 0 ? { steps, reason } : undefined;
}

/**
 * The preparation that readings need before they can be inverted, if any. They are as the steps `done` left them.
 * A run finds the regional field itself.
 */
export function proposeSteps(data: SurveyData, terrain?: Points, done: readonly Step[] = []): Proposal | undefined {
  if (holdsMainField(data)) {
    // With no coordinate system there is no IGRF, and over a small survey the main field is nearly level.
    const steps = [{ type: data.latitude ? 'igrf' : 'constant' }];
    return { steps, reason: "These readings still hold the Earth's main field, which must be removed." };
  }
  const ofMeter = data.fromMeter && meterProposal(data, terrain, done);
  if (ofMeter || !isAbsoluteGravity(data)) return ofMeter || undefined;
  const reason = 'These readings are absolute gravity, and must be reduced to an anomaly.';
  return { steps: reductionSteps(data, terrain), reason };
}

/** How far readings have been reduced, as their size and the name of their column tell. */
export interface Stage {
  readonly channel?: string;
  readonly proposal?: Proposal;
}

const proposedTypes = ({ proposal }: Stage) => proposal?.steps.map(({ type }) => type) ?? [];

/** The reductions that a column's name says it has had. */
function namedReductions({ channel = '', proposal }: Stage): string[] | undefined {
  const words = channel.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[^a-z]+/gi, ' ');
  if (proposal) return [];
  if (/isostatic|\biso\b/i.test(words)) return [...TO_BOUGUER, 'isostatic'];
  if (/bouguer|residual|\b[cs]?ba\b/i.test(words)) return TO_BOUGUER;
  return /free ?air|\bfaa?\b/i.test(words) ? TO_FREE_AIR : undefined;
}

export const isNamedReduced = (channel: string) => namedReductions({ channel }) !== undefined;

/** The types of step that applied to the readings `before`, and would be wrong for those `now`. */
function obsoleteTypes(before: Stage, now: Stage): string[] {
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
  const obsolete = obsoleteTypes(before, now);
  const outdated = steps.filter(
    ({ type, component = STEP_TYPES[type]?.only }) =>
      obsolete.includes(type) || (component !== undefined && !components.includes(component as Component)),
  );
  const isInForce = ({ type, off }: Step) => !off || METER_STEPS.includes(type);
  const kept = steps.filter((step) => isInForce(step) && !outdated.includes(step)).map(({ type }) => type);
  const lacking = now.proposal?.steps.filter(({ type }) => !kept.includes(type)) ?? [];
  // The first step is what makes the readings an anomaly. Past it, the user may have left one out on purpose.
  const isReduced = ['normal-gravity', 'igrf', ...(proposedTypes(now).includes('igrf') ? ['constant'] : [])].some(
    (type) => kept.includes(type),
  );
  return { outdated, proposal: lacking.length > 0 && !isReduced ? { ...now.proposal!, steps: lacking } : undefined };
}

/** Reductions come after the steps that finish raw readings, and before any that judge or fit them. */
export function withProposed(steps: readonly Step[], proposed: readonly Step[]): Step[] {
  const last = steps.findLastIndex(({ type }) => type === 'diurnal' || METER_STEPS.includes(type));
  const rankOf = ({ type }: Step) => IN_ORDER.indexOf(type);
  const list = [...steps];
  let next = last + 1;
  for (const step of proposed) {
    // Among the steps to a Bouguer anomaly, each has its own place.
    const [rank, ranks] = [rankOf(step), list.map(rankOf)];
    const later = rank < 0 ? -1 : ranks.findIndex((other) => other > rank);
    const earlier = ranks.findLastIndex((other) => other >= 0 && other < rank);
    const at = later >= 0 ? later : Math.max(next, earlier + 1);
    list.splice(at, 0, step);
    next = at + 1;
  }
  return list;
}
