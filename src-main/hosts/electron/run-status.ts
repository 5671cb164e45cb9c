// What the system is told of runs: progress on the task bar, no sleep meanwhile, and a notification at the end.
import { Notification, powerSaveBlocker, type BrowserWindow } from 'electron';
import type { AppEvent, ProjectState } from '#main/contract/contract';
import type { RunItem } from '#main/contract/records';
import { bringForward } from './window';

/** A judgement: the user of a shorter run is still waiting for it. */
const LONG_RUN_MS = 20_000;
/** Electron's values for a bar that only shows activity, and for none. */
const [INDETERMINATE, NO_BAR] = [2, -1];

function outcomeOf(ended: readonly RunItem[]): string | undefined {
  const failed = ended.filter(({ status }) => status === 'failed');
  const done = ended.filter(({ status }) => status === 'done');
  if (failed.length + done.length === 0) return undefined;
  if (failed.length + done.length > 1)
    return `${done.length} runs have finished${failed.length > 0 ? `, and ${failed.length} failed` : ''}.`;
  if (failed[0]) return `${failed[0].name} failed. ${failed[0].failure}`;
  return `${done[0].name} has finished${done[0].summary?.converged === false ? ', without fitting the data' : ''}.`;
}

export class RunStatus {
  private blocker?: number;
  /** The runs that have been queued since the queue was last empty. */
  private batch?: { readonly path: string; readonly started: number; readonly ids: Set<number> };

  constructor(private readonly window: BrowserWindow) {}

  follow(event: AppEvent): void {
    if (this.window.isDestroyed()) return;
    if (event.type === 'progress') this.window.setProgressBar(Math.min(1, event.progress.fraction));
    if (event.type === 'state') this.update(event.state.project);
  }

  private update(project: ProjectState | null): void {
    const all = project ? [...project.runs, ...project.appraisals] : [];
    const active = all.filter(
      ({ id, status }) => (status === 'queued' || status === 'running') && !project!.resumable.includes(id),
    );
    // A run on Slurm goes on while this machine sleeps.
    this.stayAwake(active.some(({ cluster }) => !cluster));
    if (this.batch?.path !== project?.path) this.batch = undefined;
    if (active.length > 0) {
      this.batch ??= { path: project!.path, started: Date.now(), ids: new Set() };
      for (const { id } of active) this.batch.ids.add(id);
    } else if (this.batch) {
      const { started, ids } = this.batch;
      this.batch = undefined;
      const outcome = outcomeOf(all.filter(({ id }) => ids.has(id)));
      if (outcome && Date.now() - started > LONG_RUN_MS && !this.window.isFocused())
        new Notification({ title: project!.name, body: outcome }).on('click', () => bringForward(this.window)).show();
    }
  }

  private stayAwake(isWorking: boolean): void {
    if (isWorking === (this.blocker !== undefined)) return;
    if (!isWorking) powerSaveBlocker.stop(this.blocker!);
    this.blocker = isWorking ? powerSaveBlocker.start('prevent-app-suspension') : undefined;
    this.window.setProgressBar(isWorking ? INDETERMINATE : NO_BAR);
  }
}
