// What the engine's appraisals of bodies need from a finished run.
import { testBodyQuickly } from '#engine/appraisal/quick-body-test';
import { rankBodies, type RankedBody } from '#engine/appraisal/ranking';
import { InputError } from '#engine/base/input-error';
import { blocksOf } from '#engine/problem/channels';
import { isInverted } from '#main/contract/cell-properties';
import { beyondText } from '#main/figures/body-text';
import { cutOffSentence } from '#main/figures/cut-off-text';
import { surveysSensing, type FinishedRun } from './finished-run';

function sensedModel(run: FinishedRun) {
  const { model, magnetization, shown, result } = run;
  // An appraisal's map has no field.
  const surveys = (isInverted(shown) ? surveysSensing(run, run.property) : []).map(({ readings, ...survey }) => {
    const [{ kernels }] = blocksOf([{ ...survey, start: 0, end: 0 }], result.settings, model.mesh.rotation);
    return { ...survey, ...readings, kernels, stations: readings, deviations: readings.sd };
  });
  return { ...model, parts: magnetization ?? [model.values], surveys };
}

/** The views, the verdict and the report each ask for the same bodies, which take seconds to rank in a large model. */
const remembered = new Map<string, RankedBody[]>();
const MOST_REMEMBERED = 8;

/** Those that are stored with the run. An appraisal's map has none. */
export const storedCutOffs = ({ interpretation, shown }: FinishedRun) =>
  (isInverted(shown) && interpretation.cutOffs[shown]) || [];

export const cutOffsText = (run: FinishedRun) => cutOffSentence(storedCutOffs(run), rankedBodies(run), run.legend.unit);

/** At the run's own cut-offs, or beyond one that is given for this once. */
export function rankedBodies(run: FinishedRun, cutOff?: number): RankedBody[] {
  const { mesh, surveys, properties, ground } = run.result;
  const cutOffs = cutOff ?? storedCutOffs(run);
  const key = JSON.stringify([mesh, surveys, ground, properties.find(({ name }) => name === run.shown), cutOffs]);
  const bodies = remembered.get(key) ?? rankBodies(sensedModel(run), cutOffs);
  remembered.set(key, bodies);
  if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value!);
  return bodies;
}

export function bodyOfRank(run: FinishedRun, cutOff: number | undefined, rank: number): RankedBody {
  const bodies = rankedBodies(run, cutOff);
  const which = cutOff === undefined ? '' : ` ${beyondText(cutOff, run.legend.unit)}`;
  if (rank > bodies.length) throw new InputError(`${run.name} has no body ${rank}${which}: it has ${bodies.length}.`);
  return bodies[rank - 1];
}

/** Undefined if all the surveys are down holes. */
export function quickTestOf(run: FinishedRun, { cells }: RankedBody) {
  const model = sensedModel(run);
  const surveys = model.surveys.filter(({ placement }) => placement !== 'borehole');
  return surveys.length > 0 ? testBodyQuickly({ ...model, surveys }, cells) : undefined;
}
