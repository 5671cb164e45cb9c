// Work on the next run's problem that is shown and not stored: the live inversion and the lab's tools. Both use the
// solver's worker, which has the operator, and so wait for any queued run.
import { TOOL_NAMES } from '#engine/lab/tools/names';
import type { Handlers } from '#main/contract/contract';
import { draftInputs, draftSettings, nextRun, runRequest } from './draft';
import type { Session } from './session';
import { expandSweep } from './sweep';

/** Starting a job cancels the one before it, which then gives null. */
export class LatestJob {
  private control?: AbortController;

  async start<T>(job: (signal: AbortSignal) => Promise<T>): Promise<T | null> {
    this.stop();
    const { signal } = (this.control = new AbortController());
    try {
      return await job(signal);
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  }

  stop(): void {
    this.control?.abort();
  }
}

export function liveHandlers(session: Session) {
  const [inversion, tool] = [new LatestJob(), new LatestJob()];
  let stage = '';
  return {
    'live.run': ({ settings: changes }) =>
      inversion.start((signal) => {
        const { project } = session;
        const inputs = draftInputs(project);
        const [{ settings }] = expandSweep({ ...draftSettings(project), ...changes });
        return session.solverWorker.run(
          'invert',
          { ...runRequest(project, inputs, settings), isLive: true },
          { signal },
        );
      }),
    'live.stop': () => inversion.stop(),

    async 'tools.list'() {
      const { TOOLS } = await import('#engine/lab/tools/index');
      return TOOL_NAMES.map((name) => {
        const { label, help, fields } = TOOLS[name];
        return { name, label, help, fields };
      });
    },
    'tools.run': ({ name, options }) =>
      tool.start((signal) => {
        stage = session.queue.ids.length > 0 ? 'Waiting for a run to end' : 'Starting';
        return session.solverWorker.run(
          'tool',
          { ...nextRun(session), name, options },
          { signal, onEvent: (event) => event.type === 'stage' && (stage = event.stage) },
        );
      }),
    'tools.stage': () => stage,
    'tools.stop': () => tool.stop(),
  } satisfies Partial<Handlers>;
}
