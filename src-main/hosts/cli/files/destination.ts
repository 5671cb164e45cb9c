// Where a command may write. It claims its destination after reading its inputs and before its work, so that a clash
// is found early, and gets a function that checks again and writes.
import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { isProject } from '#main/app/store/connection';
import { withFileErrors } from '#main/runtime/errors';
import { digestOf, digestOfFile, withOpenFile } from '#main/runtime/file-identity';
import { isInput } from '#main/runtime/source-files';
import { flag, type Arguments } from '../flags/arguments';
import { isTaken, prepareFolder, replaceAtomically, type Contents } from './atomic-replace';

export const OVERWRITE_FLAG = flag(
  '--overwrite',
  'Replace existing output files. An input or a project is never replaced',
);

export const overwrites = ({ flags }: Arguments) => OVERWRITE_FLAG.name in flags;

const isFile = (path: string) => existsSync(path) && statSync(path).isFile();

export const holds = (path: string, digest: string) =>
  withFileErrors(path, () => isFile(path) && withOpenFile(path, digestOfFile) === digest);

/** A pipe or a device is written to, not replaced. So is a file that the shell has opened as standard output. */
const isStream = (path: string) =>
  /^\/dev\/(stdout|stderr|fd\/\d+)$/.test(path) || (existsSync(path) && !isFile(path) && !statSync(path).isDirectory());

function whyNotWritable(path: string, mayReplace: boolean): string | undefined {
  const owner = path.replace(/-(journal|lock)$/, '');
  if (isFile(owner) && isProject(owner))
    return `${owner === path ? 'is' : 'belongs to'} a Plumbline project, which is never written over. Choose another name.`;
  if (!isTaken(path)) return undefined;
  if (isFile(path) && isInput(path))
    return 'is an input of this command, and is never written over. Choose another place for the output.';
  if (existsSync(path) && statSync(path).isDirectory()) return 'is a folder, and a file is needed.';
  if (!mayReplace) return 'already exists. Choose another name, or add --overwrite.';
  if (isFile(path)) accessSync(path, constants.W_OK);
  return undefined;
}

/** Errors that --overwrite would not cure are reported first. */
export function requireWritable(paths: readonly string[], mayReplace: (path: string) => boolean): void {
  for (const allows of [() => true, mayReplace]) {
    for (const path of paths) {
      const objection = withFileErrors(path, () => whyNotWritable(path, allows(path)));
      if (objection) throw new InputError(`${path} ${objection}`);
    }
  }
}

/** A GIS takes the system of such a file from the .prj beside it, whichever file that was written for. */
function requireNoForeignPrj(path: string, files: Contents): void {
  const prj = path.replace(/\.(shp|asc)$/i, '.prj');
  if (prj !== path && !(prj in files) && isFile(prj))
    throw new InputError(
      `${prj} would give ${path} a coordinate system that it does not have. Remove it, or choose another name.`,
    );
}

/**
 * Claims files in one folder, and returns a function that writes them, by path. With `allowsIdentical`, an existing
 * file with the same bytes is no clash, which is known only once the output has been made.
 */
export function claimFiles(args: Arguments, paths: readonly string[], { allowsIdentical = false } = {}) {
  const [first] = paths;
  if (/[\\/]$/.test(first)) throw new InputError(`${first} is a folder, and a file is needed.`);
  if (!isStream(first)) withFileErrors(first, () => prepareFolder(dirname(first)));
  requireWritable(paths, (path) => overwrites(args) || allowsIdentical || isStream(path));
  return async (files: Contents): Promise<void> => {
    const isSame = (path: string) => allowsIdentical && holds(path, digestOf(files[path]));
    requireWritable(Object.keys(files), (path) => overwrites(args) || isStream(path) || isSame(path));
    Object.keys(files).forEach((path) => requireNoForeignPrj(path, files));
    const named: Record<string, Contents[string]> = {};
    for (const [path, content] of Object.entries(files)) {
      if (isStream(path)) withFileErrors(path, () => writeFileSync(path, content, { flag: 'a' }));
      else named[basename(path)] = content;
    }
    if (Object.keys(named).length > 0) await replaceAtomically(dirname(first), named);
  };
}
