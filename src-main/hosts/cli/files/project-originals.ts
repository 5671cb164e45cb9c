// The files that a project was made from are its inputs, though a command on the project never opens them.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { ProjectFile } from '#main/app/store/project-file';
import { originalHashes } from '#main/contract/records';
import { digestOf } from '#main/runtime/file-identity';
import { unpack } from '#main/runtime/packing';
import type { Arguments } from '../flags/arguments';
import type { Contents } from './atomic-replace';
import { claimFiles, holds } from './destination';

/** As `claimFiles`, for a command whose inputs are the files that its project was made from. */
export function claimBesideProject(args: Arguments, paths: readonly string[], options?: { allowsIdentical: boolean }) {
  const requireNoOriginal = (targets: readonly string[]) => {
    const there = targets.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
    if (there.length === 0) return;
    const originals = ProjectFile.read(args.operands[0], (project) =>
      project.inputs.list().flatMap(({ data }) => {
        const hashes = originalHashes(data);
        const isNamed = there.some((path) => [data.fileName, ...(data.companions ?? [])].includes(basename(path)));
        return isNamed ? hashes.map((hash) => digestOf(unpack<'u8'>(project.arrays.getAll([hash]), hash))) : [];
      }),
    );
    const original = there.find((path) => originals.some((digest) => holds(path, digest)));
    if (original)
      throw new InputError(`${original} is an input of this project, and is never written over. Choose another name.`);
  };
  requireNoOriginal(paths);
  const write = claimFiles(args, paths, options);
  return (files: Contents) => (requireNoOriginal(Object.keys(files)), write(files));
}
