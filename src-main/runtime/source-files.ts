// The files that a command reads.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { requireSize } from '#main/formats/archive';
import { companionNames } from '#main/formats/open-file';
import type { SourceFile } from '#main/formats/source';
import { decodeText } from '#main/formats/text/decode';
import { withFileErrors } from './errors';
import { identityOf } from './file-identity';

/** Every file that the command has read. */
const inputs = new Set<string>();

export const isInput = (path: string) => [...inputs].some((input) => identityOf(input) === (identityOf(path) ?? ''));

function readOne(path: string): SourceFile {
  return withFileErrors(path, () => {
    requireSize(path, statSync(path).size);
    inputs.add(path);
    return { name: path, bytes: readFileSync(path) };
  });
}

function pathsBeside(file: SourceFile): string[] {
  const wanted = companionNames(file).map((name) => name.toLowerCase());
  const folder = dirname(file.name);
  const names = wanted.length > 0 ? readdirSync(folder).filter((name) => wanted.includes(name.toLowerCase())) : [];
  return names.map((name) => join(folder, name));
}

/** The header beside an ER Mapper grid's data, or the .shp beside its table or index. Any other file is its own. */
export function mainFileOf(path: string): string {
  const stem = /^(.*)\.(dbf|shx)$/i.exec(path)?.[1];
  const candidates = stem ? [`${stem}.shp`, `${stem}.SHP`] : [`${path}.ers`, `${path}.ERS`];
  return candidates.find((candidate) => existsSync(candidate)) ?? path;
}

/** For each file, those beside it that its format needs. */
export const companionPaths = (paths: readonly string[]) => paths.map((path) => pathsBeside(readOne(path)));

/** With its companions. */
export function readSource(path: string): SourceFile {
  const file = readOne(mainFileOf(path));
  return { ...file, companions: pathsBeside(file).map(readOne) };
}

export function readJsonFile(path: string): unknown {
  const { text } = decodeText(readSource(path));
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position === undefined ? '' : `, line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new InputError(`${path}${line}: this is not valid JSON. ${(error as Error).message.replace(/\s+/g, ' ')}`);
  }
}
