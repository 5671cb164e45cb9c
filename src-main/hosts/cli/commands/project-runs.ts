// The commands that work through a project's queue.
import { mkdirSync } from 'node:fs';
import { InputError } from '#engine/base/input-error';
import { forecast, recordRuns } from '#main/app/services/runs';
import { expandSweep } from '#main/app/services/sweep';
import { requireSlurm } from '#main/app/slurm/commands';
import { withFileErrors } from '#main/runtime/errors';
import { importRequests } from '#main/workflows/run-file/import-requests';
import { flag, required, type Command } from '../flags/arguments';
import { RUN_FLAGS, runSpecOf } from '../flags/run-flags';
import { SLURM_FLAGS, slurmOptionsOf } from '../flags/slurm-flags';
import { print, printForecast } from '../output';
import { withSession } from '../with-session';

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
    flag('--project FILE', 'The project in which to record the runs. If the plan names no files, its inputs are used'),
    flag('--slurm', 'Run as Slurm job arrays'),
    flag(
      '--folder FOLDER',
      "The folder for the Slurm tasks' files, which every node must see. Default: the project's folder",
    ),
    ...SLURM_FLAGS,
    ...RUN_FLAGS,
  ],
  mainFlags: ['project', 'slurm', 'folder', ...SLURM_FLAGS.map(({ name }) => name)],
  examples: ['batch plan.json --project site.plumbline'],
  async run(args) {
    const path = required(args, 'project');
    const usesSlurm = 'slurm' in args.flags;
    const stray = ['folder', ...SLURM_FLAGS.map(({ name }) => name)].find((name) => name in args.flags);
    if (stray && !usesSlurm) throw new InputError(`--${stray} needs --slurm.`);
    const options = slurmOptionsOf(args);
    if (usesSlurm) requireSlurm();
    const spec = await runSpecOf({ ...args, operands: [] }, args.operands[0]);
    const { surveys, mesh, topography, known, holes, constraints, basement } = spec.files;
    if (surveys.length === 0 && (mesh ?? topography ?? known ?? holes ?? constraints ?? basement))
      throw new InputError(`${args.operands[0]} names other files but no "surveys".`);
    const variants = expandSweep(spec.settings, spec.sweep, spec.placeOf);
    const { folder } = args.flags;
    if (folder) withFileErrors(folder, () => mkdirSync(folder, { recursive: true }));
    await withSession(async (session, runAll) => {
      if (usesSlurm) session.submission = { options, parent: folder };
      const { ids, forecasts } = await recordRuns(session, path, await importRequests(spec.files), variants, forecast);
      printForecast(forecasts[0], forecasts.slice(1));
      await runAll(ids, 'detach' in args.flags);
    });
  },
};
