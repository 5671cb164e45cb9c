// A folder of results. One JSON file in it, its record, lists the checksums of the files that Plumbline wrote there,
// so that the next result can replace exactly those.
import { readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { withFileErrors } from '#main/runtime/errors';
import { digestOf } from '#main/runtime/file-identity';
import { isInput } from '#main/runtime/source-files';
import { jsonFile } from '#main/workflows/run/run-files';
import type { Arguments } from '../flags/arguments';
import { namesIn, prepareFolder, replaceAtomically, type Contents } from './atomic-replace';
import { holds, overwrites, requireWritable } from './destination';

export interface ResultKind {
  readonly record: string;
  /** The names that its other files may have, so that a clash is found before the work. */
  readonly names: RegExp;
  /** Even an earlier result of this kind needs --overwrite. */
  readonly needsOverwrite?: boolean;
  /** The settings file that reproduces it in place. `isAsWritten` if no flag or operand changes the model. */
  readonly settingsFile?: { readonly name: string; readonly isAsWritten: boolean };
}

export type WriteResult = (files: Contents, record: object) => Promise<void>;

function recordAt(path: string): { checksums?: Record<string, string> } | undefined {
  try {
    return statSync(path).isFile() ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  } catch {
    return undefined;
  }
}

/** The files of the earlier result that are still there, and those of them that are as Plumbline wrote them. */
function earlierResult(folder: string, record: string) {
  const { checksums, ...rest } = recordAt(join(folder, record)) ?? {};
  const listed = checksums?.[record] ? namesIn(folder).filter((name) => Object.hasOwn(checksums, name)) : [];
  const intact = listed.filter((name) =>
    name === record ? digestOf(jsonFile(rest)) === checksums![name] : holds(join(folder, name), checksums![name]),
  );
  return { checksums, listed, intact };
}

/** Returns a function that writes the result, in place of any earlier one. Other files in the folder stay. */
export function claimFolder(args: Arguments, path: string, kind: ResultKind): WriteResult {
  const folder = join(path, '.');
  const { record, settingsFile, needsOverwrite } = kind;

  function checkClashes(names: readonly string[]) {
    const { checksums, listed, intact } = earlierResult(folder, record);
    const given =
      settingsFile &&
      (listed.includes(settingsFile.name) || (!checksums && overwrites(args))) &&
      isInput(join(folder, settingsFile.name)) &&
      settingsFile.name;
    // Plumbline's own settings file is replaced. One that may have been edited stays, if it describes the new result.
    const kept =
      given && !intact.includes(given) && settingsFile.isAsWritten ? { [given]: checksums?.[given] ?? '' } : {};
    const isExempt = (name: string) => name in kept || (name === given && intact.includes(name));
    requireWritable(
      [...new Set([...names, ...listed, record])].filter((name) => !isExempt(name)).map((name) => join(folder, name)),
      (file) => overwrites(args) || (!needsOverwrite && intact.includes(basename(file))),
    );
    return { listed, kept };
  }

  withFileErrors(folder, () => prepareFolder(folder));
  checkClashes(namesIn(folder).filter((name) => kind.names.test(name)));

  return async (made, facts) => {
    const { listed, kept } = checkClashes(Object.keys(made));
    const files = Object.fromEntries(Object.entries(made).filter(([name]) => !(name in kept)));
    const digests = Object.entries({ ...files, [record]: jsonFile(facts) }).map(([name, one]) => [name, digestOf(one)]);
    const checksums = { ...kept, ...Object.fromEntries(digests) };
    const stale = listed.filter((name) => !Object.hasOwn(checksums, name));
    await replaceAtomically(folder, { ...files, [record]: jsonFile({ ...facts, checksums }) }, stale);
  };
}
