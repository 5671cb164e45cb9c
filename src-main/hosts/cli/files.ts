import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { requireSize } from '../../formats/archive';
import type { SourceFile } from '../../formats/source';
import { explaining } from '../../store/faults';

export function readSource(path: string): SourceFile {
  return explaining(path, () => {
    requireSize(path, statSync(path).size);
    return { name: path, bytes: readFileSync(path) };
  });
}

export function makeFolder(path: string): void {
  explaining(path, () => mkdirSync(path, { recursive: true }));
}

/** A reader sees the old file or the new one, never part of either. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  makeFolder(dirname(path));
  const existing = explaining(path, () => statSync(path, { throwIfNoEntry: false }));
  // A pipe or a device, such as /dev/stdout, must not be replaced.
  if (existing && !existing.isFile()) return explaining(path, () => writeFileSync(path, content));
  const partial = `${path}.${process.pid}.partial`;
  try {
    explaining(path, () => {
      writeFileSync(partial, content);
      renameSync(partial, path);
    });
  } finally {
    rmSync(partial, { force: true });
  }
}
