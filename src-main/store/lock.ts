// One writer at a time. The lock is the operating system's, on an empty file beside the project, so it cannot outlive
// its holder, and other programs can still read or copy the project itself.
import { existsSync, rmSync, statSync } from 'node:fs';
import { codeOf } from './faults';
import { openSqlite } from './sqlite';

const lockPath = (path: string) => `${path}-lock`;

/** Returns the way to let go. */
export function takeLock(path: string): () => void {
  for (;;) {
    // The wait covers another program's look at the lock.
    const db = openSqlite(lockPath(path), { timeout: 250 });
    const opened = statSync(lockPath(path), { throwIfNoEntry: false })?.ino;
    try {
      db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    } catch (error) {
      db.close();
      throw error;
    }
    // The last holder removes the file as it lets go, and a lock on a removed file guards nothing.
    if (opened !== undefined && opened === statSync(lockPath(path), { throwIfNoEntry: false })?.ino) {
      return () => {
        if (process.platform === 'win32') db.close();
        rmSync(lockPath(path), { force: true });
        db.close();
      };
    }
    db.close();
  }
}

export function isLocked(path: string): boolean {
  if (!existsSync(lockPath(path))) return false;
  let db;
  try {
    db = openSqlite(lockPath(path), { readonly: true, timeout: 0 });
    db.pragma('schema_version');
    return false;
  } catch (error) {
    return codeOf(error).startsWith('SQLITE_BUSY');
  } finally {
    db?.close();
  }
}
