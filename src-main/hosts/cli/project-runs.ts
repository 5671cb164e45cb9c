// The commands that work through a project's queue.
import { mkdirSync } from 'node:fs';
import { InputError } from '../../../native-workers/input-error';
import { testableHoles } from '../../api/hole-tests';
import type { Settings } from '../../api/records';
import { fileWarnings } from '../../jobs/run-files';
import { requireSlurm } from '../../jobs/slurm/commands';
import { recordRuns } from '../../services/batch';
import { blindTestRun } from '../../services/blind-test';
import { findRun } from '../../services/items';
import { storedRun } from '../../services/results';
import { expandSweep } from '../../services/sweep';
import { explaining } from '../../store/faults';
import { required, type Command } from './arguments';
import type { Finished, Wishes } from './invert';
import { print, tellForecast, warn } from './output';
import { withReductions } from './reductions';
import { importRequests } from './run-files';
import { readSpecFile, RUN_FLAGS, withFlags, type RunFiles } from './run-spec';
import { SLURM_FLAGS, slurmOptionsOf } from './slurm-flags';
import { withSession } from './with-session';

export function invertInProject(
  path: string,
  files: RunFiles,
  settings: Settings,
  { claim, blindTest }: Wishes,
): Promise<Finished> {
  return withSession(async (session) => {
    const requests = await importRequests(files);
    const write = claim?.();
    const { ids, forecasts } = await recordRuns(session, path, requests, [{ settings, detail: '' }]);
    tellForecast(forecasts[0]);
    warn(forecasts[0].warnings);
    const told = [...forecasts[0].notes, ...forecasts[0].warnings];
    await session.queue.add(ids);
    const { name, status, failure } = findRun(session.project, ids[0]);
    if (status !== 'done') throw new Error(`${name} failed: ${failure}`);
    for (const hole of blindTest ? testableHoles(storedRun(session.project, ids[0]).result.holes) : [])
      await blindTestRun(session, ids[0], hole);
    const run = storedRun(session.project, ids[0]);
    const written = write ? await session.fileLane.run('runFiles', run) : {};
    const { settings: resolved, holes, trust } = run.result;
    const summary = {
      ...run.summary,
      warnings: [...run.summary.warnings, ...(write ? fileWarnings(run.result.mesh) : [])],
    };
    return { settings: resolved, holes, trust, told, summary, files: written, workerMiB: run.summary.peakMiB, write };
  });
}

export const resumeCommand: Command = {
  usage: 'resume PROJECT',
  summary: 'Finishes the queued and interrupted runs, each from its checkpoint, and collects those on Slurm.',
  operands: [1, 1],
  flags: [],
  run: ({ operands }) =>
    withSession(async (session, runAll) => {
      session.open(operands[0]);
      const ids = session.state().project!.resumable;
      if (ids.length === 0) print('No run is waiting.');
      await runAll(ids);
    }),
};

export const batchCommand: Command = {
  usage: 'batch PLAN.json --project FILE [--slurm]',
  summary:
    'Runs a sweep, an ensemble or tiles. The plan is a settings file, whose "sweep" may list values for any settings.',
  operands: [1, 1],
  flags: [
    { name: 'project', value: 'FILE', help: 'Receives the runs. If the plan names no files, its inputs are used' },
    { name: 'slurm', help: 'Run as Slurm job arrays' },
    { name: 'folder', value: 'FOLDER', help: "For the tasks' files. Every node must see it. Default: the project's" },
    ...SLURM_FLAGS,
    ...RUN_FLAGS,
  ],
  async run(args) {
    const path = required(args, 'project');
    const usesSlurm = 'slurm' in args.flags;
    const stray = ['folder', ...SLURM_FLAGS.map(({ name }) => name)].find((name) => name in args.flags);
    if (stray && !usesSlurm) throw new InputError(`--${stray} needs --slurm.`);
    const options = slurmOptionsOf(args);
    if (usesSlurm) requireSlurm();
    const spec = await withReductions(withFlags(await readSpecFile(args.operands[0]), args, []), args);
    const { surveys, mesh, topography, known, holes, constraints } = spec.files;
    if (surveys.length === 0 && (mesh ?? topography ?? known ?? holes ?? constraints))
      throw new InputError(`${args.operands[0]} names other files but no "surveys".`);
    const variants = expandSweep(spec.settings, spec.sweep, spec.placeOf);
    const { folder } = args.flags;
    if (folder) explaining(folder, () => mkdirSync(folder, { recursive: true }));
    await withSession(async (session, runAll) => {
      if (usesSlurm) session.submission = { options, parent: folder };
      const { ids, forecasts } = await recordRuns(session, path, await importRequests(spec.files), variants);
      tellForecast(forecasts[0]);
      await runAll(ids, { detach: 'detach' in args.flags });
    });
  },
};
