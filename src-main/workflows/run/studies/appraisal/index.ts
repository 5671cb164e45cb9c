// A run with appraisals: the inversion itself first, then each appraisal's tasks, all with the same operator.
import { rankBodies, type RankedBody } from '#engine/appraisal/ranking';
import { withProblem, type AppraisedRun } from '#engine/appraisal/rerun';
import { halfOf, peakContrast } from '#engine/appraisal/tonnage';
import { InputError } from '#engine/base/input-error';
import { pointsWithin } from '#engine/forward/operators/stack';
import { cellFinder, type MapPoint } from '#engine/geometry/cell-model';
import { toRockCells } from '#engine/geometry/domain';
import { within } from '#engine/numerics/linalg/operator';
import { joined } from '#engine/problem/readings';
import type { AppraisalSettings } from '#engine/run/appraisal-settings';
import { fittingOf, type Preliminaries } from '#engine/run/fitting';
import { invert, sensitivitiesOf, type Inversion } from '#engine/run/invert';
import { finalDirections, planAsRun } from '#engine/run/magnetism';
import { METHODS } from '#engine/run/methods';
import { planRun, type Part, type Plan } from '#engine/run/plan';
import { spansOf } from '#engine/survey/placement/placement';
import { appraisalsIn, SUMMARIZED_BODIES } from '#main/contract/appraisals';
import type { CellProperty } from '#main/contract/records';
import { thisMachine } from '#main/runtime/machine';
import { productOf, summaryOf } from '#main/workflows/run/run-product';
import type { Study, StudyContext } from '../study';
import { APPRAISERS, type AppraisalOutput } from './appraisers';

interface Shared {
  readonly inversion: Inversion;
  readonly preliminaries: Preliminaries;
  readonly kinds: AppraisedRun['kinds'];
  readonly warmStart: AppraisedRun['warmStart'];
  readonly cutOff: number;
  /** The first in rank. */
  readonly bodies: readonly RankedBody[];
}

/** Of finding the run's bodies, in reruns. */
const RANKING_COST = 0.6;

function appraisedPartIndex({ parts, settings }: Plan): number {
  const { appraise } = settings.appraisals;
  const place = appraise ? parts.findIndex(({ problem }) => problem.property === appraise) : 0;
  if (place < 0) throw new InputError(`This run has no model of ${appraise} to appraise.`);
  return place;
}

const workOf = ({ settings: { appraisals } }: Plan) =>
  appraisalsIn(appraisals).map((key) => ({
    appraiser: APPRAISERS[key],
    count: APPRAISERS[key].tasks?.(appraisals) ?? 1,
  }));

const tasksOf = (plan: Plan) =>
  workOf(plan).flatMap(({ appraiser, count }) => Array.from({ length: count }, (_, index) => ({ appraiser, index })));

/** As the finished run's will be, at the cut-off that was set or else each at its own. */
function bodiesIn(
  { problem }: Part,
  { cutoff }: AppraisalSettings,
  inversion: Inversion,
  predicted: Float64Array,
): RankedBody[] {
  const { domain, ground, blocks, channels, mapStations, property } = problem;
  const values = inversion[property]!;
  const surveys = channels.map((channel) => ({
    stations: pointsWithin(mapStations, channel),
    predicted: within(predicted, channel),
    regional: channel.regional,
    kernels: blocks.find(({ end }) => channel.start < end)!.kernels,
  }));
  const parts = (property === 'susceptibility' && inversion.magnetization) || [values];
  return rankBodies({ mesh: domain.mesh, values, ground, parts, surveys }, cutoff ?? undefined);
}

/** That of any body that is to be tested, or else the main one's. A point in no body has half the peak on its side. */
function cutOffFor(
  { problem }: Part,
  { cutoff, testBody }: AppraisalSettings,
  values: Float32Array,
  bodies: readonly RankedBody[],
) {
  const cell = testBody && cellFinder(problem.domain.mesh)(...(testBody as MapPoint));
  const body = cell === null ? bodies[0] : bodies.find(({ cells }) => cells.includes(cell));
  return cutoff ?? body?.cutOff ?? halfOf(peakContrast(values, (cell !== null && Math.sign(values[cell])) || 0));
}

function operatorOf({ plan: planned, engineCache }: StudyContext, inversion: Inversion) {
  const plan = planAsRun(planned, inversion.outcome);
  const [cache, place] = [engineCache.operators(plan.settings.compute.threads), appraisedPartIndex(plan)];
  const sensitivity = sensitivitiesOf(cache, plan, inversion.outcome.operator).sensitivities[place];
  return { pool: cache.pool, part: plan.parts[place], sensitivity };
}

const modelOf = ({ settings }: Plan, part: Part, { inversion, cutOff }: Shared) => ({
  part,
  appraisals: settings.appraisals,
  cutOff,
  model: Float32Array.from(toRockCells(part.problem.domain, inversion[part.problem.property]!)),
});

