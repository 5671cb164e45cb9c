import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { explaining } from '#main/runtime/file-faults';
import { firstVacant } from '#main/runtime/file-identity';
import { EXTENSION } from '#main/app/store/project-file';
import type { Session } from './session';

/** What some file system forbids in a name. A project is mailed between them. */
const FORBIDDEN = /[\\/:*?"<>|\p{Cc}]/gu;

export const safeFileName = (name: string) =>
  name.replace(FORBIDDEN, '-').replace(/^\.+/, '').slice(0, 120).trim() || 'Untitled';

export function projectsFolder({ host }: Session): string {
  const folder = host.folders!.projects;
  explaining(folder, () => mkdirSync(folder, { recursive: true }));
  return folder;
}

/** The path for a name that the user typed. */
export function pathNamed(folder: string, name: string): string {
  if (safeFileName(name) !== name)
    throw new InputError(
      'A project’s name is its file’s name, so it cannot start with a dot, hold \\ / : * ? " < > | or pass 120 characters.',
    );
  return requireVacant(join(folder, name.endsWith(EXTENSION) ? name : name + EXTENSION));
}

export function requireVacant(path: string): string {
  if (existsSync(path)) throw new InputError(`${path} already exists. Choose another name.`);
  return path;
}

/** A free path in the projects folder, for a name that the user did not choose. */
export function vacantPath(session: Session, name: string): string {
  const stem = join(projectsFolder(session), safeFileName(name));
  return firstVacant((count) => `${stem}${count > 1 ? ` ${count}` : ''}${EXTENSION}`);
}
