// A desktop program has no terminal, so its errors go to a file.
import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format } from 'node:util';
import { settingsFolder } from '#main/app/store/user-folders';

export const LOG_FILE = join(settingsFolder(), 'logs', 'plumbline.log');

/** A longer log is set aside, in place of the one before it. */
const MAX_BYTES = 2 ** 20;

export function log(...parts: unknown[]): void {
  try {
    mkdirSync(dirname(LOG_FILE), { recursive: true });
    if ((statSync(LOG_FILE, { throwIfNoEntry: false })?.size ?? 0) > MAX_BYTES) renameSync(LOG_FILE, `${LOG_FILE}.old`);
    appendFileSync(LOG_FILE, `${new Date().toISOString()} ${format(...parts).trimEnd()}\n`);
  } catch {
    // A full disk is no reason to stop.
  }
}
