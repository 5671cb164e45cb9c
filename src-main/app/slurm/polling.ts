// Polls Slurm for the status of some runs' tasks, submits those that are unsent, and cancels them.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { BatchFolder } from '#main/app/worker/slurm-task/batch-folder';
import { isUnfinished, resourcesOf, type ClusterRecord, type ClusterTask } from '#main/contract/cluster';
import { explainFileError } from '#main/runtime/errors';
import { cancelJobs, isAlive, listJobs, submitArray, type SlurmJob } from './commands';
import { taskStatus } from './task-status';

/** Exponential back-off, which adds up to more than the 30 s (KillWait) that Slurm gives a job before it kills it. */
const CANCEL_WAIT = { firstMs: 150, lastMs: 20_000 };

export const groupedBy = <T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] =>
  groupsBy(items.length, (i) => JSON.stringify(keyOf(items[i]))).map((group) => group.map((i) => items[i]));

async function jobsOf(records: readonly ClusterRecord[]) {
  const jobs = await listJobs(records.map(({ folder }) => new BatchFolder(folder).jobName));
  const tries = new Map(
    groupedBy(jobs, ({ name, task }) => [name, task]).map((own) => [`${own[0].name} ${own[0].task}`, own]),
  );
  return (folder: string, { number }: ClusterTask): SlurmJob[] =>
    tries.get(`${new BatchFolder(folder).jobName} ${number}`) ?? [];
}

/** If Slurm does not answer, finished tasks are still found, and the rest stay as they were. */
export async function refreshTasks(records: readonly ClusterRecord[]): Promise<ClusterRecord[]> {
  // The list comes before the files, so that a task cannot end unseen between the two.
  const jobs = await jobsOf(records).catch(messageOf);
  const results = new Map<string, Set<number> | string>();
  for (const path of new Set(records.map(({ folder }) => folder)))
    results.set(
      path,
      await new BatchFolder(path).finished().catch((error) => messageOf(explainFileError(path, error))),
    );

  const seen = async (path: string, task: ClusterTask): Promise<ClusterTask> => {
    const finished = results.get(path)!;
    if (typeof finished === 'string') return { number: task.number, job: task.job, state: 'failed', reason: finished };
    const hasResult = finished.has(task.number);
    const logTail = () => new BatchFolder(path).logTail(task.number);
    if (typeof jobs !== 'string') return taskStatus(task, { hasResult, jobs: jobs(path, task), logTail });
    if (hasResult) return taskStatus(task, { hasResult, jobs: [], logTail });
    return task.state === 'unsent' ? { number: task.number, state: 'failed', reason: jobs } : task;
  };
  const looked: ClusterRecord[] = [];
  for (const record of records) {
    const tasks: ClusterTask[] = [];
    for (const task of record.tasks) tasks.push(await seen(record.folder, task));
    looked.push({ ...record, tasks, trouble: typeof jobs === 'string' && tasks.some(isUnfinished) ? jobs : undefined });
  }
  return looked;
}

const unsentOf = ({ tasks }: ClusterRecord) =>
  tasks.filter(({ state }) => state === 'unsent').map(({ number }) => number);

/** Runs with the same folder, options and resources are submitted as one job array. */
export async function submitUnsent(records: readonly ClusterRecord[]): Promise<ClusterRecord[]> {
  const sent = new Map<ClusterRecord, ClusterRecord>();
  const due = records.filter((record) => unsentOf(record).length > 0);
  for (const group of groupedBy(due, ({ folder, options, resources }) => [folder, options, resources])) {
    const [folder, numbers] = [new BatchFolder(group[0].folder), group.flatMap(unsentOf)];
    let after: (number: number) => ClusterTask;
    try {
      await folder.clear(numbers);
      const array = await submitArray(folder, numbers, group[0].options, resourcesOf(group[0])!);
      after = (number) => ({ number, state: 'waiting', job: `${array}_${number}` });
    } catch (error) {
      after = (number) => ({ number, state: 'failed', reason: messageOf(explainFileError(folder.path, error)) });
    }
    for (const record of group)
      sent.set(record, {
        ...record,
        tasks: record.tasks.map((task) => (task.state === 'unsent' ? after(task.number) : task)),
      });
  }
  return records.map((record) => sent.get(record) ?? record);
}

/** Waits for the jobs to end, since one that is just starting still writes its log, in a folder that is to go. */
export async function cancelTasks(records: readonly ClusterRecord[]): Promise<void> {
  const alive = async () => {
    const jobs = await jobsOf(records);
    return records.flatMap(({ folder, tasks }) => tasks.flatMap((task) => jobs(folder, task))).filter(isAlive);
  };
  await cancelJobs(await alive());
  for (let wait = CANCEL_WAIT.firstMs; wait <= CANCEL_WAIT.lastMs && (await alive()).length > 0; wait *= 2)
    await sleep(wait);
}
