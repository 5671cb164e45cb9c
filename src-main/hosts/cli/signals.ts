import { constants } from 'node:os';

/** Closes the project cleanly, so that an active run can be resumed. Returns a function that stops listening. */
export function closeOnSignals(close: () => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const end = (signal: NodeJS.Signals) => {
    close();
    process.exit(128 + constants.signals[signal]);
  };
  signals.forEach((signal) => process.once(signal, end));
  return () => signals.forEach((signal) => process.off(signal, end));
}
