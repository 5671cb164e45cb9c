import Papa from 'papaparse';
import { InputError } from '#engine/base/input-error';
import { errorAt, quoted, type SourceText } from '../source';
import { parseAngle } from './angles';
import { forEachLine } from './lines';
import { isNumber, parseNumber, type DecimalMark } from './numbers';

/** A space stands for any run of spaces and tabs. */
export type Separator = '\t' | ';' | '|' | ',' | ' ';

export interface Dialect {
  readonly separator: Separator;
  readonly mark: DecimalMark;
  /** How many cells a usual row of readings has. */
  readonly width: number;
  /** Whether it names a latitude, so that cells such as 26:15:48 may be numbers. */
  readonly hasAngles: boolean;
}

/** In order of preference: a comma or a space may be part of a number, and the others cannot. */
export const SEPARATORS: readonly Separator[] = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 2000;

export function splitCells(line: string, separator: Separator): string[] {
  if (separator === ' ') {
    if (!line.includes('"')) return line.trim().split(/\s+/);
    return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"|"$/g, ''));
  }
  if (!line.includes('"')) return line.split(separator);
  const tight = line.replaceAll(`${separator} "`, `${separator}"`).trimStart();
  return Papa.parse<string[]>(separator === '\t' ? line : tight, { delimiter: separator, newline: '\n' }).data[0] ?? [];
}

export const isComment = (line: string) => /^\s*(#|\/|!|%)/.test(line) && !/^\s*#n\/a/i.test(line);

export const namesLatitude = (text: string) => /(?<![a-z])lat(itude)?(?![a-z])/i.test(text.slice(0, 20_000));

const isDated = (cell: string) => /^\s*\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4}/.test(cell);
const isMoment = (cell: string) => /(^|[T ])\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m|z|utc|[+-][\d:]+)?\s*$/i.test(cell);

/** Angles count too. Those that look like a time of day count only as a pair, in a table that has angles. */
export function countNumbers(cells: readonly string[], hasAngles = false): number {
  let [count, bare] = [0, 0];
  for (const cell of cells) {
    if (isNumber(cell)) count++;
    else {
      const form = parseAngle(cell)?.form;
      if (form === 'marked' || (form === 'lettered' && /[.,]/.test(cell))) count++;
      else if (form) bare++;
    }
  }
  // A base station's row is one number and when it was read.
  if (count === 1 && cells.some(isMoment) && cells.some(isDated)) count++;
  return hasAngles && bare >= 2 ? count + bare : count;
}

/** 1.234 and 1,234 could each be a decimal or a thousand, so other cells must settle which mark the file uses. */
export function decimalMark(
  name: string,
  rows: readonly { number: number; cells: string[] }[],
  separator: Separator,
): DecimalMark {
  const votes = { '.': 0, ',': 0 };
  let ambiguous: { number: number; cell: string } | undefined;
  for (const { number, cells } of rows) {
    for (const cell of cells) {
      const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
      if (Number.isNaN(point) !== Number.isNaN(comma)) votes[Number.isNaN(point) ? ',' : '.']++;
      else if (!Number.isNaN(point) && point !== comma && cell.includes(',')) ambiguous ??= { number, cell };
    }
  }
  if (votes['.'] + votes[','] > 0) return votes[','] > votes['.'] ? ',' : '.';
  if (!ambiguous) return '.';
  // Semicolons are what spreadsheets use where the comma is the decimal mark.
  if (separator === ';') return ',';
  throw errorAt(
    name,
    ambiguous.number,
    `${quoted(ambiguous.cell)} could be a decimal or a thousand. Save the file with decimal points and no thousands separators.`,
  );
}

/** Detects the separator, decimal mark and width from a table's first rows. */
export function detectDialect({ name, text }: SourceText): Dialect {
  const lines: { number: number; line: string }[] = [];
  forEachLine(text, (line, number) => {
    if (/\d/.test(line) && !isComment(line)) lines.push({ number, line: line.slice(0, 50_000) });
    return lines.length < SAMPLE_LINES;
  });
  const hasAngles = namesLatitude(text);
  const trials = SEPARATORS.map((separator) => {
    const counts = lines.slice(0, 100).map(({ line }) => countNumbers(splitCells(line, separator), hasAngles));
    const score = counts.filter((count) => count >= 3).length + 0.4 * counts.filter((count) => count === 2).length;
    return { separator, score };
  });
  // Degrees and minutes split at their spaces into many numbers, so a header with commas decides.
  const isCommaTable = trials[3].score > 0 && /^"?lat[^,\n]{0,20},|, ?"?lat(itude)?\b/im.test(text.slice(0, 20_000));
  // Tabs and semicolons are never part of an angle.
  if (isCommaTable || (hasAngles && trials.slice(0, 3).some(({ score }) => score > trials[4].score / 3)))
    trials[4].score = 0;
  const best = Math.max(...trials.map(({ score }) => score));
  if (best === 0)
    throw new InputError(
      `${name}: no rows of numbers were found. A survey needs columns for east, north, elevation and the reading, or for the distance along a line and the reading.`,
    );

  // "1,5 2,5 3,5" splits at commas too, but into cells such as "5 2".
  const spacedDecimals =
    !isCommaTable &&
    lines.slice(0, 100).filter(({ line }) => /\d,\d+ +[+-]?\d+[, ]/.test(line) && !line.includes('"')).length >
      best / 2;
  const { separator } =
    trials.find((trial) => trial.score >= 0.8 * best && !(trial.separator === ',' && spacedDecimals)) ?? trials[4];
  const rows = lines
    .map(({ number, line }) => ({ number, cells: splitCells(line, separator) }))
    .filter(({ cells }) => countNumbers(cells, hasAngles) >= 2);
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  return { separator, mark: decimalMark(name, rows, separator), width: widths[widths.length >> 1], hasAngles };
}

/** Calls `visit` for each record. A quoted cell may run over several lines. */
export function forEachRecord(text: string, separator: Separator, visit: (record: string, line: number) => void): void {
  const opensQuote = new RegExp(`(^|[${separator}])"([^"]|"")*$`);
  let open: { lines: string[]; number: number } | undefined;
  const isOdd = (line: string) => line.includes('"') && line.split('"').length % 2 === 0;
  const giveUp = ({ lines, number }: NonNullable<typeof open>) =>
    lines.forEach((line, i) => visit(line.replaceAll('"', ''), number + i));
  forEachLine(text, (line, number) => {
    if (!open) {
      if (isOdd(line) && line.length < 1e4 && opensQuote.test(line)) open = { lines: [line], number };
      else visit(line, number);
    } else if (open.lines.push(line) > 20 || isOdd(line)) {
      if (isOdd(line)) visit(open.lines.join(' '), open.number);
      else giveUp(open);
      open = undefined;
    }
  });
  if (open) giveUp(open);
}
