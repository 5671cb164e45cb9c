// A finished run's bodies, ranked by the fraction of the anomaly that each explains.
import { testBodyQuickly } from '#engine/appraisal/quick-body-test';
import { rankBodies, type RankedBody } from '#engine/appraisal/ranking';
import { InputError } from '#engine/base/input-error';
import { blocksOf } from '#engine/problem/channels';
import { isInverted } from '#main/contract/cell-properties';
import { beyondText, cutOffSentence } from '#main/figures/body-text';
import { requireCells, surveysSensitiveTo, type FinishedRun } from './finished-run';

function modelWithKernels(run: FinishedRun) {
  const { model, magnetization, shown } = run;
  // An appraisal's map is not a physical property, and has no anomaly.
  const surveys = (isInverted(shown) ? surveysSensitiveTo(run, run.property) : []).map(({ readings, ...survey }) => {
    const settings = { magnetization: magnetization ? ('vector' as const) : null };
    const [{ kernels }] = blocksOf([{ ...survey, start: 0, end: 0 }], settings, model.mesh.rotation);
    return { ...survey, ...readings, kernels, stations: readings, deviations: readings.sd };
  });
  return { ...model, parts: magnetization ?? [model.values], surveys };
}

/** The views, the verdict and the report each ask for the same bodies, which take seconds to rank in a large model. */
const cache = new Map<string, RankedBody[]>();
const CACHE_SIZE = 8;

/** Those that are stored with the run. An appraisal's map has none. */
export const storedCutOffs = ({ interpretation, shown }: FinishedRun) =>
  (isInverted(shown) && interpretation.cutOffs[shown]) || [];

export const cutOffsText = (run: FinishedRun) => cutOffSentence(storedCutOffs(run), rankedBodies(run), run.legend.unit);

/** At the run's own cut-offs, or beyond the one that is given. */
export function rankedBodies(run: FinishedRun, cutOff?: number): RankedBody[] {
  requireCells(run);
  const { mesh, surveys, properties, ground } = run.result;
  const cutOffs = cutOff ?? storedCutOffs(run);
  const key = JSON.stringify([mesh, surveys, ground, properties.find(({ name }) => name === run.shown), cutOffs]);
  const bodies = cache.get(key) ?? rankBodies(modelWithKernels(run), cutOffs);
  cache.set(key, bodies);
  if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value!);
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
  const model = modelWithKernels(run);
  const surveys = model.surveys.filter(({ placement }) => placement !== 'borehole');
  return surveys.length > 0 ? testBodyQuickly({ ...model, surveys }, cells) : undefined;
}
