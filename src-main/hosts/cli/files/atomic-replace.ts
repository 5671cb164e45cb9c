// Replaces some files of one folder together, or not at all. The new ones are written in `new`, in a hidden folder
// among them. The old ones then move to its `old`, and the renaming of `new` to `ready` commits the change.
import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, sep } from 'node:path';
import { codeOf, explainFileError, withFileErrors } from '#main/runtime/errors';
import { digestOf } from '#main/runtime/file-identity';
import { closeOnSignals } from '../signals';

/** By name. */
export type Contents = Readonly<Record<string, Uint8Array | string>>;

/** Unlike `join`, it leaves "link/.." for the system to follow. */
const within = (folder: string, name: string) => (folder === '.' ? name : folder + sep + name);

/** A folder may be shared with machines whose processes this one cannot see. */
const PREFIX = `.plumbline-${digestOf(hostname()).slice(0, 8)}-`;
const workIn = (folder: string, pid = process.pid) => within(folder, `${PREFIX}${pid}.partial`);

/** Also true of a dangling link. */
export const isTaken = (path: string) => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

export const namesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder) : []);

/** Finishes a change that was committed and undoes any other, however far it got. */
function recover(work: string): void {
  const from = within(work, existsSync(within(work, 'ready')) ? 'ready' : 'old');
  for (const name of namesIn(from)) {
    const path = within(dirname(work), name);
    if (!isTaken(path)) withFileErrors(path, () => renameSync(within(from, name), path));
  }
  // Without `ready`, what is left of `old` would be put back.
  for (const folder of [within(work, 'old'), work]) rmSync(folder, { recursive: true, force: true });
}

function hasEnded(pid: number): boolean {
  try {
    return pid === process.pid || !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

function isOwnFolder(path: string): boolean {
  const found = lstatSync(path, { throwIfNoEntry: false });
  return found?.isDirectory() === true && found.uid === (process.getuid?.() ?? found.uid);
}

/** Recovers from commands that were killed in a folder, and proves it writable or creatable, leaving nothing behind. */
export function prepareFolder(folder: string): void {
  let nearest = folder;
  while (!isTaken(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  for (const name of namesIn(folder)) {
    const pid = name.startsWith(PREFIX) && parseInt(name.slice(PREFIX.length));
    if (pid && hasEnded(pid) && isOwnFolder(workIn(folder, pid))) recover(workIn(folder, pid));
  }
  // Permission bits are unreliable on Windows or on network drives.
  mkdirSync(workIn(nearest), { recursive: true });
  recover(workIn(nearest));
}

/** Writes `files` and removes `stale`. */
export async function replaceAtomically(folder: string, files: Contents, stale: readonly string[] = []): Promise<void> {
  const work = workIn(folder);
  const [fresh, old] = [within(work, 'new'), within(work, 'old')];
  const end = () => recover(work);
  // A signal ends the process through whichever listener came first.
  const stopListening = closeOnSignals(() => {});
  process.once('exit', end);
  try {
    withFileErrors(folder, () => [fresh, old].forEach((path) => mkdirSync(path, { recursive: true })));
    for (const [name, content] of Object.entries(files)) {
      try {
        // Made at once, so that no file can appear while a signal is clearing them.
        writeFileSync(within(fresh, name), '');
        await writeFile(within(fresh, name), content, { flag: 'r+', flush: true });
      } catch (error) {
        throw explainFileError(within(folder, name), error);
      }
    }
    const names = [...Object.keys(files), ...stale];
    for (const name of names) {
      const path = within(folder, name);
      // One file alone is replaced in one step.
      if (names.length === 1) withFileErrors(path, () => renameSync(within(fresh, name), path));
      else if (isTaken(path)) withFileErrors(path, () => renameSync(path, within(old, name)));
    }
    withFileErrors(folder, () => renameSync(fresh, within(work, 'ready')));
  } finally {
    process.off('exit', end);
    try {
      end();
    } finally {
      stopListening();
    }
  }
}
