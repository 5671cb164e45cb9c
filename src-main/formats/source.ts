import { InputError } from '#engine/base/input-error';

/** A file's content, with the name by which messages refer to it. */
export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Files that came with it, for formats that are several files. */
  readonly companions?: readonly SourceFile[];
}

export interface SourceText {
  readonly name: string;
  /** With every line ending turned to \n. */
  readonly text: string;
}

export function errorAt(name: string, line: number, cause: string): InputError {
  return new InputError(`${name}, line ${line}: ${cause}`);
}

/** Handles what a library or a parser throws on a damaged file. An `InputError` already says what is wrong. */
export const refusing = (message: string) => (error: unknown) => {
  throw error instanceof InputError ? error : new InputError(message);
};

/** A piece of a file, fit to stand in a message. */
export function quoted(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, '?');
  return `"${printable.length > 40 ? `${printable.slice(0, 40)}…` : printable}"`;
}

/** In any case, and before any .gz. */
export const hasExtension = (name: string, extensions: readonly string[]) =>
  extensions.some((extension) => name.toLowerCase().replace(/\.gz$/, '').endsWith(`.${extension}`));
