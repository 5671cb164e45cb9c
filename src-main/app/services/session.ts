import { InputError } from '#engine/base/input-error';
import { Lane } from '#main/app/queue/lane';
import type { QueueListener } from '#main/app/queue/run-queue';
import type { Submission } from '#main/app/slurm/slurm-queue';
import { ProjectFile } from '#main/app/store/project-file';
import { Recents } from '#main/app/store/recents';
import type { AppState, RecentProject } from '#main/contract/contract';
import type { Host } from './host';
import { projectState } from './project-state';
import { Queues } from './queues';

/** What the services share: the host, the workers and the open project. */
export class Session {
  /** Inversions have a worker to themselves, so that files can be read and written during one. */
  readonly solverLane: Lane;
  readonly fileLane: Lane;
  /** How new runs go to Slurm, if they do. */
  submission?: Submission;
  private readonly recents?: Recents;
  private recentList: readonly RecentProject[];
  private current?: { readonly project: ProjectFile; readonly queue: Queues };

  /** With no window to keep responsive, one worker does for both. */
  constructor(
    readonly host: Host,
    workers: 1 | 2 = 2,
  ) {
    this.solverLane = new Lane(host.startWorker);
    this.fileLane = workers === 1 ? this.solverLane : new Lane(host.startWorker);
    this.recents = host.folders && new Recents(host.folders);
    this.recentList = this.recents?.list() ?? [];
  }

  get path(): string | undefined {
    return this.current?.project.path;
  }

  get project(): ProjectFile {
    return this.opened().project;
  }

  get queue(): Queues {
    return this.opened().queue;
  }

  state(): AppState {
    return { project: this.current ? projectState(this.project, this.queue.ids) : null, recents: this.recentList };
  }

  publish(): void {
    this.host.emit({ type: 'state', state: this.state() });
    const project = this.current?.project;
    // Later, since the queue that called may be in the middle of a step.
    if (project?.held?.isReplaced) queueMicrotask(() => this.followReplacement(project));
  }

  /** If the project cannot be opened, the one before it stays open. */
  open(path: string, options?: { create?: boolean; formerPath?: string }): void {
    // One that was moved would be locked against its own reopening.
    if (this.current?.project.held?.account()) this.closeProject();
    const project = ProjectFile.open(path, options);
    this.closeProject();
    const listener: QueueListener = {
      changed: () => this.publish(),
      progress: (progress) => this.host.emit({ type: 'progress', progress }),
      problem: (message) => this.host.emit({ type: 'problem', message }),
    };
    const queue = new Queues(project, this.solverLane, listener, () => this.submission);
    this.current = { project, queue };
    this.remember(options);
    // A window collects what was left on Slurm. A command does only what it was asked.
    if (this.host.folders) queue.rejoin();
  }

  remember(details?: { thumbnail?: string; formerPath?: string }): void {
    this.recents?.touch(this.project.path, details);
    this.recentList = this.recents?.list() ?? [];
  }

  closeProject(): void {
    this.current?.queue.stop();
    this.current?.project.close();
    this.current = undefined;
    this.recentList = this.recents?.list() ?? [];
  }

  close(): void {
    this.closeProject();
    this.solverLane.close();
    this.fileLane.close();
  }

  /** A window goes over to the copy that took its project's place. A command must fail, as its runs are not there. */
  private followReplacement(project: ProjectFile): void {
    let message = project === this.current?.project && project.held?.account();
    if (!message) return;
    if (this.host.folders) {
      this.closeProject();
      // The window forgets what it had of the old one.
      this.publish();
      try {
        this.open(project.path);
        this.publish();
        message += ' The new copy is now open. Check your last change.';
      } catch (error) {
        message += ` ${(error as Error).message}`;
      }
    }
    this.host.emit({ type: 'problem', message });
  }

  private opened() {
    if (!this.current) throw new InputError('No project is open.');
    return this.current;
  }
}
