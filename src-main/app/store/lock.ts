// One writer at a time. The lock is the operating system's, on an empty file beside the project, so it cannot outlive
// its holder, and other programs can still read or copy the project itself.
import { existsSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf } from '#main/runtime/errors';
import { identityOf } from '#main/runtime/file-identity';
import { openSqlite } from './sqlite';

const lockBeside = (path: string) => `${path}-lock`;
const lockOnFile = (path: string) => join(tmpdir(), `plumbline-${identityOf(path)}-lock`);

function hold(lock: string): () => void {
  for (;;) {
    // The wait covers another program's look at the lock.
    const db = openSqlite(lock, { timeout: 250 });
    const opened = statSync(lock, { throwIfNoEntry: false })?.ino;
    try {
      db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    } catch (error) {
      db.close();
      throw error;
    }
    // The last holder removes the file as it unlocks, and a lock on a removed file guards nothing.
    if (opened !== undefined && opened === statSync(lock, { throwIfNoEntry: false })?.ino) {
      return () => {
        if (process.platform === 'win32') db.close();
        rmSync(lock, { force: true });
        db.close();
      };
    }
    db.close();
  }
}

function isHeld(lock: string): boolean {
  if (!existsSync(lock)) return false;
  let db;
  try {
    db = openSqlite(lock, { readonly: true, timeout: 0 });
    db.pragma('schema_version');
    return false;
  } catch (error) {
    return codeOf(error).startsWith('SQLITE_BUSY');
  } finally {
    db?.close();
  }
}

/** Locks the project's name, for every machine that sees its folder. Returns a function that unlocks it. */
export const takeLock = (path: string) => hold(lockBeside(path));

/** Locks the file itself, on this machine, since a hard link or a renaming gives it another name. */
export function takeFileLock(path: string): () => void {
  try {
    return hold(lockOnFile(path));
  } catch {
    if (isHeld(lockOnFile(path))) throw Object.assign(new Error(), { code: 'SQLITE_BUSY' });
    // A temporary folder that cannot be used is no reason to refuse a project.
    return () => {};
  }
}

export const isLocked = (path: string) => isHeld(lockBeside(path)) || isHeld(lockOnFile(path));
