import { dirname } from 'node:path';
import { InputError, messageOf } from '#engine/base/input-error';
import { listed } from '#engine/base/wording';
import { storeChange, type QueueListener } from '#main/app/queue/run-queue';
import type { WorkerClient } from '#main/app/queue/worker-client';
import type { ProjectFile } from '#main/app/store/project-file';
import type { RunHead } from '#main/app/store/runs';
import { BatchFolder, newFolderIn } from '#main/app/worker/slurm-task/batch-folder';
import { isUnfinished, type ClusterRecord, type ClusterTask, type SlurmOptions } from '#main/contract/cluster';
import type { RunStatus } from '#main/contract/records';
import { hasSlurm } from './commands';
import { cancelTasks, groupedBy, refreshTasks, submitUnsent } from './polling';

/** How runs are to be sent. `parent` is where their folders go, and every node must see it. */
export interface Submission {
  readonly options: SlurmOptions;
  readonly parent?: string;
}

interface TrackedRun {
  readonly control: AbortController;
  readonly ended: Promise<void>;
  readonly end: () => void;
  /** The worker is preparing or collecting it. */
  isBusy: boolean;
}

/** Slurm is asked less often as the wait goes on, since its controller serves everyone. */
const POLL = { leastMs: 400, mostMs: 30_000, shareOfWait: 0.1 };

function failureOf({ tasks, trouble }: ClusterRecord): string {
  const failed = tasks.filter(({ state }) => state === 'failed');
  if (trouble) return trouble;
  if (tasks.length === 1) return failed[0].reason!;
  const numbers = listed(failed.map(({ number }) => String(number)));
  const which =
    failed.length === 1
      ? `Task ${numbers} of ${tasks.length} failed`
      : `Tasks ${numbers} of ${tasks.length} failed. The first`;
  return `${which}: ${failed[0].reason}`;
}

/** With these tasks to be sent again, and twice as much of anything that one of them ran out of. */
function withRetries(record: ClusterRecord, again: readonly ClusterTask[], options = record.options): ClusterRecord {
  const factor = (key: ClusterTask['lacked']) => (again.some(({ lacked }) => lacked === key) ? 2 : 1);
  const { cores, minutes, mebibytes } = record.resources!;
  return {
    ...record,
    options,
    resources: { cores, minutes: minutes * factor('minutes'), mebibytes: mebibytes * factor('mebibytes') },
    tasks: record.tasks.map((task) => (again.includes(task) ? { number: task.number, state: 'unsent' } : task)),
  };
}

/** Manages one project's runs on Slurm. All its state is in the project, so another process can take over. */
export class SlurmQueue {
  private readonly tracked = new Map<number, TrackedRun>();
  /** Exchanges with Slurm go one at a time, so that a cancellation cannot overtake a submission. */
  private exchanges = Promise.resolve();
  private readonly abandoned: { record: ClusterRecord; isLast: boolean }[] = [];
  private timer?: NodeJS.Timeout;
  private waitingSince = 0;

  constructor(
    private readonly project: ProjectFile,
    private readonly worker: WorkerClient,
    private readonly listener: QueueListener,
  ) {}

  get ids(): number[] {
    return [...this.tracked.keys()];
  }

  /** Resolves once every submission and cancellation so far has reached Slurm, and finished runs' files are gone. */
  get settled(): Promise<void> {
    return this.exchanges;
  }

  /** Takes queued runs: new ones, those that are on Slurm already, and failed ones, which are tried again. */
  async add(ids: readonly number[], submission?: Submission): Promise<void> {
    const fresh: RunHead[] = [];
    const taken = ids.filter((id) => !this.tracked.has(id)).map((id) => this.project.runs.head(id)!);
    for (const { id } of taken) this.track(id);
    const ends = ids.map((id) => this.tracked.get(id)!.ended);
    if (taken.length > 0) {
      this.record(() => {
        for (const run of taken) {
          const { id, cluster } = run;
          if (!cluster?.resources) fresh.push(run);
          else if (!cluster.tasks.some(isUnfinished))
            this.project.runs.setCluster(id, withRetries(cluster, cluster.tasks, submission?.options));
        }
      });
      void this.prepare(fresh, submission);
      this.pollSoon();
    }
    await Promise.all(ends);
  }

