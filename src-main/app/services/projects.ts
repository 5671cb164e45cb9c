// Creating, opening, renaming and compacting projects, and where their files go.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { journalOf } from '#main/app/store/journal';
import { isLocked } from '#main/app/store/lock';
import { EXTENSION, projectName } from '#main/app/store/project-file';
import type { Handlers } from '#main/contract/contract';
import { explainFileError, withFileErrors } from '#main/runtime/errors';
import { firstUnusedName, identityOf, isRespelling } from '#main/runtime/file-identity';
import { requireUnused, safeFileName, withExtension } from './file-names';
import type { Session } from './session';
import type { UserFiles } from './user-files';

function requireIdle(session: Session, action: string): void {
  if (session.queue.ids.length > 0)
    throw new InputError(
      `A project cannot be ${action} while it has runs in the queue. Wait for them, or cancel them.`,
    );
}

/** Bins a project that the user agreed to replace. If that fails, all stays as it was. */
async function discard(session: Session, path: string): Promise<void> {
  if (isLocked(path) && !isOpen(session, path))
    throw new InputError(`${path} is open in another Plumbline window or command. Close it there first.`);
  const wasOpen = isOpen(session, path);
  if (wasOpen) {
    requireIdle(session, 'replaced');
    session.closeProject();
    // The window forgets what it had of the old one.
    session.publish();
  }
  try {
    // After a crash, the journal is part of the project.
    for (const file of [path, journalOf(path)].filter(existsSync)) await session.desktop.moveToBin(file);
  } catch {
    if (wasOpen && existsSync(path)) session.open(path);
    throw new InputError(`${path} could not be moved to the bin, so it was not replaced. Choose another name.`);
  }
}

const isOpen = ({ path: open }: Session, path: string) => open !== undefined && identityOf(open) === identityOf(path);

/** Where a new project goes: where the user says, if the host can ask. */
async function placeFor({ host }: Session, folder: string, name: string): Promise<string | undefined> {
  if (!host.desktop) return requireUnused(pathNamed(folder, name));
  const chosen = await host.desktop.choosePlace(join(folder, safeFileName(name) + EXTENSION));
  return chosen && withExtension(chosen, EXTENSION);
}

export function projectHandlers(session: Session, files: UserFiles) {
  return {
    async 'project.create'({ name }) {
      const { desktop } = session.host;
      const folder = desktop && session.folders.projectsFault ? homedir() : projectsFolder(session);
      const path = await placeFor(session, folder, name);
      if (!path) return;
      if (existsSync(path)) await discard(session, path);
      session.open(path, { create: true });
    },

    async 'project.open'({ path, key }) {
      if (path !== undefined && !session.state().recents.some((recent) => recent.path === path)) {
        throw new InputError(
          'That project is not among the recent ones. Open it from the File menu or the command line.',
        );
      }
      path ??= key ? files.pathOf(key) : await session.host.desktop?.chooseProject(session.folders.projects);
      if (path && path !== session.path) session.open(path);
    },

    async 'projects.chooseFolder'() {
      const folder = await session.desktop.chooseFolder();
      if (folder) session.folders.keepProjectsIn(folder);
      session.lookAtFolders();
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
      if (!isRespelling(path, formerPath)) requireUnused(path);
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
      if (isOpen(session, path)) throw new InputError('A project cannot replace itself. Give the copy another name.');
      if (existsSync(path)) await discard(session, path);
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

function projectsFolder({ folders, host }: Session): string {
  const { projects, projectsFault } = folders;
  const remedy = host.desktop ? 'File, Folder for new projects… changes it.' : 'PLUMBLINE_HOME names another.';
  if (projectsFault) throw new InputError(`${projectsFault} New projects go there. ${remedy}`);
  withFileErrors(projects, () => mkdirSync(projects, { recursive: true }));
  return projects;
}

/** The path for a name that the user typed. */
function pathNamed(folder: string, name: string): string {
  if (safeFileName(name) !== name)
    throw new InputError(
      'A project’s name is its file’s name, so it cannot start with a dot, hold \\ / : * ? " < > | or pass 120 characters.',
    );
  return join(folder, name.endsWith(EXTENSION) ? name : name + EXTENSION);
}

/** A free path in the projects folder, for a name that the user did not choose. */
export function unusedPath(session: Session, name: string): string {
  const stem = join(projectsFolder(session), safeFileName(name));
  return firstUnusedName((count) => `${stem}${count > 1 ? ` ${count}` : ''}${EXTENSION}`);
}
