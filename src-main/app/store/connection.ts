import { closeSync, copyFileSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { InputError } from '#engine/base/input-error';
import { withFileErrors } from '#main/runtime/errors';
import { bytesAt, digestOfFile, firstUnusedName, withOpenFile } from '#main/runtime/file-identity';
import { journalOf } from './journal';
import { APPLICATION_ID, MIGRATIONS, type Migration } from './migrations';
import { openSqlite, type Database } from './sqlite';

/** A larger project has only its records checked on opening, and each array when it is read. */
const FULL_CHECK_BYTES = 64 * 2 ** 20;

const versionOf = (db: Database) => db.pragma('user_version', { simple: true }) as number;

/** Looks at the header without SQLite, which might write to a file that is not ours. */
export function isProject(path: string): boolean {
  const header = withOpenFile(path, (file) => bytesAt(file, 0, 72));
  return header.toString('latin1', 0, 15) === 'SQLite format 3' && header.readInt32BE(68) === APPLICATION_ID;
}

export function requireProject(path: string): void {
  if (!isProject(path)) throw new InputError(`${path} is not a Plumbline project.`);
}

function requireIntegrity(db: Database, path: string): void {
  const tables = db
    .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'chunks'")
    .pluck()
    .all() as string[];
  const checks =
    statSync(path).size <= FULL_CHECK_BYTES
      ? ['quick_check']
      : tables.map((name) => `quick_check("${name.replaceAll('"', '""')}")`);
  if (checks.some((check) => db.pragma(check, { simple: true }) !== 'ok'))
    throw Object.assign(new Error(), { code: 'SQLITE_CORRUPT' });
}

/** Opens a project as it is, and says whether its format is out of date. */
export function connect(path: string, migrations = MIGRATIONS): { db: Database; isOld: boolean } {
  requireProject(path);
  const db = openSqlite(path, { fileMustExist: true, timeout: 10_000 });
  try {
    // The rollback journal is SQLite's default. Unlike WAL, it needs no shared memory, which network drives lack.
    db.exec('PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF');
    const version = versionOf(db);
    if (version > migrations.length) {
      throw new InputError(
        `${path} was saved by a newer Plumbline, in format ${version}; this one reads up to ${migrations.length}. Update Plumbline to open it.`,
      );
    }
    requireIntegrity(db, path);
    return { db, isOld: version < migrations.length };
  } catch (error) {
    db.close();
    throw error;
  }
}

/** A crash early in a write leaves a journal with nothing to undo, which SQLite removes only at the next write. */
export function clearJournal(db: Database, path: string): void {
  if (existsSync(journalOf(path))) db.pragma(`user_version = ${versionOf(db)}`);
}

/** Makes a file under another name first, so that a crash leaves either all of it or none. */
export function writeAtomically(path: string, write: (partial: string) => void): void {
  const partial = `${path}-partial`;
  const clear = () => [partial, journalOf(partial)].forEach((file) => rmSync(file, { force: true }));
  try {
    clear();
    write(partial);
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(partial, path);
  } finally {
    clear();
  }
}

function applyMigrations(db: Database, migrations: readonly Migration[]): void {
  for (let version = versionOf(db); version < migrations.length; version++) {
    const step = migrations[version];
    db.transaction(() => {
      if (typeof step === 'string') db.exec(step);
      else step(db);
      db.pragma(`user_version = ${version + 1}`);
    })();
  }
}

export function migrate(db: Database, path: string, migrations = MIGRATIONS): void {
  const backup = (count: number) => `${path}.format-${versionOf(db)}${count > 1 ? `-${count}` : ''}.backup`;
  // An earlier project of this name may have left a backup too.
  if (!existsSync(backup(1)) || withOpenFile(backup(1), digestOfFile) !== withOpenFile(path, digestOfFile))
    writeAtomically(firstUnusedName(backup), (partial) => copyFileSync(path, partial));
  applyMigrations(db, migrations);
}

/** For reading an older project where it lies, even if it is read-only. Its records are copied, and its arrays not. */
export function migratedInMemory(path: string): Database {
  const db = openSqlite(':memory:', { timeout: 10_000 });
  db.pragma('trusted_schema = OFF');
  db.prepare('ATTACH ? AS stored').run(path);
  for (const table of ['project', 'inputs', 'runs', 'documents', 'edits'])
    db.exec(`CREATE TABLE ${table} AS SELECT * FROM stored.${table}`);
  db.pragma(`user_version = ${Number(db.pragma('stored.user_version', { simple: true }))}`);
  applyMigrations(db, MIGRATIONS);
  return db;
}

export function createProjectFile(path: string): void {
  // SQLite would play a journal left by an earlier file of this name into the new one.
  rmSync(journalOf(path), { force: true });
  writeAtomically(path, (partial) => {
    const db = openSqlite(partial);
    try {
      db.exec(`PRAGMA auto_vacuum = FULL; PRAGMA application_id = ${APPLICATION_ID}`);
      applyMigrations(db, MIGRATIONS);
    } finally {
      db.close();
    }
  });
}

export function vacuum(path: string): void {
  withFileErrors(path, () => {
    const { db } = connect(path);
    try {
      db.exec('VACUUM');
    } finally {
      db.close();
    }
  });
}
