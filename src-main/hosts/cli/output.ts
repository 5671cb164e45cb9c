import type { Forecast } from '#main/contract/contract';
import type { HistoryEntry, Summary } from '#main/contract/records';
import { durationText, numberText } from '#main/figures/number-text';

/** Names and cells come from users' files, and must not be able to drive a terminal. */
export const harmless = (text: string) => text.replace(/(?![\n\t])\p{Cc}/gu, '?');

export const print = (text: string) => void process.stdout.write(`${harmless(text)}\n`);
export const printJson = (value: unknown) => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
export const tell = (text: string) => void process.stderr.write(`${harmless(text)}\n`);
export const warn = (warnings: readonly string[]) => warnings.forEach((warning) => tell(`Warning: ${warning}`));

export function tellForecast({ notes, stations, rockCells, method, operator, seconds, memory }: Forecast): void {
  notes.forEach(tell);
  tell(
    `${numberText(stations)} stations, ${numberText(rockCells, 12)} rock cells; ${method} method, ${operator} operator. Estimate: ${durationText(seconds)} and ${memory} of memory.`,
  );
}

/** Gives the notes and warnings that it told, which need not be told again after the run. */
export function tellPlan(forecast: Forecast): string[] {
  tellForecast(forecast);
  warn(forecast.warnings);
  return [...forecast.notes, ...forecast.warnings];
}

export function tellIteration(history: readonly HistoryEntry[], target: number): void {
  tell(
    `Iteration ${history.length}: χ² ${numberText(history[history.length - 1].chiSquared)}, target ${numberText(target)}`,
  );
}

export function verdictOf({ converged, iterations, chiSquared, target, seconds }: Summary): string {
  return `${converged ? 'Converged' : 'NOT converged'} after ${iterations} iterations and ${numberText(seconds, 2)} s: χ² ${numberText(chiSquared)}, target ${numberText(target)}.`;
}
