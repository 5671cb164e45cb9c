// Files on the user's disk: those that were chosen or dropped, and those that are saved.
import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { isProject } from '#main/app/store/connection';
import { isOriginalOf } from '#main/app/store/originals';
import { EXTENSION } from '#main/app/store/project-file';
import type { Handlers } from '#main/contract/contract';
import { SIGNATURE_BYTES, type LocatedFile } from '#main/contract/files';
import { requireSize } from '#main/formats/archive';
import { explainFileError, withFileErrors } from '#main/runtime/errors';
import { bytesAt, identityOf, withOpenFile } from '#main/runtime/file-identity';
import { mainFileOf } from '#main/runtime/source-files';
import { withExtension, withoutForbidden } from './file-names';
import type { Session } from './session';

/** A file that a call gives by its key has that key in place of its bytes. */
interface Carrier {
  readonly bytes?: unknown;
  readonly files?: unknown;
  readonly companions?: unknown;
}

export class UserFiles {
  private readonly located = new Map<string, string>();
  private readonly saved = new Set<string>();
  /** Where each kind of dialog was last left. */
  private readonly lastFolders: { open?: string; save?: string } = {};

  constructor(private readonly session: Session) {}

  /** Gives the window these files, with the companions that lie beside them. */
  async locate(chosen: readonly string[]): Promise<LocatedFile[]> {
    const paths = [...new Set(chosen.map(mainFileOf))];
    const given = paths.map((path) => this.describe(path));
    const data = paths.filter((path) => !path.endsWith(EXTENSION));
    const beside = await this.session.fileWorker.run('companionPaths', data);
    const companions = data.flatMap((main, i) =>
      beside[i]
        .filter((path) => !paths.includes(path))
        .map((path) => ({ ...this.describe(path), companionOf: given[paths.indexOf(main)].key })),
    );
    if (paths.length > 0) this.lastFolders.open = dirname(paths[0]);
    return [...given, ...companions];
  }

  pathOf(key: string): string {
    const path = this.located.get(key);
    if (!path) throw new InputError('Choose the file again.');
    return path;
  }

  /** A call's argument, with the bytes of each file that it gives by key. */
  async withBytes(argument: unknown): Promise<unknown> {
    if (typeof argument !== 'object' || argument === null) return argument;
    const { bytes, files, companions } = argument as Carrier;
    const readAll = (list: unknown[]) => Promise.all(list.map((file) => this.withBytes(file)));
    return {
      ...argument,
      ...(typeof bytes === 'string' && { bytes: await this.read(this.pathOf(bytes)) }),
      ...(Array.isArray(files) && { files: await readAll(files) }),
      ...(Array.isArray(companions) && { companions: await readAll(companions) }),
    };
  }

  /** Whether `withBytes` has anything to do. Other calls do not wait for it, so they stay in order. */
  hasKeys(argument: unknown): boolean {
    const { bytes, files, companions } = (argument ?? {}) as Carrier;
    const listed = [files, companions].flatMap((list) => (Array.isArray(list) ? (list as Carrier[]) : []));
    return typeof bytes === 'string' || listed.some((file) => typeof file?.bytes === 'string');
  }

  readonly handlers = {
    'files.choose': async () => this.locate(await this.session.desktop.chooseFiles(this.lastFolders.open)),
    'file.save': ({ name, bytes }) => this.save(name, bytes),
    'file.show': ({ path }) => {
      if (!this.saved.has(path) || !existsSync(path)) throw new InputError(`${path} is no longer there.`);
      this.session.desktop.showInFolder(path);
    },
    'log.show': () => this.session.desktop.showLog(),
  } satisfies Partial<Handlers>;

  private describe(path: string): LocatedFile {
    const start = withFileErrors(path, () =>
      withOpenFile(path, (file) => bytesAt(file, 0, Math.min(SIGNATURE_BYTES, statSync(path).size))),
    );
    const key = randomUUID();
    this.located.set(key, path);
    return { key, name: basename(path), start };
  }

  private async read(path: string): Promise<Uint8Array> {
    try {
      requireSize(path, statSync(path).size);
      return await readFile(path);
    } catch (error) {
      throw explainFileError(path, error);
    }
  }

  private async save(name: string, bytes: Uint8Array): Promise<string | null> {
    const { session } = this;
    const folder = this.lastFolders.save ?? (session.path ? dirname(session.path) : session.folders.projects);
    const chosen = await session.desktop.choosePlace(join(folder, withoutForbidden(name)));
    if (!chosen) return null;
    const path = withExtension(chosen, extname(name));
    const partial = join(dirname(path), `.${randomUUID()}.partial`);
    try {
      this.requireReplaceable(path);
      await writeFile(partial, bytes, { flush: true });
      await rename(partial, path);
    } catch (error) {
      await rm(partial, { force: true }).catch(() => {});
      throw explainFileError(path, error);
    }
    this.lastFolders.save = dirname(path);
    this.saved.add(path);
    return path;
  }

  private requireReplaceable(path: string): void {
    if (!existsSync(path)) return;
    if (isProject(path))
      throw new InputError(`${path} is a project, which is never written over. Choose another name.`);
    const wasChosen = [...this.located.values()].some((input) => identityOf(input) === identityOf(path));
    if (wasChosen || (this.session.path && isOriginalOf(this.session.project, path)))
      throw new InputError(`${path} was imported, and is never written over. Choose another name.`);
    accessSync(path, constants.W_OK);
  }
}
