import { InputError, messageOf } from '#engine/base/input-error';
import type { Mesh } from '#engine/geometry/mesh';
import type { ProjectFile } from '#main/app/store/project-file';
import { numericHashes } from '#main/app/store/runs';
import type { Progress } from '#main/contract/contract';
import type { RunStatus } from '#main/contract/records';
import { timeLeft } from '#main/figures/time-left';
import type { RunEvent } from '#main/workflows/run/invert-job';
import type { WorkerClient } from './worker-client';

export interface QueueListener {
  /** A run's status changed. */
  changed(): void;
  progress(progress: Progress): void;
  /** Something could not be stored. */
  problem(message: string): void;
}

type Iteration = Extract<RunEvent, { type: 'iteration' }>;

/** Quick iterations are stored together, so that a small run does not wait on the disk. */
const SAVE_INTERVAL_MS = 200;

/** Stores a change of status. A failure to store it is reported, and does not stop the queue. */
export function storeChange(project: ProjectFile, listener: QueueListener, change: () => void): void {
  try {
    project.write(change);
  } catch (error) {
    listener.problem(messageOf(error));
  }
  listener.changed();
}

/** Works through one project's runs in order, and records each one's outcome. */
export class RunQueue {
  /** The runs that failed for a fault in what they were given, such as a contrast that cannot fit the data. */
  readonly refused = new Set<number>();
  private readonly waiting: number[] = [];
  private active?: { readonly id: number; readonly control: AbortController };
  private working = Promise.resolve();

  constructor(
    private readonly project: ProjectFile,
    private readonly worker: WorkerClient,
    private readonly listener: QueueListener,
  ) {}

  get ids(): number[] {
    return this.active ? [this.active.id, ...this.waiting] : [...this.waiting];
  }

  /** Takes runs that are stored as queued. Resolves when they have all ended. */
  add(ids: readonly number[]): Promise<void> {
    for (const id of ids.filter((candidate) => !this.ids.includes(candidate))) {
      this.waiting.push(id);
      this.working = this.working.then(() => this.runNext());
    }
    return this.working;
  }

  /** Takes a run off the queue at once, whether or not it has begun. */
  drop(id: number, status: RunStatus): void {
    if (this.waiting.includes(id)) this.waiting.splice(this.waiting.indexOf(id), 1);
    if (this.active?.id === id) {
      this.active.control.abort();
      this.active = undefined;
    }
    this.record(() => this.project.runs.setStatus(id, status));
  }

  /** Leaves the runs so that they can be resumed. */
  stop(): void {
    this.waiting.length = 0;
    if (this.active) this.drop(this.active.id, 'interrupted');
  }

  private record(change: () => void): void {
    storeChange(this.project, this.listener, change);
  }

  private async runNext(): Promise<void> {
    const id = this.waiting.shift();
    if (id === undefined) return;
    const active = (this.active = { id, control: new AbortController() });
    let failure: string | undefined;
    try {
      await this.perform(id, active.control);
    } catch (error) {
      failure = messageOf(error);
      if (error instanceof InputError) this.refused.add(id);
    }
    if (this.active !== active) return;
    this.active = undefined;
    if (failure === undefined) this.listener.changed();
    else this.record(() => this.project.runs.setStatus(id, 'failed', failure));
  }

  private async perform(id: number, control: AbortController): Promise<void> {
    const { project, listener } = this;
    const { inputs, settings } = project.runs.head(id)!;
    const checkpoint = project.runs.body(id).checkpoint ?? undefined;
    const arrays = project.arrays.getAll([...numericHashes(inputs), ...Object.values(checkpoint?.arrays ?? {})]);
    project.write(() => project.runs.setStatus(id, 'running'));
    listener.changed();

    let progress: Progress = {
      run: id,
      stage: 'Preparing',
      fraction: 0,
      secondsLeft: null,
      target: 0,
      history: checkpoint?.history ?? [],
    };
    let mesh: Mesh | null = null;
    let secondsLeftAt = timeLeft(null);
    let savedAt = performance.now();
    const unsaved: Iteration[] = [];
    const save = () => {
      const steps = unsaved.splice(0);
      if (steps.length === 0) return;
      const step = {
        mesh,
        history: progress.history,
        snapshots: steps.map(({ snapshot }) => snapshot),
        checkpoint: steps.findLast((one) => one.checkpoint)?.checkpoint,
      };
      project.runs.saveIteration(id, step, Object.fromEntries(steps.flatMap((one) => Object.entries(one.arrays))));
      savedAt = performance.now();
    };

    const onEvent = (event: RunEvent) => {
      if (event.type === 'planned') {
        mesh = event.mesh ?? null;
        secondsLeftAt = timeLeft(event.seconds);
        progress = { ...progress, mesh: event.mesh, target: event.target, secondsLeft: event.seconds };
      } else if (event.type === 'stage') {
        const { stage, fraction } = event;
        progress = {
          ...progress,
          stage,
          ...(fraction !== undefined && { fraction, secondsLeft: secondsLeftAt(fraction) }),
        };
      } else {
        const { fraction, history, snapshot } = event;
        progress = { ...progress, fraction, secondsLeft: secondsLeftAt(fraction), history };
        listener.progress({ ...progress, snapshot, arrays: { [snapshot.levels]: event.arrays[snapshot.levels] } });
        unsaved.push(event);
        try {
          if (performance.now() - savedAt > SAVE_INTERVAL_MS) project.write(save);
        } catch (error) {
          control.abort(error);
        }
        return;
      }
      listener.progress(progress);
    };

    listener.progress(progress);
    const done = await this.worker.run(
      'invert',
      { inputs, settings, checkpoint, arrays },
      { onEvent, signal: control.signal },
    );
    if (control.signal.aborted) return;
    project.write(() => {
      save();
      project.runs.finish(id, done.result, done.summary, done.arrays);
    });
  }
}
