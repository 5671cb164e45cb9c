// The files that a project was made from are its inputs, though a command on the project never opens them.
import { statSync } from 'node:fs';
import { InputError } from '#engine/base/input-error';
import { isOriginalOf } from '#main/app/store/originals';
import { ProjectFile } from '#main/app/store/project-file';
import type { Arguments } from '../flags/arguments';
import type { Contents } from './atomic-replace';
import { claimFiles } from './destination';

/** As `claimFiles`, for a command whose inputs are the files that its project was made from. */
export function claimBesideProject(args: Arguments, paths: readonly string[], options?: { allowsIdentical: boolean }) {
  const requireNoOriginal = (targets: readonly string[]) => {
    const there = targets.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
    if (there.length === 0) return;
    const original = ProjectFile.read(args.operands[0], (project) => there.find((path) => isOriginalOf(project, path)));
    if (original)
      throw new InputError(`${original} is an input of this project, and is never written over. Choose another name.`);
  };
  requireNoOriginal(paths);
  const write = claimFiles(args, paths, options);
  return (files: Contents) => (requireNoOriginal(Object.keys(files)), write(files));
}
