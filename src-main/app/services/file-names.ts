// Names for the files that Plumbline makes.
import { existsSync } from 'node:fs';
import { InputError } from '#engine/base/input-error';

/** Characters that any common file system forbids in a name, since projects move between systems. */
const FORBIDDEN = /[\\/:*?"<>|\p{Cc}]/gu;

export const withoutForbidden = (name: string) => name.replace(FORBIDDEN, '-').replace(/^\.+/, '');

export const safeFileName = (name: string) => withoutForbidden(name).slice(0, 120).trim() || 'Untitled';

export function requireUnused(path: string): string {
  if (existsSync(path)) throw new InputError(`${path} already exists. Choose another name.`);
  return path;
}

/** A Save dialog asks before replacing only the name that was typed, so a file with the full name is kept. */
export const withExtension = (chosen: string, extension: string) =>
  chosen.toLowerCase().endsWith(extension.toLowerCase()) ? chosen : requireUnused(chosen + extension);
