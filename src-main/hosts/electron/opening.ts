import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What the user asked for in starting the application. The path is absolute, so another instance can open it. */
export interface Opening {
  readonly project?: string;
  readonly example?: string;
}

/** Chromium's switches are among the arguments. Unpackaged, the first operand is the application's own folder. */
export function openingOf(argv: readonly string[], isPackaged: boolean): Opening {
  const operand = argv.slice(1).filter((word) => !word.startsWith('-'))[isPackaged ? 0 : 1];
  // A Linux file manager may give an address.
  if (operand) return { project: operand.startsWith('file://') ? fileURLToPath(operand) : resolve(operand) };
  const example = argv.find((word) => word.startsWith('--example='))?.slice('--example='.length);
  return example ? { example } : {};
}
