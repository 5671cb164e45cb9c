// Drill tables name holes and rocks, and may have one number in a row, so their cells are kept as text.
import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { type SourceText } from '../source';
import { decimalMark, forEachRecord, isComment, SEPARATORS, splitCells, type Separator } from '../text/dialect';
import { forEachLine } from '../text/lines';
import { isNumber, type DecimalMark } from '../text/numbers';
import { countNamed } from './column-names';
import { susceptibilityUnitIn } from './susceptibility-units';

export interface Row {
  /** Its line in the file, or its row in the sheet. */
  readonly number: number;
  readonly cells: string[];
}

export interface TextTable {
  readonly name: string;
  readonly format: string;
  /** With any units. All empty if it has no header. */
  readonly titles: readonly string[];
  readonly rows: readonly Row[];
  readonly mark: DecimalMark;
  /** Facts above the header, such as the easting of a single hole. */
  readonly notes: readonly Row[];
  /** For a log: the level that its depths start from, in metres. */
  readonly datum?: { readonly elevation?: number; readonly aboveGround?: number };
}

export const MAX_ROWS = 2_000_000;
const MAX_CELLS = 20_000_000;
const HEADER_SEARCH = 60;
export function requireTableSize(name: string, rows: number, cells: number): void {
  if (rows > MAX_ROWS || cells > MAX_CELLS) {
    throw new InputError(
      `${name} has more than ${counted(MAX_ROWS, 'row')} or ${counted(MAX_CELLS, 'cell')}, which is the limit for a drill table. Keep only the holes and columns that are needed.`,
    );
  }
}

const unmarked = (cells: readonly string[]) => cells.with(0, cells[0].replace(/^[#/!%]+\s*/, ''));
const isUnit = (cell: string) =>
  /^[([]?(|-|m|ft|feet|met(re|er)s|deg\w*|°|[gk]g?\/c?[mc][3³]?|t\/m[3³]|%|ppm)[)\]]?$/i.test(cell) ||
  susceptibilityUnitIn(cell) !== undefined;

/** Finds the header, which is the row that names most columns, and any row of units under it. */
export function tableOfRows(name: string, format: string, all: readonly Row[], separator: Separator): TextTable {
  const filled = all.filter(({ cells }) => cells.some(Boolean));
  const scores = filled
    .slice(0, HEADER_SEARCH)
    .map(({ cells }) => (cells.some(isNumber) ? 0 : countNamed(unmarked(cells))));
  const firstData = filled.findIndex(({ cells }) => cells.filter(isNumber).length >= 2 && !isComment(cells[0]));
  const best = Math.max(0, ...scores);
  // A header with no name that is known is still a header, for the user to choose from.
  const isWordy = (row?: Row) => row && row.cells.filter(Boolean).length > 1 && !row.cells.some(isNumber);
  const at = best >= 2 ? scores.indexOf(best) : isWordy(filled[firstData - 1]) ? firstData - 1 : -1;

  const header = at < 0 ? [] : unmarked(filled[at].cells);
  const units = at >= 0 && filled[at + 1]?.cells.every(isUnit) ? filled[at + 1].cells : undefined;
  const start = at < 0 ? Math.max(0, firstData) : at + (units ? 2 : 1);
  // "#7" may be a hole, so a row is a comment only if it holds no number.
  const isRemark = (cells: string[]) => isComment(cells[0]) && !cells.slice(1).some(isNumber);
  const rows = filled
    .slice(start)
    .filter(({ cells }) => !isRemark(cells) && (at < 0 || String(cells) !== String(filled[at].cells)));
  if (rows.length === 0) throw new InputError(`${name} has no rows under its header.`);
  const width = at < 0 ? rows[0].cells.length : header.length;
  const titles = Array.from({ length: width }, (_, i) =>
    units?.[i] ? `${header[i]} (${units[i].replace(/^[([]|[)\]]$/g, '')})` : (header[i] ?? ''),
  );
  return {
    name,
    format,
    titles,
    rows,
    mark: decimalMark(name, rows.slice(0, 2000), separator),
    notes: filled.slice(0, at < 0 ? start : at),
  };
}

/** The first separator that splits most of the first lines, outside their quotes. */
function separatorOf(text: string): Separator {
  const lines: string[] = [];
  forEachLine(text, (line) => (/\w/.test(line) && !isComment(line) ? lines.push(line.slice(0, 5000)) < 200 : true));
  const splits = (separator: Separator) =>
    lines.filter((line) => splitCells(line.replace(/"[^"]*"/g, 'text'), separator).length > 1).length;
  // With decimal commas between spaces, the header has no comma.
  const isSpaced =
    lines.some((line) => !line.includes(',') && countNamed(splitCells(line, ' ')) >= 3) &&
    lines.some((line) => /\d,\d+ +[-\d]/.test(line));
  return (
    SEPARATORS.find((separator) => splits(separator) > lines.length / 2 && !(separator === ',' && isSpaced)) ?? ' '
  );
}

export function readTextTable({ name, text }: SourceText): TextTable {
  const separator = separatorOf(text);
  const rows: Row[] = [];
  let count = 0;
  const add = (line: string, number: number) => {
    const joined = separator === ' ' ? line.replace(/^\s*[#/!%]+\s+/, '#').replace(/(\S) ([([])/g, '$1$2') : line;
    const cells = splitCells(joined, separator).map((cell) => cell.trim());
    requireTableSize(name, rows.push({ number, cells }), (count += cells.length));
  };
  forEachRecord(text, separator, add);
  return tableOfRows(name, separator === ' ' ? 'spaced' : 'delimited', rows, separator);
}
