import { counted } from '#engine/base/wording';
import { isUnfinished, resourcesOf, tallyOf, type ClusterTask } from '#main/contract/cluster';
import type { ProjectState } from '#main/contract/contract';
import type { RunItem } from '#main/contract/records';
import { printStatus } from './output';

/** Prints the progress of a command's runs on Slurm, each message once. */
export class SlurmWatch {
  private ids = new Set<number>();
  private path = '';
  private runs: readonly RunItem[] = [];
  private readonly printed = new Set<string>();
  /** A collected run no longer lists its tasks. */
  private readonly tasks = new Map<number, readonly ClusterTask[]>();
  private lastTally = '';
  private onSent = () => {};

  /** Resolves when Slurm has all their tasks, and none of the runs is ready to collect. */
  follow(ids: readonly number[]): Promise<void> {
    this.ids = new Set(ids);
    return new Promise((resolve) => (this.onSent = resolve));
  }

  update({ path, runs, appraisals }: ProjectState): void {
    this.path = path;
    this.runs = [...runs, ...appraisals].filter(({ id }) => this.ids.has(id));
    for (const { id, name, status, cluster } of this.runs) {
      if (!cluster?.resources) continue;
      this.tasks.set(id, cluster.tasks);
      const { minutes, mebibytes, cores } = resourcesOf(cluster)!;
      if (cluster.trouble && status === 'queued')
        this.once(`Slurm does not answer, and will be asked again. ${cluster.trouble}`);
      for (const { number, state, job, reason } of cluster.tasks) {
        if (state === 'waiting')
          this.once(
            `Slurm job ${job?.split('_')[0]}: ${counted(cores, 'core')}, ${mebibytes} MiB and ${minutes} min for each task, in ${cluster.folder}.`,
          );
        if (state === 'failed' && job) this.once(`${name}, task ${number} (job ${job}) failed: ${reason}`);
      }
    }
    const tally = tallyOf([...this.tasks.values()].flat());
    if (tally !== this.lastTally) printStatus(`Tasks: ${(this.lastTally = tally)}.`);
    const isSent = ({ status, cluster }: RunItem) =>
      status !== 'queued' ||
      (cluster?.tasks.some(isUnfinished) && cluster.tasks.every(({ state }) => state !== 'unsent'));
    if (this.runs.every(isSent)) this.onSent();
  }

  printNextSteps(): void {
    const any = (wanted: string) => this.runs.some(({ status, cluster }) => cluster && status === wanted);
    if (any('queued'))
      printStatus(
        `The jobs go on. Collect them with plumbline resume ${this.path}, or end them with plumbline cancel.`,
      );
    if (any('failed'))
      printStatus(`Finished tasks are kept. Send the failed ones again with plumbline retry ${this.path}.`);
  }

  private once(text: string): void {
    if (!this.printed.has(text)) printStatus(text);
    this.printed.add(text);
  }
}
