import { InputError } from '#engine/base/input-error';

/** What EPERM means there, beyond a file's permissions. */
const CAUSES_BY_SYSTEM: Readonly<Record<string, [codes: RegExp, cause: string]>> = {
  win32: [
    /^(EPERM|SQLITE_CANTOPEN)/,
    'cannot be used: another program has it open, or it is read-only. Close it there, or choose another place.',
  ],
  darwin: [
    /^EPERM/,
    'cannot be used: it is locked, or macOS keeps Plumbline from its folder. Allow that under Privacy & Security, Files & Folders.',
  ],
};

const CAUSES: readonly [codes: RegExp, cause: string][] = [
  [
    /^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG|SQLITE_IOERR_WRITE)/,
    'cannot be written: the disk is full. Free some space and try again. Nothing that was saved is lost.',
  ],
  [/^SQLITE_READONLY_DBMOVED/, 'was moved or replaced while it was open. Open it again.'],
  [
    /^(SQLITE_READONLY|SQLITE_PERM|EROFS)/,
    'cannot be written: it, or its folder, is read-only. Copy it to a folder that you can write to.',
  ],
  [
    /^(SQLITE_CANTOPEN|EACCES|EPERM)/,
    'cannot be used: it, or its folder, is read-only or not yours to read. Choose a folder that you can write to.',
  ],
  [/^SQLITE_NOTADB/, 'is not a Plumbline project.'],
  [/^SQLITE_CORRUPT/, 'is damaged. It has been left as it is. Go back to a copy of it.'],
  [/^SQLITE_(BUSY|LOCKED)/, 'is already open in another Plumbline window or command. Close it there first.'],
  [/^SQLITE_IOERR/, 'cannot be read or written: the disk or network drive reported an error.'],
  [/^ENOENT/, 'does not exist.'],
  [/^EISDIR/, 'is a folder, and a file is needed.'],
  [/^(ENOTDIR|EEXIST)/, 'cannot be made: a file is in the way.'],
  [/^EBUSY/, 'is in use by another program. Close it there first.'],
  [/^ELOOP/, 'is a link that leads back to itself.'],
  [/^ENAMETOOLONG/, 'is too long a name.'],
];

export const codeOf = (error: unknown) => String((error as { code?: unknown } | undefined)?.code);

/** A file system's or SQLite's error in the user's words, or the error itself if it is neither. */
export function explainFileError(path: string, error: unknown, system: string = process.platform): unknown {
  const cause = [CAUSES_BY_SYSTEM[system], ...CAUSES].find((entry) => entry?.[0].test(codeOf(error)))?.[1];
  return cause ? new InputError(`${path} ${cause}`) : error;
}

export function withFileErrors<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explainFileError(path, error);
  }
}
