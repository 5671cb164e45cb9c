// What the engine's appraisals of bodies need from a finished run.
import { testBodyQuickly } from '../../native-workers/appraisal/quick-body-test';
import { rankBodies, type RankedBody } from '../../native-workers/appraisal/ranking';
import { InputError } from '../../native-workers/input-error';
import { blocksOf } from '../../native-workers/inversion/channels';
import { isInverted } from '../api/cell-properties';
import { beyondText } from '../figures/body-text';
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

/** A report asks for the same bodies several times. */
const found = new WeakMap<Float32Array, Map<number | undefined, RankedBody[]>>();

/** With no cut-off, each has its own. */
export function rankedBodies(run: FinishedRun, cutOff?: number): RankedBody[] {
  const own = found.get(run.model.values) ?? new Map<number | undefined, RankedBody[]>();
  found.set(run.model.values, own);
  if (!own.has(cutOff)) own.set(cutOff, rankBodies(sensedModel(run), cutOff));
  return own.get(cutOff)!;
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
