import { InputError } from '../../native-workers/input-error';
import type { AppState, RecentProject } from '../api/contract';
import { Lane } from '../jobs/lane';
import { RunQueue } from '../jobs/run-queue';
import { ProjectFile } from '../store/project-file';
import { Recents } from '../store/recents';
import type { Host } from './host';
import { projectState } from './project-state';

/** What the services share: the host, the workers and the open project. */
export class Session {
  /** Inversions have a worker to themselves, so that files can be read and written during one. */
  readonly solverLane: Lane;
  readonly fileLane: Lane;
  private readonly recents?: Recents;
  private recentList: readonly RecentProject[];
  private current?: { readonly project: ProjectFile; readonly queue: RunQueue };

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

  get queue(): RunQueue {
    return this.opened().queue;
  }

  state(): AppState {
    return { project: this.current ? projectState(this.project, this.queue.ids) : null, recents: this.recentList };
  }

  publish(): void {
    this.host.emit({ type: 'state', state: this.state() });
  }

  /** If the project cannot be opened, the one before it stays open. */
  open(path: string, options?: { create?: boolean; formerPath?: string }): void {
    const project = ProjectFile.open(path, options);
    this.closeProject();
    const queue = new RunQueue(project, this.solverLane, {
      changed: () => this.publish(),
      progress: (progress) => this.host.emit({ type: 'progress', progress }),
      problem: (message) => this.host.emit({ type: 'problem', message }),
    });
    this.current = { project, queue };
    this.remember(options);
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

  private opened() {
    if (!this.current) throw new InputError('No project is open.');
    return this.current;
  }
}
