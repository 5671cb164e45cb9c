import { createRequire } from 'node:module';
import { quoted } from '../source';
import { isBlankWord, parseEitherMark } from './numbers';
import { wordsOf } from './words';

/** In milliseconds. */
export const DAY = 86_400_000;
/** Three parts, or eight digits with a year at either end. */
const DATE =
  /^(?:(\d{1,4}|[a-z]{3,9})[-/. ](\d\d?|[a-z]{3,9})(?:[-/. ]|, )(\d{1,4})|(19|20)\d\d[01]\d[0-3]\d|([0-3]\d){2}(19|20)\d\d)(?:[T ]+|$)/i;
const UNAMBIGUOUS = ['yyyy-M-d', 'yyyyMMdd', 'd-MMM-yyyy', 'MMM-d-yyyy'];
const CLOCK = /^(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([ap]m)? ?(z|utc|gmt|([+-])(\d\d):?(\d\d)?)?$/i;
function parseClock(text: string): { sinceMidnight: number; hasZone: boolean } | undefined {
  const [, hour, minute, second = '0', half, zone, sign, zoneHours = 0, zoneMinutes = 0] = CLOCK.exec(text) ?? [];
  if (!hour || Number(hour) > (half ? 12 : 23)) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const ahead = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const seconds = 60 * (60 * hours + Number(minute) - ahead) + parseEitherMark(second);
  return { sinceMidnight: Math.round(1000 * seconds), hasZone: zone !== undefined };
}

/** A year of two digits is from 1940 to 2039. */
export const fullYear = (year: number) => (year >= 100 ? year : year + (year < 40 ? 2000 : 1900));

/** Midnight UTC of a date, read with the day first and with the month first. Each is NaN if there is no such date. */
function midnightsOf(written: string): readonly number[] {
  // Loaded here, since most files have no dates.
  const { DateTime } = createRequire(import.meta.url)('luxon') as typeof import('luxon');
  const date = written
    .replace(/(?<=^\d\d?\/\d\d?\/|^\d\d?-[a-z]{3}-)\d\d$/i, (year) => String(fullYear(Number(year))))
    .replace(/([a-z]{3})[a-z]+/i, '$1')
    .replace(/\W+/g, '-');
  const read = (formats: readonly string[]) =>
    formats
      .map((format) => DateTime.fromFormat(date, format, { zone: 'utc', locale: 'en-US' }).toMillis())
      .find(Number.isFinite) ?? NaN;
  return [read([...UNAMBIGUOUS, 'd-M-yyyy', 'ddMMyyyy']), read([...UNAMBIGUOUS, 'M-d-yyyy', 'MMddyyyy'])];
}

/** Luxon takes 30 µs for each format tried, and a survey of a million rows has few dates. */
const midnights = new Map<string, readonly number[]>();

/** In milliseconds since 1970, with the day first and with the month first. A time with no zone is taken as UTC. */
export function parseInstant(written: string, time?: string) {
  const [start] = DATE.exec(written) ?? [];
  const clock = start && parseClock(time ?? written.slice(start.length));
  if (!clock) return undefined;
  if (midnights.size > 50_000) midnights.clear();
  if (!midnights.has(start)) midnights.set(start, midnightsOf(start.replace(/[T ]+$/, '')));
  const [dayFirst, monthFirst] = midnights.get(start)!;
  return {
    dayFirst: dayFirst + clock.sinceMidnight,
    monthFirst: monthFirst + clock.sinceMidnight,
    hasZone: clock.hasZone,
  };
}

/** Gathers each row's time from a table's date and time columns, or from one column that holds both. */
export class TimeCollector {
  private readonly dayFirst: number[] = [];
  private readonly monthFirst: number[] = [];
  private unreadable?: { line: number; text: string };
  private lacksZone = false;

  private constructor(
    private readonly dateIndex: number,
    private readonly timeIndex: number | undefined,
    private readonly isNamedUtc: boolean,
  ) {}

  static forColumns(names: readonly string[]): TimeCollector | undefined {
    const saysUtc = (index: number) => /utc|gmt/i.test(names[index]);
    const named = (pattern: RegExp) => {
      const indices = [...names.keys()].filter((index) => pattern.test(wordsOf(names[index])));
      return indices.find(saysUtc) ?? indices.at(0);
    };
    const both = named(/\b(date ?time|time ?stamp)\b/);
    const date = both ?? named(/\bdate\b/);
    const time = both ?? named(/\btime\b|^(utc|gmt)$/);
    const first = date ?? time;
    if (first === undefined) return undefined;
    return new TimeCollector(first, time === first ? undefined : time, saysUtc(time ?? first));
  }

  add(line: number, cells: readonly string[]): void {
    const date = cells[this.dateIndex]?.trim() ?? '';
    const time = this.timeIndex === undefined ? undefined : (cells[this.timeIndex]?.trim() ?? '');
    // The time column may repeat the date.
    const instant = parseInstant(date, time) ?? (time ? parseInstant(time) : undefined);
    if (instant && !(Number.isNaN(instant.dayFirst) && Number.isNaN(instant.monthFirst)))
      this.lacksZone ||= !instant.hasZone;
    else if (!this.unreadable && !isBlankWord(date) && !isBlankWord(time ?? date))
      this.unreadable = { line, text: `${date} ${time ?? ''}`.trim() };
    this.dayFirst.push(instant?.dayFirst ?? NaN);
    this.monthFirst.push(instant?.monthFirst ?? NaN);
  }

  finish(name: string): { time?: Float64Array; warning?: string } {
    const { dayFirst, monthFirst, unreadable } = this;
    const isKnown = (row: number) => !Number.isNaN(dayFirst[row]) || !Number.isNaN(monthFirst[row]);
    // A spreadsheet gives a date alone as its midnight.
    if (![dayFirst, monthFirst].some((times) => times.some((time) => Math.abs(time % DAY) > 0))) return {};
    if (unreadable) {
      const cause = `${quoted(unreadable.text)} is not a date and time`;
      return { warning: `${name}, line ${unreadable.line}: ${cause}, so no times were read.` };
    }
    const [times, alternative] = [dayFirst, monthFirst].filter((order) =>
      order.every((time, row) => !Number.isNaN(time) || !isKnown(row)),
    );
    if (!times || alternative?.some((time, row) => !Object.is(time, times[row]))) {
      return {
        warning: `${name}: the dates could have the day or the month first, so no times were read. Write them as 2024-03-31.`,
      };
    }
    const isAssumed = this.lacksZone && !this.isNamedUtc;
    return {
      time: Float64Array.from(times),
      warning: isAssumed ? `${name}: the times name no zone, and were taken as UTC.` : undefined,
    };
  }
}
