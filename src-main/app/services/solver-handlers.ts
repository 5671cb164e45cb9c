import { TOOL_NAMES } from '#engine/lab/tools/names';
import type { Handlers } from '#main/contract/contract';
import { nextRun } from './next-run';
import type { Session } from './session';

/** A tool works in the solver's worker, which has the operator, and so waits for any run. */
export function solverHandlers(session: Session) {
  let latest: AbortController | undefined;
  let stage = '';
  return {
    async 'tools.list'() {
      const { TOOLS } = await import('#engine/lab/tools/index');
      return TOOL_NAMES.map((name) => {
        const { label, help, fields } = TOOLS[name];
        return { name, label, help, fields };
      });
    },
    'tools.stage': () => stage,
    'tools.stop': () => latest?.abort(),

    async 'tools.run'({ name, options }) {
      latest?.abort();
      const { signal } = (latest = new AbortController());
      stage = session.queue.ids.length > 0 ? 'Waiting for a run to end' : 'Starting';
      try {
        return await session.solverLane.run(
          'tool',
          { ...nextRun(session), name, options },
          { signal, onEvent: (event) => event.type === 'stage' && (stage = event.stage) },
        );
      } catch (error) {
        if (signal.aborted) return null;
        throw error;
      }
    },
  } satisfies Partial<Handlers>;
}