  /** Marks a run's failed tasks, or one of them, to be sent again. `add` it, unless it is in the queue. */
  markForRetry(id: number, number?: number, options?: SlurmOptions): void {
    const { name, cluster } = this.project.runs.head(id)!;
    if (!cluster?.resources) throw new InputError(`${name} has no tasks on Slurm.`);
    const failed = cluster.tasks.filter((task) => task.state === 'failed' && task.number === (number ?? task.number));
    if (number !== undefined && failed.length === 0) throw new InputError(`${name} has no failed task ${number}.`);
    if (failed.length === 0) return;
    this.project.write(() => this.project.runs.setCluster(id, withRetries(cluster, failed, options)));
    this.pollSoon();
  }

  /** Takes a run off at once. Its jobs are cancelled and its files removed. */
  drop(id: number, status: RunStatus): void {
    this.release(id, () => {
      this.project.runs.setStatus(id, status);
      this.abandon(id);
    });
  }

  /** Stops polling. The jobs keep running. */
  stop(): void {
    clearTimeout(this.timer);
    for (const { control, end } of this.tracked.values()) {
      control.abort();
      end();
    }
    this.tracked.clear();
  }

  private track(id: number): void {
    let end!: () => void;
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.tracked.set(id, { control: new AbortController(), ended, end, isBusy: false });
  }

  private release(id: number, change: () => void): void {
    const tracked = this.tracked.get(id);
    this.tracked.delete(id);
    tracked?.control.abort();
    this.record(change);
    tracked?.end();
  }

  private record(change: () => void): void {
    storeChange(this.project, this.listener, change);
  }

  private inOrder(work: () => Promise<void>): void {
    this.exchanges = this.exchanges.then(work).catch((error) => this.listener.problem(messageOf(error)));
  }

  private abandon(id: number): void {
    const { runs } = this.project;
    const record = runs.clusterOf(id);
    if (!record) return;
    runs.setCluster(id, null);
    this.abandoned.push({ record, isLast: !runs.needsFolder(record.folder) });
    this.inOrder(async () => {
      const all = this.abandoned.splice(0);
      const live = all.map((one) => one.record).filter(({ tasks }) => tasks.some(isUnfinished));
      if (live.length > 0) {
        await cancelTasks(live).catch((error) => {
          const { jobName } = new BatchFolder(live[0].folder);
          throw new Error(`The jobs named ${jobName} may still be on Slurm: cancel them there. ${messageOf(error)}`);
        });
      }
      for (const { record, isLast } of all)
        await new BatchFolder(record.folder).clear(isLast ? undefined : record.tasks.map(({ number }) => number));
    });
  }

  /** Does a worker's job for those of the runs that are still tracked. If it fails, so do they. */
  private async whileBusy(
    ids: readonly number[],
    work: (kept: () => number[], signal?: AbortSignal) => Promise<void>,
    onFailure?: (id: number) => void,
  ): Promise<void> {
    const own = new Map(ids.flatMap((id) => (this.tracked.has(id) ? [[id, this.tracked.get(id)!] as const] : [])));
    const kept = () => [...own.keys()].filter((id) => this.tracked.get(id) === own.get(id));
    for (const tracked of own.values()) tracked.isBusy = true;
    try {
      if (own.size > 0) await work(kept, own.size === 1 ? [...own.values()][0].control.signal : undefined);
    } catch (error) {
      for (const id of kept()) {
        this.release(id, () => {
          this.project.runs.setStatus(id, 'failed', messageOf(error));
          onFailure?.(id);
        });
      }
    }
    for (const tracked of own.values()) tracked.isBusy = false;
  }

  /**
   * A run of many tasks (an appraisal, or tiles) has its own job array. Single-task runs of the same inputs share one.
   */
  private async prepare(fresh: readonly RunHead[], submission?: Submission): Promise<void> {
    let groups: RunHead[][] = [];
    const ids = fresh.map(({ id }) => id);
    await this.whileBusy(ids, async (kept) => {
      const isStudy = await this.worker.run(
        'findStudies',
        fresh.map(({ settings }) => settings),
      );
      const left = new Set(kept());
      const keyOf = (run: RunHead) => (isStudy[fresh.indexOf(run)] ? run.id : run.inputs);
      const remaining = fresh.filter(({ id }) => left.has(id));
      groups = groupedBy(remaining, keyOf);
    });
    await Promise.all(groups.map((group) => this.prepareGroup(group, submission)));
  }

