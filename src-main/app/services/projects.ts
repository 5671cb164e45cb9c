// Creating, opening, renaming and compacting projects, and where their files go.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { EXTENSION, projectName } from '#main/app/store/project-file';
import type { Handlers } from '#main/contract/contract';
import { explainFileError, withFileErrors } from '#main/runtime/errors';
import { firstUnusedName } from '#main/runtime/file-identity';
import type { Session } from './session';

function requireIdle(session: Session, action: string): void {
  if (session.queue.ids.length > 0)
    throw new InputError(
      `A project cannot be ${action} while it has runs in the queue. Wait for them, or cancel them.`,
    );
}

/** Where a new project goes: where the user says, if the host can ask. */
async function placeFor({ host }: Session, folder: string, name: string): Promise<string | undefined> {
  if (!host.dialogs) return pathNamed(folder, name);
  const chosen = await host.dialogs.chooseNew(join(folder, safeFileName(name) + EXTENSION));
  return chosen && requireUnused(chosen.endsWith(EXTENSION) ? chosen : chosen + EXTENSION);
}

export function projectHandlers(session: Session) {
  return {
    async 'project.create'({ name }) {
      const path = await placeFor(session, projectsFolder(session), name);
      if (path) session.open(path, { create: true });
    },

    async 'project.open'({ path }) {
      if (path !== undefined && !session.state().recents.some((recent) => recent.path === path)) {
        throw new InputError(
          'That project is not among the recent ones. Open it from the File menu or the command line.',
        );
      }
      path ??= await session.host.dialogs?.chooseExisting(session.host.folders!.projects);
      if (path && path !== session.path) session.open(path);
    },

    /** A browser does not reveal a dropped file's path, so a copy is opened. */
    async 'project.upload'({ name, bytes }) {
      const path = unusedPath(session, projectName(name));
      try {
        await writeFile(path, bytes, { flag: 'wx' });
        session.open(path);
      } catch (error) {
        await rm(path, { force: true });
        throw error instanceof InputError
          ? new InputError(error.message.replace(path, name))
          : explainFileError(path, error);
      }
    },

    'project.rename'({ name }) {
      const formerPath = session.project.path;
      if (name === projectName(formerPath)) return;
      requireIdle(session, 'renamed');
      let path = pathNamed(dirname(formerPath), name);
      session.closeProject();
      try {
        withFileErrors(path, () => renameSync(formerPath, path));
      } catch (error) {
        path = formerPath;
        throw error;
      } finally {
        session.open(path, { formerPath });
      }
    },

    async 'project.duplicate'({ name }) {
      requireIdle(session, 'duplicated');
      const { project } = session;
      const path = await placeFor(session, dirname(project.path), name);
      if (!path) return;
      await project.copyTo(path);
      session.open(path, { formerPath: project.path });
    },

    async 'project.compact'() {
      requireIdle(session, 'compacted');
      const { project } = session;
      const before = project.bytes;
      project.purge();
      await session.fileWorker.run('vacuum', project.path);
      return { before, after: project.bytes };
    },

    'project.close': () => session.closeProject(),
    'project.thumbnail': ({ image }) => session.remember({ thumbnail: image }),
  } satisfies Partial<Handlers>;
}

/** Characters that any common file system forbids in a name, since projects move between systems. */
const FORBIDDEN = /[\\/:*?"<>|\p{Cc}]/gu;

export const safeFileName = (name: string) =>
  name.replace(FORBIDDEN, '-').replace(/^\.+/, '').slice(0, 120).trim() || 'Untitled';

export function projectsFolder({ host }: Session): string {
  const folder = host.folders!.projects;
  withFileErrors(folder, () => mkdirSync(folder, { recursive: true }));
  return folder;
}

/** The path for a name that the user typed. */
function pathNamed(folder: string, name: string): string {
  if (safeFileName(name) !== name)
    throw new InputError(
      'A project’s name is its file’s name, so it cannot start with a dot, hold \\ / : * ? " < > | or pass 120 characters.',
    );
  return requireUnused(join(folder, name.endsWith(EXTENSION) ? name : name + EXTENSION));
}

function requireUnused(path: string): string {
  if (existsSync(path)) throw new InputError(`${path} already exists. Choose another name.`);
  return path;
}

/** A free path in the projects folder, for a name that the user did not choose. */
export function unusedPath(session: Session, name: string): string {
  const stem = join(projectsFolder(session), safeFileName(name));
  return firstUnusedName((count) => `${stem}${count > 1 ? ` ${count}` : ''}${EXTENSION}`);
}
