import type { Handlers } from '#main/contract/contract';
import { recordAppraisal } from './appraise';
import { addSuggestedHole, saveHoles } from './interpretation';
import { safeFileName } from './project-paths';
import { storedRun } from './results';
import type { Session } from './session';

export function trustHandlers(session: Session) {
  return {
    async 'trust.start'({ run, settings }) {
      const id = await recordAppraisal(session, run, settings);
      void session.queue.add([id]);
      return id;
    },

    'drilling.suggest': (wishes) => addSuggestedHole(session, wishes),
    'drilling.save': (plan) => saveHoles(session, plan),

    'drilling.export'({ run: id, ...options }) {
      const run = storedRun(session.project, id);
      return session.fileLane.run('exportHoles', {
        ...options,
        run,
        stem: safeFileName(`${run.project} planned holes`),
      });
    },
  } satisfies Partial<Handlers>;
}