  private prepareGroup(group: readonly RunHead[], submission?: Submission): Promise<void> {
    const { project } = this;
    const [{ inputs, cluster: earlier }, ids] = [group[0], group.map(({ id }) => id)];
    const parent = submission?.parent ?? (earlier ? dirname(earlier.folder) : process.env.PLUMBLINE_SLURM_FOLDER);
    const folder = newFolderIn(parent || dirname(project.path));
    const begun: ClusterRecord = { options: submission?.options ?? earlier?.options ?? {}, folder, tasks: [] };
    const work = async (kept: () => number[], signal?: AbortSignal) => {
      project.write(() => kept().forEach((id) => (this.abandon(id), project.runs.setCluster(id, begun))));
      this.listener.changed();
      const arrays = project.arraysOf(inputs);
      const variants = group.map(({ settings }) => settings);
      const { tasks, resources } = await this.worker.run(
        'prepareBatch',
        { folder, inputs, arrays, variants },
        { signal },
      );
      if (kept().length === 0) return new BatchFolder(folder).clear();
      const numbersOf = (id: number) =>
        ids.length > 1 ? [ids.indexOf(id) + 1] : Array.from({ length: tasks }, (_, i) => i + 1);
      project.write(() => {
        for (const id of kept()) {
          const unsent = numbersOf(id).map((number): ClusterTask => ({ number, state: 'unsent' }));
          project.runs.setCluster(id, { ...begun, resources, tasks: unsent });
        }
      });
      this.pollSoon();
    };
    return this.whileBusy(ids, work, (id) => this.abandon(id));
  }

  private collect(id: number, { folder, tasks }: ClusterRecord): Promise<void> {
    return this.whileBusy([id], async (kept, signal) => {
      const done = await this.worker.run(
        'collectRun',
        { folder, tasks: tasks.map(({ number }) => number) },
        { signal },
      );
      if (kept().length === 0) return;
      this.project.write(() => this.project.runs.finish(id, done.result, done.summary, done.arrays));
      this.release(id, () => this.abandon(id));
    });
  }

  private pollSoon(): void {
    this.waitingSince = performance.now();
    this.pollIn(0);
  }

  private pollIn(milliseconds: number): void {
    clearTimeout(this.timer);
    if (this.tracked.size > 0) this.timer = setTimeout(() => this.inOrder(() => this.poll()), milliseconds);
  }

  private async poll(): Promise<void> {
    const { runs } = this.project;
    const wait = POLL.shareOfWait * (performance.now() - this.waitingSince);
    this.pollIn(Math.min(POLL.mostMs, Math.max(POLL.leastMs, wait)));
    const watched = [...this.tracked]
      .flatMap(([id, tracked]) => (tracked.isBusy ? [] : [{ id, tracked, before: runs.clusterOf(id)! }]))
      .filter(({ before }) => before?.resources);
    if (watched.length === 0) return;
    const after = await submitUnsent(await refreshTasks(watched.map(({ before }) => before)));

    const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
    // A run that was dropped or retried meanwhile is no longer as it was seen.
    const current = watched
      .map((run, i) => ({ ...run, record: after[i] }))
      .filter(({ id, tracked, before }) => this.tracked.get(id) === tracked && isSame(before, runs.clusterOf(id)));
    const changed = current.filter(({ before, record }) => !isSame(before, record));
    const hasFailed = ({ tasks, trouble }: ClusterRecord) =>
      tasks.some(isUnfinished) ? trouble && !hasSlurm() : tasks.some(({ state }) => state === 'failed');
    const going = changed.filter(({ record }) => !hasFailed(record));
    if (going.length > 0) this.record(() => going.forEach(({ id, record }) => runs.setCluster(id, record)));
    for (const { id, record } of current) {
      if (hasFailed(record))
        this.release(id, () => (runs.setCluster(id, record), runs.setStatus(id, 'failed', failureOf(record))));
      else if (!record.tasks.some(isUnfinished)) void this.collect(id, record);
    }
  }
}
