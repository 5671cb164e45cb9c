// What magnetometers' exports have in common: a line of names, then rows among notes and line records.
import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { componentNamed } from '../columns/component-names';
import type { Format } from '../format';
import { errorAt, type SourceText } from '../source';
import { lineLabelOf } from '../tables/geosoft-xyz';
import { TableBuilder, textWarnings, withWarnings, type Table } from '../tables/table';
import { countNumbers, decimalMark, isComment, splitCells, type Separator } from '../text/dialect';
import { forEachLine } from '../text/lines';
import { parseInstant } from '../text/times';

export interface Header {
  /** Its line, or 0 if the format implies the names. */
  readonly number: number;
  readonly names: readonly string[];
  readonly separator: Separator;
}

export interface Layout {
  readonly format: string;
  /** With their units. If they are fewer than the header's names, the rest of each row is passed over. */
  readonly titles: readonly string[];
  /** In milliseconds since 1970 UTC. */
  timeOf?(cells: readonly string[]): number;
  /** Sees each line that does not start with a number, and says whether it is one of the instrument's notes. */
  takesNote?(line: string, number: number): boolean;
}

const HEADER_LINES = 200;
const MARK_ROWS = 50;
const NUMBER_FIRST = /^["\s]*[-+]?[\d.*]/;

export const withoutCommentMark = (line: string) => line.replace(/^\s*[/#%]+ */, '').trimEnd();

export function headerIn(line: string, number: number): Header {
  const bare = withoutCommentMark(line.slice(0, 20_000));
  const separator = (['\t', ';', ','] as const).find((one) => bare.includes(one)) ?? ' ';
  // Names such as "Latitude [°]" hold a space, so they stand further apart.
  const names = separator === ' ' && bare.includes(' [') ? bare.trim().split(/ {2,}/) : splitCells(bare, separator);
  return {
    number,
    separator,
    names: names.slice(0, names.findLastIndex(Boolean) + 1).map((name) => withoutCommentMark(name).trim()),
  };
}

/** The first line with a name for each pattern. */
export function findHeader(text: string, patterns: readonly RegExp[]): Header | undefined {
  let found: Header | undefined;
  forEachLine(text, (line, number) => {
    const header = headerIn(line, number);
    if (patterns.every((pattern) => header.names.some((name) => pattern.test(name)))) found = header;
    return !found && number < HEADER_LINES;
  });
  return found;
}

/** A format that is known by its header. */
export const logFormat = (
  headerOf: (text: string) => Header | undefined,
  read: (source: SourceText, header: Header) => Table,
): Format<'table'> => ({
  holds: 'table',
  recognize: ({ head }) => headerOf(head) !== undefined,
  read: (file) => read(file, headerOf(file.text)!),
});

function markOf({ name, text }: SourceText, header: Header) {
  const rows: { number: number; cells: string[] }[] = [];
  forEachLine(text, (line, number) => {
    if (number > header.number && !isComment(line)) rows.push({ number, cells: splitCells(line, header.separator) });
    return rows.length < MARK_ROWS;
  });
  return decimalMark(name, rows, header.separator);
}

/** Line records, where the file has them, make a last column. */
export function readLog(source: SourceText, header: Header, { format, titles, timeOf, takesNote }: Layout): Table {
  const { name, text } = source;
  const hasLines = /^[/ ]*(line|tie) +[^\s,;]+ *$/im.test(text);
  const builder = new TableBuilder(hasLines ? [...titles, 'Line'] : titles, markOf(source, header), name, false);
  const times: number[] = [];
  const notes: { line: number; text: string }[] = [];
  let label = '';
  let leadsWithText: boolean | undefined;

  forEachLine(text, (line, number) => {
    const leadsWithNumber = NUMBER_FIRST.test(line);
    if (!leadsWithNumber) {
      const record = lineLabelOf(withoutCommentMark(line).trim());
      label = record ?? label;
      if (record !== undefined || takesNote?.(line, number) || isComment(line) || !/[^\s,;"]/.test(line)) return;
    }
    if (number <= header.number) return;
    const cells = splitCells(line, header.separator);
    if (!leadsWithNumber && (leadsWithText === false || countNumbers(cells) < 2)) {
      if (cells[0].trim() !== header.names[0]) notes.push({ line: number, text: line });
      return;
    }
    leadsWithText ??= !leadsWithNumber;
    const hasExtra = titles.length === header.names.length && cells.slice(titles.length).some((cell) => cell.trim());
    if (hasExtra || cells.length < titles.length) {
      const cause = `this row has ${counted(cells.length, 'value')}, and the header has ${header.names.length}.`;
      throw errorAt(name, number, `${cause} The file may be damaged or cut short.`);
    }
    cells[titles.length] = label;
    builder.addRow(number, cells);
    if (timeOf) times.push(timeOf(cells));
  });

  if (builder.rowCount === 0) throw new InputError(`${name} holds no readings.`);
  return withTimes(builder.finish(name, format, textWarnings(name, notes)), Float64Array.from(times));
}

function withTimes(table: Table, time: Float64Array): Table {
  const untimed = time.findIndex(Number.isNaN);
  const isTimed = time.some(Number.isFinite);
  const outcome = isTimed ? 'so it has no time' : 'so no times were read';
  const warning = `${table.name}, line ${table.lines[untimed]}: its date or time is missing or unreadable, ${outcome}.`;
  return { ...withWarnings(table, untimed >= 0 && warning), meter: isTimed ? { time } : undefined };
}

/** The column that matches the earliest pattern that any does. */
export function indexNamed({ columns }: Table, ...patterns: RegExp[]): number | null {
  const indices = patterns.map((pattern) => columns.findIndex(({ name }) => pattern.test(name)));
  return indices.find((index) => index >= 0) ?? null;
}

export const valuesNamed = (table: Table, pattern: RegExp) =>
  table.columns.find(({ name }) => pattern.test(name))?.values;

/** The instrument's reading, unless someone has added a processed field beside its `own` columns. */
export function readingRole(table: Table, own: RegExp, value: number | null): Table['roles'] {
  const isAdded = table.columns.some(({ name }) => !own.test(name) && componentNamed(name)?.component === 'tmi');
  return isAdded ? {} : { value };
}

/** Empties the rows of `columns` that the instrument marks as bad, and gives a warning that counts them. */
export function emptyRows(
  { name, lines }: Table,
  columns: readonly (Float64Array | undefined)[],
  isBad: (row: number) => boolean,
  cause: string,
): string | undefined {
  let count = 0;
  for (let row = 0; row < lines.length; row++) {
    if (!isBad(row)) continue;
    count++;
    for (const values of columns) if (values) values[row] = NaN;
  }
  return count > 0 ? `${name}: left out ${counted(count, 'reading')} ${cause}.` : undefined;
}

/**
 * In milliseconds since 1970, with the clock as UTC; NaN if unreadable. These instruments write the year first or,
 * between slashes, the month first. A time may be hhmmss.s.
 */
export function instantOf(date = '', time = ''): number {
  const clock = time.trim().replace(/^\d{1,6}(?=[.,]|$)/, (digits) => digits.padStart(6, '0').match(/../g)!.join(':'));
  const instant = parseInstant(date.trim(), clock);
  return (date.includes('/') ? instant?.monthFirst : instant?.dayFirst) ?? NaN;
}

/** Reads each row's time from the columns of these names, if the header has both. */
export function timeReader(names: readonly string[], date: RegExp, time: RegExp) {
  const [dateIndex, timeIndex] = [date, time].map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (dateIndex < 0 || timeIndex < 0) return undefined;
  return (cells: readonly string[]) => instantOf(cells[dateIndex], cells[timeIndex]);
}

export const noTimeZoneWarning = (name: string) =>
  `${name}: the instrument's clock names no zone, and was taken as UTC.`;
