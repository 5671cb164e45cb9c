import { RunQueue, type QueueListener } from '#main/app/queue/run-queue';
import type { WorkerClient } from '#main/app/queue/worker-client';
import { SlurmQueue, type Submission } from '#main/app/slurm/slurm-queue';
import type { ProjectFile } from '#main/app/store/project-file';
import type { RunStatus } from '#main/contract/records';

/** A project's queue, of which some runs are done here and some on Slurm. */
export class Queues {
  private readonly local: RunQueue;
  readonly slurm: SlurmQueue;

  /** `submission` says how new runs go to Slurm, or that they stay here. */
  constructor(
    private readonly project: ProjectFile,
    worker: WorkerClient,
    listener: QueueListener,
    private readonly submission: () => Submission | undefined,
  ) {
    this.local = new RunQueue(project, worker, listener);
    this.slurm = new SlurmQueue(project, worker, listener);
  }

  get ids(): number[] {
    return [...this.local.ids, ...this.slurm.ids];
  }

  wasRefused(id: number): boolean {
    return this.local.refused.has(id);
  }

  /** Takes runs that are stored as queued. Resolves when they, and all other local runs, have ended. */
  async add(ids: readonly number[]): Promise<void> {
    const [submission, localIds] = [this.submission(), this.local.ids];
    const onSlurm = ids.filter((id) => !localIds.includes(id) && (submission || this.isOnSlurm(id)));
    await Promise.all([this.local.add(ids.filter((id) => !onSlurm.includes(id))), this.slurm.add(onSlurm, submission)]);
  }

  /** Takes up the runs that were left on Slurm, to collect them. */
  rejoin(): void {
    // One that was not wholly sent waits to be resumed, so that opening a project starts nothing.
    const left = this.project.runs
      .list()
      .filter(
        ({ status, cluster }) =>
          status === 'queued' && cluster?.resources && cluster.tasks.every(({ state }) => state !== 'unsent'),
      );
    void this.slurm.add(left.map(({ id }) => id));
  }

  drop(id: number, status: RunStatus): void {
    (this.isOnSlurm(id) ? this.slurm : this.local).drop(id, status);
  }

  stop(): void {
    this.local.stop();
    this.slurm.stop();
  }

  private isOnSlurm(id: number): boolean {
    return this.slurm.ids.includes(id) || this.project.runs.clusterOf(id) !== null;
  }
}