function* firstOf<T>(count: number, all: Iterator<T>): Generator<T> {
  for (let i = 0; i < count; i++) yield all.next().value;
}

export const appraisalStudy: Study<Shared> = {
  isAsked: (settings) => appraisalsIn(settings).length > 0,

  plan(inputs, settings, memo) {
    if (settings.compute.tiles?.some((count) => count !== 1))
      throw new InputError(
        'A run in tiles cannot be appraised. Crop the survey to the part that matters, and invert that whole.',
      );
    if (settings.appraisals.cutoff === 0)
      throw new InputError('The cut-off cannot be zero. Its sign picks the bodies.');
    const plan = planRun(inputs, settings, thisMachine(), memo);
    const part = plan.parts[appraisedPartIndex(plan)];
    const runs = workOf(plan).reduce(
      (sum, { appraiser }) => sum + appraiser.cost(part, settings.appraisals),
      RANKING_COST,
    );
    const { seconds, rerunSeconds, bytes } = plan.estimate;
    const kept = (settings.appraisals.ensemble ?? 0) * part.problem.domain.count;
    return {
      ...plan,
      estimate: { rerunSeconds, seconds: seconds + runs * rerunSeconds, bytes: 1.2 * bytes + 2 * kept },
    };
  },

  begin(context) {
    const { plan, engineCache, observer } = context;
    const inversion = invert(engineCache.operators(plan.settings.compute.threads), plan, {
      stage: observer.stage,
      iteration: (iterate, checkpoint) => observer.iteration?.({ ...iterate, progress: 0 }, checkpoint),
    });
    const { pool, sensitivity, part } = operatorOf(context, inversion);
    const method = METHODS[part.settings.method];
    const { ground, directions, ...found } = fittingOf(pool, sensitivity, part, {
      method,
      memo: engineCache.memo,
    }).preliminaries;
    const tasks = tasksOf(plan).length;
    const seconds = plan.estimate.seconds / (workOf(plan).length > 1 ? 1 : Math.max(1, tasks / 3));
    const preliminaries = { ...found, ...(directions && { directions: finalDirections(part, inversion, directions) }) };
    const spans = spansOf(context.inputs.surveys);
    const predicted = joined(part.problem.channels.map(({ survey }) => within(inversion.predicted, spans[survey])));
    const bodies = bodiesIn(part, plan.settings.appraisals, inversion, predicted);
    const cutOff = cutOffFor(part, plan.settings.appraisals, inversion[part.problem.property]!, bodies);
    return {
      shared: {
        inversion,
        preliminaries,
        kinds: ground && { ...ground.probabilities, ...(ground.isOneBody && { bodies: 1 }) },
        warmStart: ground?.warmStart,
        cutOff,
        bodies: bodies.slice(0, SUMMARIZED_BODIES),
      },
      tasks,
      seconds,
      bytes: plan.estimate.bytes,
    };
  },

  task(context, shared, place) {
    const { inversion, kinds, warmStart } = shared;
    const { regional, ...preliminaries } = shared.preliminaries;
    const tasks = tasksOf(context.plan);
    const { appraiser, index } = tasks[place];
    const operator = operatorOf(context, inversion);
    const part = regional ? withProblem(operator.part, { regional }) : operator.part;
    const run: AppraisedRun = { ...operator, preliminaries, kinds, warmStart, ...modelOf(context.plan, part, shared) };
    let reported = 0;
    return appraiser.task(run, index, (fraction) => {
      const tenths = Math.floor(10 * fraction);
      if (tenths > reported)
        context.advance(`${appraiser.stage}: ${(reported = tenths)}0%`, (place + fraction) / tasks.length);
    });
  },

  combine({ inputs, plan }, shared, results) {
    const [{ inversion, bodies }, place] = [shared, appraisedPartIndex(plan)];
    const appraised = { ...modelOf(plan, plan.parts[place], shared), bodies };
    const about = appraised.part.problem.property;
    const named = (name: string) => (place > 0 ? `${about}-${name}` : name);
    const properties: CellProperty<Float32Array>[] = [];
    const attachments: Record<string, Uint8Array> = {};
    const warnings: string[] = [];
    const output: AppraisalOutput = {
      addMap: (name, map) => (properties.push({ name: named(name), about, ...map }), named(name)),
      addModel: (name, { levels, peak }) => ((attachments[named(name)] = levels), { key: named(name), peak }),
      warn: (text) => void warnings.push(text),
    };
    const all = results[Symbol.iterator]();
    const findings = workOf(plan).map(({ appraiser, count }) =>
      appraiser.finding(appraised, firstOf(count, all), output),
    );
    const [product, summary] = [productOf(inputs, plan, inversion), summaryOf(plan, inversion)];
    return {
      product: { ...product, properties: [...product.properties, ...properties], attachments, trust: { findings } },
      summary: { ...summary, warnings: [...summary.warnings, ...warnings] },
    };
  },
};
