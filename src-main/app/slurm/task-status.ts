// A task's status, from its files and from squeue. No accounting database is needed.
import type { ClusterTask } from '#main/contract/cluster';
import { isAlive, type SlurmJob } from './commands';

interface TaskEvidence {
  readonly hasResult: boolean;
  /** Every attempt at this task that Slurm still lists. */
  readonly jobs: readonly SlurmJob[];
  /** Asked only of a task that has ended without a result. */
  logTail(): Promise<string | undefined>;
}

const MAX_QUOTED_CHARACTERS = 400;

function causeOf(state: string | undefined, log: string | undefined): Pick<ClusterTask, 'reason' | 'lacked'> {
  if (state === 'TIMEOUT' || log?.includes('DUE TO TIME LIMIT'))
    return { reason: 'It ran out of time.', lacked: 'minutes' };
  if (state === 'OUT_OF_MEMORY' || /oom[-_]kill|out of memory|exceeded .*memory limit|can spare/i.test(log ?? ''))
    return { reason: 'It ran out of memory.', lacked: 'mebibytes' };
  if (state === 'NODE_FAIL' || log?.includes('DUE TO NODE FAILURE')) return { reason: 'Its node failed.' };
  if (state === 'PREEMPTED' || log?.includes('DUE TO PREEMPTION'))
    return { reason: 'It was preempted by another job.' };
  if (state === 'CANCELLED' || log?.includes('CANCELLED AT')) return { reason: 'It was cancelled in Slurm.' };
  if (log === undefined)
    return { reason: 'It ended before it wrote anything. Check that the nodes can see its folder.' };
  const last = log
    .trim()
    .split('\n')
    .at(-1)!
    .replace(/^plumbline: /, '');
  return { reason: last.slice(0, MAX_QUOTED_CHARACTERS) || 'It was killed.' };
}

export async function taskStatus(task: ClusterTask, { hasResult, jobs, logTail }: TaskEvidence): Promise<ClusterTask> {
  const { number, job } = task;
  if (hasResult) return { number, state: 'done', job };
  const alive = jobs.find(isAlive);
  if (alive?.state === 'PENDING')
    return { number, state: 'waiting', job: alive.id, reason: alive.reason === 'None' ? undefined : alive.reason };
  if (alive) return { number, state: 'running', job: alive.id };
  if (task.state === 'unsent' || task.state === 'failed') return task;
  if (task.state === 'done') return { number, state: 'failed', job, reason: 'Its result is gone.' };
  const state = jobs.find(({ id }) => id === job)?.state;
  // A network folder can show a file late. Slurm soon forgets the job, which ends the wait.
  if (state === 'COMPLETED') return { number, state: 'running', job };
  return { number, state: 'failed', job, ...causeOf(state, await logTail()) };
}
