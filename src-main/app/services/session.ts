import { InputError } from '#engine/base/input-error';
import type { QueueListener } from '#main/app/queue/run-queue';
import { WorkerClient, type StartWorker } from '#main/app/queue/worker-client';
import type { Submission } from '#main/app/slurm/slurm-queue';
import { ProjectFile } from '#main/app/store/project-file';
import { Recents } from '#main/app/store/recents';
import type { UserFolders } from '#main/app/store/user-folders';
import type { AppEvent, AppState } from '#main/contract/contract';
import { projectState } from './project-state';
import { Queues } from './queues';

/** What the services share: the host, the workers and the open project. */
export class Session {
  /** Inversions have a worker to themselves, so that files can be read and written during one. */
  readonly solverWorker: WorkerClient;
  readonly fileWorker: WorkerClient;
  /** How new runs go to Slurm, if they do. */
  submission?: Submission;
  private readonly recents?: Recents;
  /** Cached, since the state is sent often. */
  private places: Omit<AppState, 'project'> = { recents: [] };
  private current?: { readonly project: ProjectFile; readonly queue: Queues };

  /** With no window to keep responsive, one worker does for both. */
  constructor(
    readonly host: Host,
    workers: 1 | 2 = 2,
  ) {
    this.solverWorker = new WorkerClient(host.startWorker);
    this.fileWorker = workers === 1 ? this.solverWorker : new WorkerClient(host.startWorker);
    this.recents = host.folders && new Recents(host.folders);
    this.lookAtFolders();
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

  /** A window's host has them. */
  get folders(): UserFolders {
    return this.host.folders!;
  }

  get desktop(): Desktop {
    if (!this.host.desktop) throw new InputError('Only the desktop application can do that.');
    return this.host.desktop;
  }

  state(): AppState {
    return { project: this.current ? projectState(this.project, this.queue.ids) : null, ...this.places };
  }

  lookAtFolders(): void {
    const { folders } = this.host;
    if (!folders) return;
    const projectsFolder = { path: folders.projects, fault: folders.projectsFault };
    this.places = { recents: this.recents!.list(), projectsFolder };
  }

  publish(): void {
    this.host.emit({ type: 'state', state: this.state() });
    const project = this.current?.project;
    // Later, since the queue that called may be in the middle of a step.
    if (project?.handle?.isReplaced) queueMicrotask(() => this.followReplacement(project));
  }

  /** If the project cannot be opened, the one before it stays open. */
  open(path: string, options?: { create?: boolean; formerPath?: string }): void {
    // One that was moved would be locked against its own reopening.
    if (this.current?.project.handle?.lossMessage()) this.closeProject();
    const project = ProjectFile.open(path, options);
    this.closeProject();
    const listener: QueueListener = {
      changed: () => this.publish(),
      progress: (progress) => this.host.emit({ type: 'progress', progress }),
      problem: (message) => this.host.emit({ type: 'problem', message }),
    };
    const queue = new Queues(project, this.solverWorker, listener, () => this.submission);
    this.current = { project, queue };
    this.remember(options);
    // A window collects what was left on Slurm. A command does only what it was asked.
    if (this.host.folders) queue.rejoin();
  }

  /** For a run that is about to be queued, after a wait in which the user may have closed its project. */
  requireStillOpen({ path }: ProjectFile): void {
    if (this.path !== path) throw new InputError('The project was closed before the run began.');
  }

  remember(details?: { thumbnail?: string; formerPath?: string }): void {
    this.recents?.touch(this.project.path, details);
    this.lookAtFolders();
  }

  closeProject(): void {
    this.current?.queue.stop();
    this.current?.project.close();
    this.current = undefined;
    this.lookAtFolders();
  }

  close(): void {
    this.closeProject();
    this.solverWorker.close();
    this.fileWorker.close();
  }

  /** A window reopens the file that replaced its project's. A command must fail, as its runs are not there. */
  private followReplacement(project: ProjectFile): void {
    let message = project === this.current?.project && project.handle?.lossMessage();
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

/** What differs between Electron, the browser and the command line. */
export interface Host {
  readonly startWorker: StartWorker;
  emit(event: AppEvent): void;
  /** Prints a page of HTML as a PDF, on the paper that its styles name. */
  readonly printPdf?: (html: Uint8Array) => Promise<Uint8Array>;
  /** Without them, no recent projects are kept, and no project is created automatically. */
  readonly folders?: UserFolders;
  readonly desktop?: Desktop;
}

/** The system's own dialogs, bin and file manager. A dialog gives no path if the user backs out. */
export interface Desktop {
  chooseFiles(folder?: string): Promise<string[]>;
  chooseProject(folder: string): Promise<string | undefined>;
  chooseFolder(): Promise<string | undefined>;
  /** If the path is that of a file, the user has agreed to replace it. */
  choosePlace(suggestedPath: string): Promise<string | undefined>;
  moveToBin(path: string): Promise<void>;
  showInFolder(path: string): void;
  showLog(): void;
}
