// The files that a project was made from are its inputs, even when it never opens them again.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { originalHashes } from '#main/contract/records';
import { digestOf, digestOfFile, withOpenFile } from '#main/runtime/file-identity';
import { unpack } from '#main/runtime/packing';
import type { ProjectFile } from './project-file';

/** Whether a file has the name and the bytes of one that the project imported. */
export function isOriginalOf(project: ProjectFile, path: string): boolean {
  const hashes = project.inputs
    .list()
    .filter(({ data }) => [data.fileName, ...(data.companions ?? [])].includes(basename(path)))
    .flatMap(({ data }) => originalHashes(data));
  if (hashes.length === 0 || !statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const digest = withOpenFile(path, digestOfFile);
  return hashes.some((hash) => digestOf(unpack<'u8'>(project.arrays.getAll([hash]), hash)) === digest);
}
