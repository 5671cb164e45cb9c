import { counted } from '#engine/base/wording';
import type { Forecast } from '#main/contract/contract';
import { testableHoles, type HoleResult } from '#main/contract/hole-tests';
import type { HistoryEntry, Summary } from '#main/contract/records';
import { durationText, numberText } from '#main/figures/number-text';
import { timeLeft } from '#main/figures/time-left';

/** Names and cells come from users' files, and must not be able to drive a terminal. */
const withoutControlCodes = (text: string) => text.replace(/(?![\n\t])\p{Cc}/gu, '?');

export const print = (text: string) => void process.stdout.write(`${withoutControlCodes(text)}\n`);
export const printJson = (value: unknown) => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
/** To standard error, so that standard output holds only results. */
export const printStatus = (text: string) => void process.stderr.write(`${withoutControlCodes(text)}\n`);
export const warn = (warnings: readonly string[]) => warnings.forEach((warning) => printStatus(`Warning: ${warning}`));

/** `later` are the runs that follow it in a sweep. */
export function printForecast(first: Forecast, later: readonly Forecast[] = []): void {
  const { notes, stations, rockCells, method, operator, seconds, memory } = first;
  notes.forEach(printStatus);
  printStatus(
    `${numberText(stations)} stations, ${numberText(rockCells, 12)} rock cells; ${method} method, ${operator} operator. Estimate: ${durationText(seconds)} and ${memory} of memory.`,
  );
  if (later.length === 0) return;
  const all = [first, ...later];
  const total = later.reduce(
    (sum, run, i) => sum + (run.rockCells === all[i].rockCells ? run.rerunSeconds : run.seconds),
    seconds,
  );
  printStatus(`That is the first of ${all.length} runs. One after another, they will take ${durationText(total)}.`);
}

/** Returns the notes and warnings that it printed, so that they are not repeated after the run. */
export function printPlan(forecast: Forecast, hasBlindTest: boolean): string[] {
  const { seconds, holes, rerunSeconds } = forecast;
  printForecast({ ...forecast, seconds: seconds + (hasBlindTest ? holes * rerunSeconds : 0) });
  warn(forecast.warnings);
  return [...forecast.notes, ...forecast.warnings];
}

/** In seconds. A shorter wait is not worth a word. */
const LEAST_WAIT = 5;

export const printProgress = (text: string, secondsLeft: number | null) =>
  printStatus(secondsLeft && secondsLeft >= LEAST_WAIT ? `${text}; ${durationText(secondsLeft)} left` : text);

export function printIteration(history: readonly HistoryEntry[], target: number, secondsLeft: number | null): void {
  printProgress(
    `Iteration ${history.length}: χ² ${numberText(history[history.length - 1].chiSquared)}, target ${numberText(target)}`,
    secondsLeft,
  );
}

/** Gives the place of each hole that can be tested, as its test starts. */
export function* blindTests(holes: readonly HoleResult[] | undefined): Generator<number> {
  const [places, secondsLeftAt] = [testableHoles(holes), timeLeft(null)];
  for (const [done, place] of places.entries()) {
    printProgress(
      `Blind test ${done + 1} of ${places.length}: inverting without ${holes![place].name}`,
      secondsLeftAt(done / places.length),
    );
    yield place;
  }
}

export function convergenceText({ converged, iterations, chiSquared, target, seconds }: Summary): string {
  return `${converged ? 'Converged' : 'NOT converged'} after ${counted(iterations, 'iteration')} and ${numberText(seconds, 2)} s: χ² ${numberText(chiSquared)}, target ${numberText(target)}.`;
}

/** Replaces no-break spaces, so that a script can search the text. */
export const withAsciiSpaces = (text: string) => text.replaceAll('\u00a0', ' ');
