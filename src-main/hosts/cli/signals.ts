import { constants } from 'node:os';

/** Closes the project in good order, so that a run in hand can be resumed. */
export function closeOnSignals(close: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      close();
      process.exit(128 + constants.signals[signal]);
    });
  }
}
