import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { requireSize } from '../../formats/archive';
import { companionNames } from '../../formats/open-file';
import type { SourceFile } from '../../formats/source';
import { explaining } from '../../store/faults';

function readOne(path: string): SourceFile {
  return explaining(path, () => {
    requireSize(path, statSync(path).size);
    return { name: path, bytes: readFileSync(path) };
  });
}

/** With the files beside it that its format needs. */
export function readSource(path: string): SourceFile {
  const file = readOne(path);
  const wanted = companionNames(file).map((name) => name.toLowerCase());
  const beside =
    wanted.length > 0 ? readdirSync(dirname(path)).filter((name) => wanted.includes(name.toLowerCase())) : [];
  return { ...file, companions: beside.map((name) => readOne(join(dirname(path), name))) };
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
