import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What the user asked for in starting the application. The path is absolute, so another instance can open it. */
export interface Opening {
  readonly project?: string;
  readonly example?: string;
}

/** The arguments that are Plumbline's own: those after `--`, or else all but the switches that lead them. */
export function wordsOf(argv: readonly string[], isPackaged: boolean): string[] {
  if (argv.includes('--')) return argv.slice(argv.indexOf('--') + 1);
  const isOwn = (word: string) => /^([^-]|-h$|--(help|version|example)\b)/.test(word);
  const words = argv.slice(1);
  // Unpackaged, the first operand is the application's own folder.
  if (!isPackaged) words.splice(words.findIndex(isOwn), 1);
  return words.some(isOwn) ? words.slice(words.findIndex(isOwn)) : [];
}

/** A bare word is a command or a slip, which the command line explains. A project has an extension or a folder. */
export const isCommand = (word = '') => /^([a-z][a-z-]*|-h|--help(-all)?|--version)$/.test(word);

export function openingOf(words: readonly string[]): Opening {
  const example = /--example[= ](\S+)/.exec(words.join(' '))?.[1];
  const operand = words.find((word, i) => !word.startsWith('-') && words[i - 1] !== '--example');
  // A Linux file manager may give an address.
  if (operand) return { project: operand.startsWith('file://') ? fileURLToPath(operand) : resolve(operand) };
  return example ? { example } : {};
}
