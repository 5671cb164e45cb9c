import { numericHashes } from '#main/app/store/runs';
import type { Handlers } from '#main/contract/contract';
import { draftInputs, draftSettings } from './draft';
import type { Session } from './session';
import { expandSweep } from './sweep';

/** Runs that follow the form and are not kept. Each cancels the one before, which then gives null. */
export function liveHandlers(session: Session) {
  let latest: AbortController | undefined;
  return {
    'live.stop': () => latest?.abort(),

    async 'live.run'({ settings: changes }) {
      latest?.abort();
      const { signal } = (latest = new AbortController());
      const { project } = session;
      const inputs = draftInputs(project);
      const [{ settings }] = expandSweep({ ...draftSettings(project), ...changes });
      try {
        return await session.solverLane.run(
          'invert',
          { inputs, settings, arrays: project.arrays.getAll(numericHashes(inputs)) },
          { signal },
        );
      } catch (error) {
        if (signal.aborted) return null;
        throw error;
      }
    },
  } satisfies Partial<Handlers>;
}
