import { forkWorker } from '#main/app/queue/fork-worker';
import { findRun } from '#main/app/services/items';
import { resumeRuns } from '#main/app/services/runs';
import { Session } from '#main/app/services/session';
import type { AppEvent } from '#main/contract/contract';
import { print, printStatus, printIteration, printProgress, convergenceText, warn } from './output';
import { closeOnSignals } from './signals';
import { SlurmWatch } from './slurm-watch';

/**
 * Queues runs, waits for them and reports each. Any failure fails the command, once all have ended. With `detach`, it
 * returns once Slurm has the tasks.
 */
type RunAll = (ids: readonly number[], detach?: boolean) => Promise<void>;

async function runAll(session: Session, watch: SlurmWatch, ids: readonly number[], detach = false) {
  let failures = 0;
  const report = (id: number) => {
    const { name, status, summary, failure } = findRun(session.project, id);
    warn(summary?.warnings ?? []);
    if (summary) print(`${name}. ${convergenceText(summary)}`);
    else if (status === 'failed') printStatus(`${name} failed: ${failure}`);
    failures += Number(status === 'failed');
  };
  const onSlurm = ids.filter((id) => session.submission || findRun(session.project, id).cluster);
  const sent = watch.follow(onSlurm);
  const ended = resumeRuns(session, onSlurm);
  for (const id of ids.filter((candidate) => !onSlurm.includes(candidate))) {
    await resumeRuns(session, [id]);
    report(id);
  }
  await (detach ? Promise.race([ended, sent]) : ended);
  onSlurm.forEach(report);
  watch.printNextSteps();
  if (failures > 0) throw new Error(`${failures} of ${ids.length} runs failed.`);
}

export async function withSession<T>(work: (session: Session, runAll: RunAll) => Promise<T>): Promise<T> {
  let problem: string | undefined;
  const watch = new SlurmWatch();
  const emit = (event: AppEvent) => {
    if (event.type === 'problem') problem = event.message;
    if (event.type === 'state' && event.state.project) watch.update(event.state.project);
    if (event.type === 'progress' && event.progress.snapshot)
      printIteration(event.progress.history, event.progress.target, event.progress.secondsLeft);
    // An appraisal or a tiled run counts its tasks, and a long task gives a percentage.
    else if (event.type === 'progress' && /^Task \d|%$/.test(event.progress.stage))
      printProgress(event.progress.stage, event.progress.secondsLeft);
  };
  const session = new Session({ startWorker: forkWorker, emit }, 1);
  session.solverWorker.warmUp();
  closeOnSignals(() => (watch.printNextSteps(), session.close()));
  try {
    const result = await work(session, (ids, detach) => runAll(session, watch, ids, detach)).finally(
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
