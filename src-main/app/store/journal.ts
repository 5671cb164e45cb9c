// SQLite plays a journal into whatever file has its name, so one left by a crash would ruin a backup that was put in
// the project's place. Its layout is in sqlite.org/fileformat.html. Only contents are compared, since a copied folder
// has new files and a file that is copied over keeps its identity.
import { constants, copyFileSync, fstatSync, renameSync, rmSync } from 'node:fs';
import { codeOf } from '#main/runtime/errors';
import { bytesAt, firstUnusedName, withOpenFile } from '#main/runtime/file-identity';
import { isLocked, takeLock } from './lock';
import { openSqlite } from './sqlite';

const MAGIC = Buffer.from('d9d505f920a163d7', 'hex');
const HEADER_BYTES = 100;
/** Where a database's header counts its commits. */
const COUNTER_AT = 24;
const WAIT_MS = 10_000;

export const journalOf = (path: string) => `${path}-journal`;

/** A journal gets its magic number just before the project is first written to. */
function hasHotJournal(path: string): boolean {
  try {
    return withOpenFile(journalOf(path), (journal) => bytesAt(journal, 0, MAGIC.length).equals(MAGIC));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    throw error;
  }
}

/** The project's header as it was before the unfinished write, if the journal holds page 1. */
function formerHeader(journal: number): Buffer | undefined {
  const { size } = fstatSync(journal);
  const [sectorBytes, pageBytes] = [20, 24].map((at) => bytesAt(journal, at, 4).readUInt32BE());
  // Each segment is a sector of header, then records of a page's number, the page and a checksum.
  for (let at = 0; sectorBytes > 0 && bytesAt(journal, at, MAGIC.length).equals(MAGIC);) {
    let records = bytesAt(journal, at + 8, 4).readUInt32BE();
    for (at += sectorBytes; records-- > 0 && at + pageBytes + 8 <= size; at += pageBytes + 8)
      if (bytesAt(journal, at, 4).readUInt32BE() === 1) return bytesAt(journal, at + 4, HEADER_BYTES);
    at = Math.ceil(at / sectorBytes) * sectorBytes;
  }
  return undefined;
}

/** The journal's own project has the header that it had, or that of the very next commit. */
function headersAgree(path: string): boolean {
  const former = withOpenFile(journalOf(path), formerHeader);
  const present = withOpenFile(path, (file) => bytesAt(file, 0, HEADER_BYTES));
  return !former || former.equals(present) || present.readUInt32BE(COUNTER_AT) === former.readUInt32BE(COUNTER_AT) + 1;
}

/** Tries the rollback on a copy, since a project that diverged can have made as many commits. */
function rollbackCorrupts(path: string): boolean {
  const trial = `${path}-trial`;
  const clear = () => [trial, journalOf(trial)].forEach((file) => rmSync(file, { force: true }));
  let db;
  try {
    clear();
    copyFileSync(path, trial, constants.COPYFILE_FICLONE);
    copyFileSync(journalOf(path), journalOf(trial));
    db = openSqlite(trial);
    return db.pragma('integrity_check', { simple: true }) !== 'ok';
  } catch (error) {
    // With no room for a copy, the headers decide.
    return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error));
  } finally {
    db?.close();
    clear();
  }
}

/** For the holder of the lock, before SQLite opens the project. */
export function setAsideStaleJournal(path: string): void {
  if (!hasHotJournal(path) || (headersAgree(path) && !rollbackCorrupts(path))) return;
  renameSync(
    journalOf(path),
    firstUnusedName((count) => `${path}.stale-journal-${count}`),
  );
}

/** The same for a reader. A journal whose writer lives is in use, and soon goes. */
export function awaitJournal(path: string): void {
  const deadline = performance.now() + WAIT_MS;
  while (hasHotJournal(path)) {
    if (isLocked(path) && performance.now() < deadline) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    else {
      const unlock = takeLock(path);
      try {
        return setAsideStaleJournal(path);
      } finally {
        unlock();
      }
    }
  }
}
