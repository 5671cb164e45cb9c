// The commands for runs that are on Slurm.
import { InputError } from '#engine/base/input-error';
import { markFailedTasks, withCurrentTasks } from '#main/app/services/cluster';
import { findRun } from '#main/app/services/items';
import { ProjectFile } from '#main/app/store/project-file';
import { tallyOf } from '#main/contract/cluster';
import { flag, JSON_FLAG, wholeNumber, type Arguments, type Command } from '../flags/arguments';
import { SLURM_FLAGS, slurmOptionsOf } from '../flags/slurm-flags';
import { print, printJson, warn } from '../output';
import { withSession } from '../with-session';

const RUN_FLAG = flag('--run ID', 'The one run to act on. Default: all');

function chosenRuns(project: ProjectFile, args: Arguments) {
  const id = wholeNumber(args, 'run', Number.MAX_SAFE_INTEGER);
  return id === undefined ? project.runs.list() : [findRun(project, id)];
}

export const tasksCommand: Command = {
  usage: 'tasks PROJECT [--run ID] [--json]',
  summary: 'Lists the status of the tasks on Slurm. The project can be open elsewhere.',
  operands: [1, 1],
  flags: [RUN_FLAG, JSON_FLAG],
  async run(args) {
    const runs = await withCurrentTasks(ProjectFile.read(args.operands[0], (project) => chosenRuns(project, args)));
    warn([...new Set(runs.flatMap(({ cluster }) => cluster.trouble ?? []))]);
    if ('json' in args.flags) {
      return printJson(
        runs.flatMap(({ id, cluster: { folder, tasks } }) =>
          tasks.map(({ number, state, job = null, reason = null }) => ({
            run: id,
            task: number,
            state,
            job,
            reason,
            folder,
          })),
        ),
      );
    }
    if (runs.length === 0) print('No run is on Slurm.');
    for (const { name, cluster } of runs) {
      print(`${name}: ${tallyOf(cluster.tasks)}, in ${cluster.folder}`);
      for (const { number, state, job = '', reason = '' } of cluster.tasks)
        print(`${String(number).padStart(6)}  ${state.padEnd(8)} ${job.padEnd(14)} ${reason}`.trimEnd());
    }
  },
};

export const retryCommand: Command = {
  usage: 'retry PROJECT [--run ID] [--task N]',
  summary: 'Submits failed tasks to Slurm again, and collects their runs. Finished tasks are kept.',
  operands: [1, 1],
  flags: [
    RUN_FLAG,
    flag('--task N', 'The number of the one task to submit again. Default: all that failed'),
    ...SLURM_FLAGS,
  ],
  run(args) {
    const [options, task] = [slurmOptionsOf(args), wholeNumber(args, 'task', Number.MAX_SAFE_INTEGER)];
    return withSession(async (session, runAll) => {
      session.open(args.operands[0]);
      const ids = await markFailedTasks(session, chosenRuns(session.project, args), task, options);
      if (ids.length === 0 && task !== undefined)
        throw new InputError(`${args.operands[0]} has no failed task ${task}.`);
      if (ids.length === 0) return print('No task has failed.');
      await runAll(ids, 'detach' in args.flags);
    });
  },
};

export const cancelCommand: Command = {
  usage: 'cancel PROJECT [--run ID]',
  summary: 'Cancels the unfinished runs. On Slurm, it ends their jobs and removes their files.',
  operands: [1, 1],
  flags: [RUN_FLAG],
  run: (args) =>
    withSession(async (session) => {
      session.open(args.operands[0]);
      const runs = chosenRuns(session.project, args).filter(
        ({ status, cluster }) => cluster || status === 'queued' || status === 'interrupted',
      );
      if (runs.length === 0) print('No run is unfinished.');
      for (const { id, name } of runs) {
        session.queue.drop(id, 'cancelled');
        print(`${name} is cancelled.`);
      }
    }),
};
