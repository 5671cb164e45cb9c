import type { Memo } from '#engine/base/memo';
import type { Inputs } from '#engine/problem/inputs';
import { invert, type Checkpoint } from '#engine/run/invert';
import { planRun, type Plan } from '#engine/run/plan';
import { grouped } from '#engine/run/settings';
import type { Settings } from '#main/contract/records';
import { thisMachine } from '#main/runtime/machine';
import { productOf, summaryOf } from '../run-product';
import { appraisalStudy } from './appraisal';
import type { Finished, Study, StudyContext } from './study';
import { tileStudy } from './tile-study';

const STUDIES: readonly Study[] = [appraisalStudy, tileStudy];

export const studyFor = (settings: Settings) => STUDIES.find((study) => study.isAsked(settings));

/** Plans and checks a run, whether it is a single inversion or a study. */
export function planFor(inputs: Inputs, given: Settings, memo?: Memo): Plan {
  const settings = grouped(given);
  return studyFor(given)?.plan?.(inputs, settings, memo) ?? planRun(inputs, settings, thisMachine(), memo);
}

/** Performs a whole run in this process. Only a single inversion resumes from a checkpoint: a study starts again. */
export function perform(context: StudyContext, resume?: Checkpoint): Finished {
  const { inputs, settings, plan, engineCache, observer } = context;
  const study = studyFor(settings);
  if (!study) {
    const inversion = invert(engineCache.operators(plan.settings.compute.threads), plan, observer, resume);
    return { product: productOf(inputs, plan, inversion), summary: summaryOf(plan, inversion) };
  }
  const { shared, tasks } = study.begin(context);
  function* results() {
    for (let index = 0; index < tasks; index++) {
      context.advance(`Task ${index + 1} of ${tasks}`, index / tasks);
      yield study!.task(context, shared, index);
    }
  }
  return study.combine(context, shared, results());
}
