import { counted } from '#engine/base/wording';
import type { Forecast } from '#main/contract/contract';
import type { HistoryEntry, Summary } from '#main/contract/records';
import { durationText, numberText } from '#main/figures/number-text';

/** Names and cells come from users' files, and must not be able to drive a terminal. */
const withoutControlCodes = (text: string) => text.replace(/(?![\n\t])\p{Cc}/gu, '?');

export const print = (text: string) => void process.stdout.write(`${withoutControlCodes(text)}\n`);
export const printJson = (value: unknown) => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
/** To standard error, so that standard output holds only results. */
export const printStatus = (text: string) => void process.stderr.write(`${withoutControlCodes(text)}\n`);
export const warn = (warnings: readonly string[]) => warnings.forEach((warning) => printStatus(`Warning: ${warning}`));

export function printForecast({ notes, stations, rockCells, method, operator, seconds, memory }: Forecast): void {
  notes.forEach(printStatus);
  printStatus(
    `${numberText(stations)} stations, ${numberText(rockCells, 12)} rock cells; ${method} method, ${operator} operator. Estimate: ${durationText(seconds)} and ${memory} of memory.`,
  );
}

/** Returns the notes and warnings that it printed, so that they are not repeated after the run. */
export function printPlan(forecast: Forecast): string[] {
  printForecast(forecast);
  warn(forecast.warnings);
  return [...forecast.notes, ...forecast.warnings];
}

export function printIteration(history: readonly HistoryEntry[], target: number): void {
  printStatus(
    `Iteration ${history.length}: χ² ${numberText(history[history.length - 1].chiSquared)}, target ${numberText(target)}`,
  );
}

export function convergenceText({ converged, iterations, chiSquared, target, seconds }: Summary): string {
  return `${converged ? 'Converged' : 'NOT converged'} after ${counted(iterations, 'iteration')} and ${numberText(seconds, 2)} s: χ² ${numberText(chiSquared)}, target ${numberText(target)}.`;
}

/** Replaces no-break spaces, so that a script can search the text. */
export const withAsciiSpaces = (text: string) => text.replaceAll('\u00a0', ' ');
