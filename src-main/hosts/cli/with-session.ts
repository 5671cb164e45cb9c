import { forkWorker } from '#main/app/queue/fork-worker';
import { findRun } from '#main/app/services/items';
import { resumeRuns } from '#main/app/services/runs';
import { Session } from '#main/app/services/session';
import type { AppEvent } from '#main/contract/contract';
import { print, tell, tellIteration, verdictOf, warn } from './output';
import { closeOnSignals } from './signals';
import { SlurmWatch } from './slurm-watch';

export interface RunWishes {
  /** Return once Slurm has the tasks. */
  readonly detach?: boolean;
}

/** Sees runs through the queue and reports each. Any failure fails the command, once all have had their turn. */
export type RunAll = (ids: readonly number[], wishes?: RunWishes) => Promise<void>;

async function runAll(session: Session, watch: SlurmWatch, ids: readonly number[], { detach }: RunWishes = {}) {
  let failures = 0;
  const report = (id: number) => {
    const { name, status, summary, failure } = findRun(session.project, id);
    warn(summary?.warnings ?? []);
    if (summary) print(`${name}. ${verdictOf(summary)}`);
    else if (status === 'failed') tell(`${name} failed: ${failure}`);
    failures += Number(status === 'failed');
  };
  const away = ids.filter((id) => session.submission || findRun(session.project, id).cluster);
  const sent = watch.follow(away);
  const ended = resumeRuns(session, away);
  for (const id of ids.filter((candidate) => !away.includes(candidate))) {
    await resumeRuns(session, [id]);
    report(id);
  }
  await (detach ? Promise.race([ended, sent]) : ended);
  away.forEach(report);
  watch.tellWhatNext();
  if (failures > 0) throw new Error(`${failures} of ${ids.length} runs failed.`);
}

export async function withSession<T>(work: (session: Session, runAll: RunAll) => Promise<T>): Promise<T> {
  let problem: string | undefined;
  const watch = new SlurmWatch();
  const emit = (event: AppEvent) => {
    if (event.type === 'problem') problem = event.message;
    if (event.type === 'state' && event.state.project) watch.see(event.state.project);
    if (event.type === 'progress' && event.progress.snapshot)
      tellIteration(event.progress.history, event.progress.target);
    // A study counts its tasks, and a long task its share.
    else if (event.type === 'progress' && /^Task \d|%$/.test(event.progress.stage)) tell(event.progress.stage);
  };
  const session = new Session({ startWorker: forkWorker, emit }, 1);
  session.solverLane.warmUp();
  closeOnSignals(() => (watch.tellWhatNext(), session.close()));
  try {
    const result = await work(session, (ids, wishes) => runAll(session, watch, ids, wishes)).finally(
      () => session.path && session.queue.slurm.settled,
    );
    if (problem) throw new Error(problem);
    return result;
  } catch (error) {
    throw problem ? new Error(problem) : error;
  } finally {
    session.close();
  }
}
