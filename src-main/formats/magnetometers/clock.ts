import { parseInstant } from '../text/times';

export const fullYear = (year: number) => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));

/**
 * In milliseconds since 1970, with the clock as UTC; NaN if unreadable. These instruments write the year first or,
 * between slashes, the month first. A time may be hhmmss.s.
 */
export function instantOf(date = '', time = ''): number {
  const dated = date.trim().replace(/^(\d\d?\/\d\d?\/)(\d\d)$/, (_, start, year) => start + fullYear(Number(year)));
  const clock = time.trim().replace(/^\d{1,6}(?=[.,]|$)/, (digits) => digits.padStart(6, '0').match(/../g)!.join(':'));
  const instant = parseInstant(dated, clock);
  return (dated.includes('/') ? instant?.monthFirst : instant?.dayFirst) ?? NaN;
}

/** Reads each row's time from the columns of these names, if the header has both. */
export function timeReader(names: readonly string[], date: RegExp, time: RegExp) {
  const [datePlace, timePlace] = [date, time].map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (datePlace < 0 || timePlace < 0) return undefined;
  return (cells: readonly string[]) => instantOf(cells[datePlace], cells[timePlace]);
}

export const unzoned = (name: string) => `${name}: the instrument's clock names no zone, and was taken as UTC.`;
