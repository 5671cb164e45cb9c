import { accessSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '#engine/base/input-error';
import type { PackedArrays } from '#main/contract/packed-array';
import type { Draft, RunInput } from '#main/contract/records';
import { explainFileError, withFileErrors } from '#main/runtime/errors';
import { ArrayStore } from './arrays';
import { clearJournal, connect, createProjectFile, migrate, migratedInMemory, requireProject } from './connection';
import { DocumentStore } from './documents';
import { EditLog, type Setter } from './edits';
import { FileHandle } from './file-handle';
import { InputStore } from './inputs';
import { awaitJournal, setAsideStaleJournal } from './journal';
import { isLocked, takeFileLock, takeLock } from './lock';
import { MIGRATIONS } from './migrations';
import { numericHashes, RunStore } from './runs';
import type { Database } from './sqlite';

export const EXTENSION = '.plumbline';

export const projectName = (path: string) => basename(path, EXTENSION);

/** Through any links, so that one project has one lock. */
const canonicalPath = (path: string) =>
  existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(resolve(path))), basename(path));

/** An open project. */
export class ProjectFile {
  readonly arrays: ArrayStore;
  readonly inputs: InputStore;
  readonly runs: RunStore;
  readonly documents: DocumentStore;
  readonly edits: EditLog;

  private constructor(
    readonly path: string,
    private readonly db: Database,
    private readonly release?: () => void,
    /** Only the writer has it. */
    readonly handle?: FileHandle,
  ) {
    this.arrays = new ArrayStore(db);
    this.inputs = new InputStore(db, this.arrays);
    this.runs = new RunStore(db, this.arrays);
    this.documents = new DocumentStore(db, this.arrays);
    this.edits = new EditLog(db);
  }

  /** Opens a project as its only writer, bringing its format up to date. */
  static open(given: string, { create = false, migrations = MIGRATIONS } = {}): ProjectFile {
    return withFileErrors(given, () => {
      if (create && !existsSync(dirname(resolve(given))))
        throw new InputError(`${given} cannot be made: its folder does not exist.`);
      const path = canonicalPath(given);
      const isNew = () => create && !statSync(path, { throwIfNoEntry: false })?.size;
      if (!isNew()) {
        requireProject(path);
        accessSync(path, constants.W_OK);
      }
      const releases = [takeLock(path)];
      const release = () => releases.splice(0).forEach((unlock) => unlock());
      let db: Database | undefined;
      try {
        if (isNew()) createProjectFile(path);
        releases.unshift(takeFileLock(path));
        setAsideStaleJournal(path);
        const handle = new FileHandle(path);
        releases.unshift(() => handle.close());
        const connection = connect(path, migrations);
        db = connection.db;
        clearJournal(db, path);
        if (connection.isOld) migrate(db, path, migrations);
        const project = new ProjectFile(path, db, release, handle);
        project.runs.markInterrupted();
        return project;
      } catch (error) {
        db?.close();
        release();
        throw error;
      }
    });
  }

  /** Reads a project, even one that is open elsewhere or read-only. `look` learns whether it has a writer. */
  static read<T>(given: string, look: (project: ProjectFile, hasWriter: boolean) => T): T {
    return withFileErrors(given, () => {
      const path = canonicalPath(given);
      requireProject(path);
      awaitJournal(path);
      const stored = connect(path);
      if (stored.isOld) stored.db.close();
      const db = stored.isOld ? migratedInMemory(path) : stored.db;
      try {
        return db.transaction(() => look(new ProjectFile(path, db), isLocked(path)))();
      } finally {
        db.close();
      }
    });
  }

  get bytes(): number {
    return (
      Number(this.db.pragma('page_count', { simple: true })) * Number(this.db.pragma('page_size', { simple: true }))
    );
  }

  get draft(): Draft {
    return JSON.parse(this.db.prepare('SELECT draft FROM project').pluck().get() as string) as Draft;
  }

  /** The arrays that a run of these inputs reads. */
  arraysOf(inputs: readonly RunInput[]): PackedArrays {
    return this.arrays.getAll(numericHashes(inputs));
  }

  /** All of `work` is stored, or none. */
  write<T>(work: () => T): T {
    const loss = this.db.inTransaction ? undefined : this.handle?.lossMessage();
    if (loss) throw new InputError(`${loss} The last change was not stored.`);
    return withFileErrors(this.path, () => this.db.transaction(work).immediate());
  }

  /** A write that can be undone. */
  edit<T>(label: string, work: (set: Setter) => T): T {
    return this.write(() => this.edits.record(label, work));
  }

  emptyBin(): void {
    this.write(() => {
      this.edits.forget('documents', this.documents.purgeBinned());
      this.edits.forget('runs', this.runs.purge());
    });
  }

  /** Empties the bin, and forgets the undo history with all that only it kept. */
  purge(): void {
    this.write(() => {
      this.edits.clear();
      this.emptyBin();
      this.inputs.purge();
      this.documents.purge();
    });
  }

  async copyTo(path: string): Promise<void> {
    const partial = `${path}-partial`;
    try {
      await this.db.backup(partial);
      renameSync(partial, path);
    } catch (error) {
      rmSync(partial, { force: true });
      throw explainFileError(path, error);
    }
  }

  close(): void {
    this.db.close();
    this.release?.();
  }
}
