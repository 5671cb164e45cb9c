import type { Handlers } from '../api/contract';
import { recordAppraisal } from './appraise';
import type { Session } from './session';

export function trustHandlers(session: Session) {
  return {
    async 'trust.start'({ run, settings }) {
      const id = await recordAppraisal(session, run, settings);
      void session.queue.add([id]);
      return id;
    },
  } satisfies Partial<Handlers>;
}
