// What the tables of wells, contrasts and traces share. They are read as drill tables are, with their cells as text.
import { InputError } from '#engine/base/input-error';
import { counted, listed } from '#engine/base/wording';
import { holeColumnRank } from '../holes/column-names';
import { columnIndexOf } from '../holes/table-reading';
import type { Row, TextTable } from '../holes/text-table';
import { errorAt, quoted } from '../source';
import { isComment } from '../text/dialect';
import { isBlankWord, isDummy, isNumber, parseNumber } from '../text/numbers';

type Wanted = string | number | null | undefined;

/** Counted from 0, of a column that is asked for by its name or its number from 1. */
export function chosenColumn(table: TextTable, wanted: Wanted): number | undefined {
  if (wanted === null || wanted === undefined) return undefined;
  const index = columnIndexOf(table, /^\d+$/.test(String(wanted)) ? Number(wanted) : wanted);
  if (index >= 0) return index;
  throw new InputError(`${table.name} has no column ${quoted(String(wanted))}. It has ${listed(table.titles, 30)}.`);
}

/** The first of least rank among those that are not taken. False and Infinity do not fit at all. */
export function bestColumn(
  { titles }: TextTable,
  taken: readonly (number | undefined)[],
  rankOf: (title: string, index: number) => number | false,
): number | undefined {
  const ranks = titles.map((title, index) => (taken.includes(index) ? false : rankOf(title, index)));
  const least = ranks.reduce<number>((best, rank) => (rank === false ? best : Math.min(best, rank)), Infinity);
  return least < Infinity ? ranks.indexOf(least) : undefined;
}

export function planColumns(table: TextTable, chosen: { x?: Wanted; y?: Wanted } = {}): { x: number; y: number } {
  const [x, y] = (['x', 'y'] as const).map(
    (axis) => chosenColumn(table, chosen[axis]) ?? bestColumn(table, [], (title) => holeColumnRank(axis, title)),
  );
  if (x !== undefined && y !== undefined && x !== y) return { x, y };
  const found = table.titles.some(Boolean) ? `among ${listed(table.titles, 30)}` : 'as it has no header';
  throw new InputError(`${table.name}: no columns of eastings and northings were found, ${found}. Name them x and y.`);
}

/** Without any row of totals. A row with cells to spare or too few would put values under the wrong titles. */
export function dataRows({ name, rows, titles, format, notes }: TextTable): Row[] {
  // With no header that it knows, the reader starts at the first whole row.
  const broken = notes.find(
    ({ cells }) => cells.length === titles.length && cells.some(isNumber) && !isComment(cells[0]),
  );
  if (broken && !titles.some(Boolean)) throw errorAt(name, broken.number, 'a number is missing from this row.');
  for (const { cells, number } of rows) {
    const isShort = format === 'spaced' && cells.length < titles.length && cells.some((cell) => /\d/.test(cell));
    if (isShort || cells.slice(titles.length).some(Boolean))
      throw errorAt(name, number, `this row has ${counted(cells.length, 'cell')} under ${titles.length} titles.`);
  }
  return rows.filter(({ cells }) => !/^(totals?|sums?|means?|averages?):?$/i.test(cells[0]));
}

/** NaN for a blank or a dummy. Other text is refused, since one well or row more or less changes the answer. */
export function numberIn(table: TextTable, { cells, number }: Row, index = -1, prefix = /^$/): number {
  const text = cells[index] ?? '';
  const value = parseNumber(text.replace(prefix, '').replace(/°$/, ''), table.mark);
  if (Number.isNaN(value) && !isBlankWord(text))
    throw errorAt(
      table.name,
      number,
      `${quoted(text)} in ${table.titles[index] || `column ${index + 1}`} is not a number.`,
    );
  return isDummy(value) ? NaN : value;
}

/** Positive down. A column may be negative throughout, but not in part. */
export function asDepths(table: TextTable, rows: readonly Row[], values: number[], title: string, warnings: string[]) {
  const negative = values.findIndex((value) => value < 0);
  if (negative < 0) return values;
  if (values.some((value) => value > 0))
    throw errorAt(
      table.name,
      rows[negative].number,
      `this ${title || 'depth'} is negative, and others are positive. Depths are measured down. If these are elevations, name the column elevation.`,
    );
  warnings.push(`${table.name}: its depths are negative. Took them as depths below the top, and not as elevations.`);
  return values.map(Math.abs);
}
