// Tables of rock units for the next run's form, and the samples to plot beside them.
import type { Handlers } from '#main/contract/contract';
import type { RunInput } from '#main/contract/records';
import { draftedItems } from './draft';
import { findRun } from './items';
import type { Session } from './session';

export function unitHandlers(session: Session) {
  function holesAmong(all: readonly RunInput[]) {
    const inputs = all.filter(({ data }) => data.kind === 'holes');
    return { inputs, arrays: session.project.arraysOf(inputs) };
  }

  return {
    'units.read': (file) => session.fileWorker.run('readRockUnits', file),
    'units.fromLogs': () => session.fileWorker.run('unitsFromLogs', holesAmong(draftedItems(session.project))),
    'units.samples': ({ run }) =>
      session.fileWorker.run(
        'rockSamples',
        holesAmong(run ? findRun(session.project, run).inputs : draftedItems(session.project)),
      ),
  } satisfies Partial<Handlers>;
}
