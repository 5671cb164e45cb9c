// Whether two paths are one file, and whether two files have the same content.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from 'node:fs';

export const digestOf = (content: Uint8Array | string) => createHash('sha256').update(content).digest('hex');

/** The same for every link to a file and every spelling of its path. Undefined if there is no such file. */
export function identityOf(path: string): string | undefined {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  // Some network drives have no inode numbers.
  return found && (found.ino ? `${found.dev}-${found.ino}` : digestOf(realpathSync.native(path)));
}

/** Whether two paths differ only in case and are one file, as on Windows and macOS. */
export const isRespelling = (a: string, b: string) =>
  a.toLowerCase() === b.toLowerCase() && existsSync(a) && identityOf(a) === identityOf(b);

export function withOpenFile<T>(path: string, read: (file: number) => T): T {
  const file = openSync(path, 'r');
  try {
    return read(file);
  } finally {
    closeSync(file);
  }
}

/** Zeros stand for any bytes past the end. */
export function bytesAt(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(file, bytes, 0, length, position);
  return bytes;
}

/** A project can be larger than any one buffer. Each chunk is valid until the next is taken. */
export function* chunksOf(file: number): Generator<Uint8Array> {
  const piece = Buffer.alloc(2 ** 20);
  for (let at = 0, count; (count = readSync(file, piece, 0, piece.length, at)) > 0; at += count)
    yield piece.subarray(0, count);
}

export function digestOfFile(file: number): string {
  const hash = createHash('sha256');
  for (const piece of chunksOf(file)) hash.update(piece);
  return hash.digest('hex');
}

/** The first name, counting from 1, that no file has. */
export function firstUnusedName(nameOf: (count: number) => string): string {
  for (let count = 1; ; count++) if (!identityOf(nameOf(count))) return nameOf(count);
}
