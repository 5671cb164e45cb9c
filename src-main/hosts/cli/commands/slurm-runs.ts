// The commands for runs that are on Slurm.
import { InputError } from '#engine/base/input-error';
import { findRun } from '#main/app/services/items';
import { refreshTasks } from '#main/app/slurm/polling';
import { ProjectFile } from '#main/app/store/project-file';
import { tallyOf } from '#main/contract/cluster';
import { wholeNumber, type Arguments, type Command, type Flag } from '../flags/arguments';
import { SLURM_FLAGS, slurmOptionsOf } from '../flags/slurm-flags';
import { print, printJson, warn } from '../output';
import { withSession } from '../with-session';

const RUN_FLAG: Flag = { name: 'run', value: 'ID', help: 'Only this run' };

function chosenRuns(project: ProjectFile, args: Arguments) {
  const id = wholeNumber(args, 'run', Number.MAX_SAFE_INTEGER);
  return id === undefined ? project.runs.list() : [findRun(project, id)];
}

/** Those that have tasks, with each task as it now stands. */
async function withPresentTasks(runs: ReturnType<typeof chosenRuns>) {
  const sent = runs.filter(({ cluster }) => cluster?.resources);
  const records = sent.length > 0 ? await refreshTasks(sent.map(({ cluster }) => cluster!)) : [];
  return sent.map(({ id, name, status }, i) => ({ id, name, status, cluster: records[i] }));
}

export const tasksCommand: Command = {
  usage: 'tasks PROJECT [--run ID] [--json]',
  summary: 'Says how the tasks on Slurm stand. The project can be open elsewhere.',
  operands: [1, 1],
  flags: [RUN_FLAG, { name: 'json', help: 'Print JSON' }],
  async run(args) {
    const runs = await withPresentTasks(ProjectFile.read(args.operands[0], (project) => chosenRuns(project, args)));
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
  summary: 'Sends failed tasks to Slurm again, and collects their runs. Finished tasks are kept.',
  operands: [1, 1],
  flags: [RUN_FLAG, { name: 'task', value: 'N', help: 'Only this task' }, ...SLURM_FLAGS],
  run(args) {
    const [options, task] = [slurmOptionsOf(args), wholeNumber(args, 'task', Number.MAX_SAFE_INTEGER)];
    return withSession(async (session, runAll) => {
      session.open(args.operands[0]);
      const { project, queue } = session;
      const runs = (await withPresentTasks(chosenRuns(project, args))).filter(({ status, cluster }) =>
        task === undefined
          ? status === 'failed' || cluster.tasks.some(({ state }) => state === 'failed')
          : cluster.tasks.some(({ number, state }) => number === task && state === 'failed'),
      );
      if (runs.length === 0 && task !== undefined)
        throw new InputError(`${args.operands[0]} has no failed task ${task}.`);
      if (runs.length === 0) return print('No task has failed.');
      for (const { id, cluster } of runs) {
        project.write(() => project.runs.setCluster(id, cluster));
        queue.slurm.markForRetry(id, task, { ...cluster.options, ...options });
      }
      await runAll(
        runs.map(({ id }) => id),
        { detach: 'detach' in args.flags },
      );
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
