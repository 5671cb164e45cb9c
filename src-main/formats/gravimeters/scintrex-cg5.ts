import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import type { Format } from '../format';
import { errorAt, type SourceText } from '../source';
import type { Table } from '../tables/table';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/numbers';
import { DAY, parseInstant } from '../text/times';
import { DumpBuilder } from './scintrex';

const COLUMN_HEADER = /^\/-+[A-Z].*-GRAV\.?-+SD/m;
const TITLES: Readonly<Record<string, string>> = {
  LAT: 'latitude',
  LONG: 'longitude',
  'GRAV.': 'GRAV. (mGal)',
  'SD.': 'SD. (mGal)',
};
const SWITCHES = { tide: 'tide correction', tilt: 'cont. tilt', terrain: 'terrain corr.' };

/** The meter's count of days may jump at the end of a month, so a step of this many is not believed. */
const LONGEST_BREAK = 28;
/** With no count of days, a reading is on the day that puts it nearest this share of a day after the one before. */
const AHEAD = 0.45;

/** Dates are padded with spaces, as in 2013/ 9/ 1. */
const withPaddedDates = (text: string) => text.replace(/\/ (?=\d)/g, '/0');

/** As in "30.000  S". */
function degreesIn(text = ''): number {
  const [, number = '', side = ''] = /^(\S+?)\s*([NSEW])?$/i.exec(text) ?? [];
  return /[SW]/i.test(side) ? -Math.abs(parseNumber(number)) : parseNumber(number);
}

function correctionsIn(settings: ReadonlyMap<string, string>, tide: number): string[] {
  const switchedOn = Object.entries(SWITCHES).filter(([, key]) => /^y/i.test(settings.get(key) ?? ''));
  return [
    // With the options cut off, a tide in the row is the only sign that there is.
    ...(!settings.has(SWITCHES.tide) && tide !== 0 ? ['tide'] : []),
    ...switchedOn.map(([correction]) => correction),
    ...(parseNumber(settings.get('drift') ?? '') ? ['drift'] : []),
    ...(parseNumber(settings.get('tempco') ?? '') ? ['temperature'] : []),
  ];
}

/** A CG-5 text dump. Its headers may recur, and each holds for the readings that follow it. */
export function readCg5({ name, text }: SourceText): Table {
  const settings = new Map<string, string>();
  const notes = new Set<string>();
  let dump: DumpBuilder | undefined;

  const readHeader = (content: string, line: number) => {
    if (!COLUMN_HEADER.test(content)) {
      const colon = content.indexOf(':');
      if (colon > 0) settings.set(content.slice(1, colon).trim().toLowerCase(), content.slice(colon + 1).trim());
      return;
    }
    const titles = content.match(/[^-/\s]+/g)!.map((title) => (Object.hasOwn(TITLES, title) ? TITLES[title] : title));
    dump ??= new DumpBuilder(name, titles);
    if (String(titles) !== String(dump.titles)) throw errorAt(name, line, 'the columns change here. Split the file.');
    if (!titles.includes(TITLES['GRAV.'])) throw errorAt(name, line, 'no column is named GRAV.');
  };

  const clockOffset = (line: number) => {
    const stated = settings.get('gmt diff.');
    // The meter counts hours west of Greenwich as positive.
    const hours = parseNumber(stated ?? '0');
    if (!(Math.abs(hours) <= 24)) throw errorAt(name, line, 'the GMT DIFF. above this reading is no number of hours.');
    if (stated === undefined) notes.add(`${name} gives no GMT DIFF., so its times were taken as UTC.`);
    if (hours !== 0) {
      const side = hours > 0 ? 'behind UTC, as west' : 'ahead of UTC, as east';
      notes.add(`${name}: GMT DIFF. puts the clock ${Math.abs(hours)} h ${side} of Greenwich. Check that it was.`);
    }
    return hours;
  };

  /** The last reading that was dated from this header: its instant by the meter's clock, and its DEC.TIME+DATE. */
  let last: { header: string; instant: number; days: number } | undefined;
  /** For dumps with no DATE column. The first reading comes within a day of its header, and each other follows on. */
  const dateFromHeader = (line: number, time: string, days: number) => {
    const [date, begun = '00:00'] = [withPaddedDates(settings.get('date') ?? ''), settings.get('time')];
    const [midnight, start, onFirstDay] = ['00:00', begun, time].map(
      (clock) => parseInstant(date, clock)?.dayFirst ?? NaN,
    );
    if (Number.isNaN(midnight))
      throw errorAt(
        name,
        line,
        'this reading has no DATE column, and the header above it has no Date as year/month/day.',
      );
    if (Number.isNaN(onFirstDay)) return date;
    const header = `${date} ${begun}`;
    const from = last?.header === header ? last : { instant: start || midnight, days: NaN };
    const elapsed = days - from.days;
    const expected = from.instant + DAY * (elapsed >= 0 && elapsed < LONGEST_BREAK ? elapsed : AHEAD);
    const instant = onFirstDay + DAY * Math.max(0, Math.round((expected - onFirstDay) / DAY));
    last = { header, instant, days };
    notes.add(`${name} has no DATE column, so its readings were dated from ${date}, in its header.`);
    return new Date(instant).toISOString().slice(0, 10);
  };

  forEachLine(text, (record, line) => {
    const content = record.trim();
    if (content.startsWith('/')) return readHeader(content, line);
    if (content === '' || /^line\b/i.test(content)) return;
    if (!dump) throw errorAt(name, line, 'this row comes before the names of the columns.');
    const { titles } = dump;
    const cells = withPaddedDates(content).split(/\s+/);
    if (cells.length !== titles.length)
      throw errorAt(name, line, `this row has ${counted(cells.length, 'value')}, and the header has ${titles.length}.`);
    for (const index of [titles.indexOf('LINE'), titles.indexOf('STATION')])
      if (index >= 0) cells[index] = cells[index].replace(/\.0*(?=[NSEW]?$)|(\.\d*[1-9])0+(?=[NSEW]?$)/, '$1');
    const cell = (title: string) => cells[titles.indexOf(title)] ?? '';
    const tide = parseNumber(cell('TIDE'));
    if (!settings.has(SWITCHES.tide))
      notes.add(`${name} does not say whether the tide was corrected. Its TIDE column was taken as applied.`);
    dump.add(line, {
      cells,
      date: cell('DATE') || dateFromHeader(line, cell('TIME'), parseNumber(cell('DEC.TIME+DATE'))),
      time: cell('TIME'),
      hoursBehindUtc: clockOffset(line),
      corrections: correctionsIn(settings, tide),
      tide,
      latitude: degreesIn(settings.get('lat')),
      longitude: degreesIn(settings.get('long')),
    });
  });
  if (!dump) throw new InputError(`${name} holds no readings.`);
  const position = dump.titles.includes('latitude') && { x: 'longitude', y: 'latitude', z: 'ALT.' };
  const roles = { ...position, value: TITLES['GRAV.'], sd: TITLES['SD.'], line: 'LINE', station: 'STATION' };
  return dump.finish('scintrex-cg5', roles, [...notes]);
}

export const SCINTREX_CG5: Format<'table'> = {
  holds: 'table',
  recognize: ({ head }) => /^\/\s*CG-5 SURVEY/m.test(head) || COLUMN_HEADER.test(head),
  read: readCg5,
};
