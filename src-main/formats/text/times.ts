import { wordsOf } from '../columns/roles';
import { quoted } from '../source';
import { isBlankWord, parseEitherMark } from './numbers';

const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]+|$)|^((?:19|20)\d\d)(0\d|1[0-2])(\d\d)(?:[T ]+|$)/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?: +|$)|^(\d\d)(\d\d)(\d{4})(?: +|$)/;
const SHORT_YEAR = /^(\d\d?\/\d\d?\/|\d\d?-[a-z]{3}-)(\d\d)(?= |$)/i;
/** A year of two digits below this is in the 2000s. */
const CENTURY_PIVOT = 40;
const CLOCK = /^(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([ap]m)? ?(z|utc|gmt|([+-])(\d\d):?(\d\d)?)?$/i;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const DAY = 86_400_000;

function midnightOf(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  return month >= 1 && month <= 12 && new Date(time).getUTCDate() === day ? time : NaN;
}

function parseClock(text: string): { sinceMidnight: number; hasZone: boolean } | undefined {
  const [, hour, minute, second = '0', half, zone, sign, zoneHours = 0, zoneMinutes = 0] = CLOCK.exec(text) ?? [];
  if (!hour || Number(hour) > (half ? 12 : 23)) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const ahead = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const seconds = 60 * (60 * hours + Number(minute) - ahead) + parseEitherMark(second);
  return { sinceMidnight: Math.round(1000 * seconds), hasZone: zone !== undefined };
}

/** 22 Jul 1990 as 1990-7-22. */
function withMonthNumber(date: string): string {
  const [whole, day, name, year] = /^(\d\d?)[- /]([a-z]{3})[a-z]*[- /](\d{4})/i.exec(date) ?? [];
  const month = MONTHS.indexOf(name?.toLowerCase()) + 1;
  return month > 0 ? `${year}-${month}-${day}${date.slice(whole!.length)}` : date;
}

/** An instant in milliseconds, read both ways. The two agree where the year comes first. With no zone it is as UTC. */
export function parseInstant(written: string, time?: string) {
  const date = withMonthNumber(
    written.replace(
      SHORT_YEAR,
      (_, rest: string, year: string) => `${rest}${Number(year) < CENTURY_PIVOT ? 20 : 19}${year}`,
    ),
  );
  const yearFirst = YEAR_FIRST.exec(date);
  const match = yearFirst ?? YEAR_LAST.exec(date);
  const clock = match && parseClock(time ?? date.slice(match[0].length));
  if (!match || !clock) return undefined;
  const [a, b, c] = match.slice(1).filter(Boolean).map(Number);
  const dayFirst = clock.sinceMidnight + (yearFirst ? midnightOf(a, b, c) : midnightOf(c, b, a));
  const monthFirst = yearFirst ? dayFirst : clock.sinceMidnight + midnightOf(c, a, b);
  return { dayFirst, monthFirst, hasZone: clock.hasZone };
}

/** Gathers each row's time from a table's date and time columns, or from one column that holds both. */
export class TimeCollector {
  private readonly dayFirst: number[] = [];
  private readonly monthFirst: number[] = [];
  private unreadable?: { line: number; text: string };
  private lacksZone = false;

  private constructor(
    private readonly datePlace: number,
    private readonly timePlace: number | undefined,
    private readonly isNamedUtc: boolean,
  ) {}

  static forColumns(names: readonly string[]): TimeCollector | undefined {
    const saysUtc = (place: number) => /utc|gmt/i.test(names[place]);
    const named = (pattern: RegExp) => {
      const places = [...names.keys()].filter((place) => pattern.test(wordsOf(names[place])));
      return places.find(saysUtc) ?? places.at(0);
    };
    const both = named(/\b(date ?time|time ?stamp)\b/);
    const date = both ?? named(/\bdate\b/);
    const time = both ?? named(/\btime\b|^(utc|gmt)$/);
    const first = date ?? time;
    if (first === undefined) return undefined;
    return new TimeCollector(first, time === first ? undefined : time, saysUtc(time ?? first));
  }

  add(line: number, cells: readonly string[]): void {
    const date = cells[this.datePlace]?.trim() ?? '';
    const time = this.timePlace === undefined ? undefined : (cells[this.timePlace]?.trim() ?? '');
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
    const [times, rival] = [dayFirst, monthFirst].filter((order) =>
      order.every((time, row) => !Number.isNaN(time) || !isKnown(row)),
    );
    if (!times || rival?.some((time, row) => !Object.is(time, times[row]))) {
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
