import { InputError } from '#engine/base/input-error';
import { readSettings } from '#engine/run/settings';
import { numericHashes } from '#main/app/store/runs';
import type { RunInput } from '#main/contract/records';
import type { RunRequest } from '#main/workflows/run/invert-job';
import { draftInputs, draftSettings } from './draft';
import type { Session } from './session';
import { expandSweep } from './sweep';

/** The next run, as a job takes it. */
export function nextRun({ project }: Session, keeps: (input: RunInput) => boolean = () => true): RunRequest {
  const inputs = draftInputs(project).filter(keeps);
  return {
    inputs,
    settings: expandSweep(draftSettings(project))[0].settings,
    arrays: project.arrays.getAll(numericHashes(inputs)),
  };
}

/** For work that can do without one: no inputs and no settings, while there is no project, survey or valid form. */
export function nextRunIfAny(session: Session, keeps?: (input: RunInput) => boolean): RunRequest {
  try {
    return nextRun(session, keeps);
  } catch (error) {
    if (error instanceof InputError) return { inputs: [], settings: readSettings({}), arrays: {} };
    throw error;
  }
}
