import type { StartWorker } from '#main/app/queue/lane';
import type { UserFolders } from '#main/app/store/recents';
import type { AppEvent } from '#main/contract/contract';

/** What differs between Electron, the browser and the command line. */
export interface Host {
  readonly startWorker: StartWorker;
  emit(event: AppEvent): void;
  /** Prints a page of HTML as a PDF, on the paper that its styles name. */
  readonly printPdf?: (html: Uint8Array) => Promise<Uint8Array>;
  /** Without them, nothing is remembered of the user and no project is made unasked. */
  readonly folders?: UserFolders;
  /** Each gives a project's path, or undefined if the user backs out. */
  readonly dialogs?: {
    chooseExisting(folder: string): Promise<string | undefined>;
    chooseNew(suggestedPath: string): Promise<string | undefined>;
  };
}
