import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../../native-workers/input-error';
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

/** A reader sees each old file or the new one, never part of either. If one cannot be written, none is replaced. */
function writeAll(files: readonly (readonly [path: string, content: Uint8Array | string])[]): void {
  const partials = new Map<string, string>();
  try {
    for (const [path, content] of files) {
      makeFolder(dirname(path));
      explaining(path, () => {
        // A pipe or a device, such as /dev/stdout, must not be replaced.
        if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(path, content);
        partials.set(path, `${path}.${process.pid}.partial`);
        writeFileSync(partials.get(path)!, content);
      });
    }
    for (const [path, partial] of partials) explaining(path, () => renameSync(partial, path));
  } finally {
    for (const partial of partials.values()) if (existsSync(partial)) rmSync(partial);
  }
}

export const writeWhole = (path: string, content: Uint8Array | string) => writeAll([[path, content]]);

/** Refuses to replace any file that holds something else, unless told to. */
export function writeNew(files: Readonly<Record<string, Uint8Array>>, overwrite: boolean): void {
  for (const [path, bytes] of overwrite ? [] : Object.entries(files)) {
    const clashes = explaining(path, () => {
      const existing = statSync(path, { throwIfNoEntry: false });
      return existing?.isFile() && (existing.size !== bytes.length || !readFileSync(path).equals(bytes));
    });
    if (clashes) throw new InputError(`${path} already exists. Choose another name, or add --overwrite.`);
  }
  writeAll(Object.entries(files));
}
