// The commands that work through a project's queue.
import { InputError } from '../../../native-workers/input-error';
import type { AppEvent } from '../../api/contract';
import { testableHoles } from '../../api/hole-tests';
import type { Settings } from '../../api/records';
import { forkWorker } from '../../jobs/fork-worker';
import { fileWarnings } from '../../jobs/run-files';
import { recordRuns } from '../../services/batch';
import { blindTestRun } from '../../services/blind-test';
import { findRun } from '../../services/items';
import { storedRun } from '../../services/results';
import { resumeRuns } from '../../services/runs';
import { Session } from '../../services/session';
import { expandSweep } from '../../services/sweep';
import { required, type Command } from './arguments';
import { makeFolder } from './files';
import type { Finished, Wishes } from './invert';
import { print, tell, tellForecast, tellIteration, verdictOf, warn } from './output';
import { importRequests } from './run-files';
import { readSpecFile, RUN_FLAGS, withFlags, type RunFiles } from './run-spec';
import { closeOnSignals } from './signals';

async function withSession<T>(work: (session: Session) => Promise<T>): Promise<T> {
  let problem: string | undefined;
  const emit = (event: AppEvent) => {
    if (event.type === 'problem') problem = event.message;
    if (event.type === 'progress' && event.progress.snapshot)
      tellIteration(event.progress.history, event.progress.target);
  };
  const session = new Session({ startWorker: forkWorker, emit }, 1);
  session.solverLane.warmUp();
  closeOnSignals(() => session.close());
  try {
    const result = await work(session);
    if (problem) throw new Error(problem);
    return result;
  } catch (error) {
    throw problem ? new Error(problem) : error;
  } finally {
    session.close();
  }
}

/** Runs them in turn and reports each. Any failure fails the command, once all have had their turn. */
async function runAll(session: Session, ids: readonly number[]): Promise<void> {
  let failures = 0;
  for (const id of ids) {
    await resumeRuns(session, [id]);
    const { name, summary, failure } = findRun(session.project, id);
    warn(summary?.warnings ?? []);
    if (summary) print(`${name}. ${verdictOf(summary)}`);
    else tell(`${name} failed: ${failure}`);
    failures += Number(!summary);
  }
  if (failures > 0) throw new Error(`${failures} of ${ids.length} runs failed.`);
}

export function invertInProject(
  path: string,
  files: RunFiles,
  settings: Settings,
  { out, blindTest }: Wishes,
): Promise<Finished> {
  return withSession(async (session) => {
    const { ids, forecasts } = await recordRuns(session, path, await importRequests(files), [{ settings, detail: '' }]);
    if (out) makeFolder(out);
    tellForecast(forecasts[0]);
    const told = forecasts[0].warnings;
    warn(told);
    await session.queue.add(ids);
    const { name, status, failure } = findRun(session.project, ids[0]);
    if (status !== 'done') throw new Error(`${name} failed: ${failure}`);
    for (const hole of blindTest ? testableHoles(storedRun(session.project, ids[0]).result.holes) : [])
      await blindTestRun(session, ids[0], hole);
    const run = storedRun(session.project, ids[0]);
    const written = out ? await session.fileLane.run('runFiles', run) : {};
    const { settings: resolved, holes, trust } = run.result;
    const summary = {
      ...run.summary,
      warnings: [...run.summary.warnings, ...(out ? fileWarnings(run.result.mesh) : [])],
    };
    return { settings: resolved, holes, trust, told, summary, files: written, workerMiB: run.summary.peakMiB };
  });
}

export const resumeCommand: Command = {
  usage: 'resume PROJECT',
  summary: 'Finishes the queued and interrupted runs, each from its checkpoint.',
  operands: [1, 1],
  flags: [],
  run: ({ operands }) =>
    withSession(async (session) => {
      session.open(operands[0]);
      const ids = session.state().project!.resumable;
      if (ids.length === 0) print('No run is waiting.');
      await runAll(session, ids);
    }),
};

export const batchCommand: Command = {
  usage: 'batch PLAN.json --project FILE',
  summary:
    'Runs a sweep: the plan is a settings file whose "sweep" lists values for any settings. Each combination is a run.',
  operands: [1, 1],
  flags: [
    { name: 'project', value: 'FILE', help: 'Receives the runs. If the plan names no files, its inputs are used' },
    ...RUN_FLAGS,
  ],
  async run(args) {
    const path = required(args, 'project');
    const spec = withFlags(await readSpecFile(args.operands[0]), args, []);
    const { surveys, mesh, topography, known, holes, constraints } = spec.files;
    if (surveys.length === 0 && (mesh ?? topography ?? known ?? holes ?? constraints))
      throw new InputError(`${args.operands[0]} names other files but no "surveys".`);
    const variants = expandSweep(spec.settings, spec.sweep, spec.placeOf);
    await withSession(async (session) => {
      const { ids, forecasts } = await recordRuns(session, path, await importRequests(spec.files), variants);
      tellForecast(forecasts[0]);
      await runAll(session, ids);
    });
  },
};
