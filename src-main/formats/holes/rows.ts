import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { counted } from '#engine/base/wording';
import { HOLE_COLUMN_LABELS, type HoleColumn, type RowIssue } from '#main/contract/holes';
import { errorAt, quoted } from '../source';
import { isBlankWord, isDummy, parseNumber } from '../text/numbers';
import type { DrillTable } from './table-reading';
import type { Row, TextTable } from './text-table';

/** Problems in single rows, which are listed and do not stop an import. */
export class Issues {
  readonly all: RowIssue[] = [];

  add({ table, line }: Pick<RowIssue, 'table' | 'line'>, text: string, kind: RowIssue['kind'] = 'other fault'): void {
    this.all.push({ table, line, kind, text });
  }

  /** One for each kind of problem in each table. */
  get warnings(): string[] {
    const { all } = this;
    return groupsBy(all.length, (i) => `${all[i].kind} ${all[i].table}`).map((group) => {
      const [{ table, line, text }, ...others] = group.map((i) => all[i]);
      const lines = others.slice(0, 8).map((other) => other.line);
      const more = `${counted(others.length, 'more row')} with a problem of this kind: ${lines.join(', ')}${others.length > 8 ? ', …' : '.'}`;
      return `${table}, line ${line}: ${text}${others.length > 0 ? ` ${more}` : ''}`;
    });
  }
}

export interface Cells {
  readonly table: string;
  readonly line: number;
  text(column: HoleColumn): string;
  /** NaN for a blank. Other text is NaN too, and is listed. */
  number(column: HoleColumn): number;
  report(text: string, kind?: RowIssue['kind']): void;
}

export function requireColumns({ name, role, columns, titles }: DrillTable, wanted: readonly HoleColumn[]): void {
  const missing = wanted.find((column) => !columns[column]);
  if (missing) {
    throw new InputError(
      `${name}: no column of ${HOLE_COLUMN_LABELS[missing].toLowerCase()} was found for its ${role}, among ${titles.slice(0, 30).join(', ')}. Name it ${missing}, or choose it.`,
    );
  }
  const used = Object.values(columns);
  const twice = used.find((index, i) => used.indexOf(index) < i);
  if (twice) throw new InputError(`${name}: ${titles[twice - 1]} is chosen for two roles.`);
}

export const isRowOfTotals = ([first]: readonly string[]) => /^(totals?|sums?|means?|averages?):?$/i.test(first);

export function requireWholeRow(table: TextTable, { number: line, cells }: Row): void {
  const { titles } = table;
  // Either would put values under the wrong titles.
  const isShort = table.format === 'spaced' && cells.length < titles.length && cells.some((cell) => /\d/.test(cell));
  if (isShort || cells.slice(titles.length).some(Boolean)) {
    const cause = `this row has ${counted(cells.length, 'cell')} under ${titles.length} titles.`;
    throw errorAt(table.name, line, `${cause} Check for a missing value or a stray separator.`);
  }
}

export function forEachRow(
  { table, columns, titles }: DrillTable,
  issues: Issues,
  visit: (cells: Cells) => void,
): void {
  for (const { number: line, cells } of table.rows) {
    requireWholeRow(table, { number: line, cells });
    if (isRowOfTotals(cells)) {
      issues.add({ table: table.name, line }, 'it is a row of totals, and is left out.');
      continue;
    }
    const row: Cells = {
      table: table.name,
      line,
      text: (column) => cells[(columns[column] ?? 0) - 1] ?? '',
      report: (text, kind) => issues.add(row, text, kind),
      number(column) {
        const text = row.text(column);
        const value = parseNumber(text.replace(/°$/, ''), table.mark);
        if (Number.isNaN(value) && !isBlankWord(text))
          row.report(`${quoted(text)} in ${titles[columns[column]! - 1]} is not a number, and is left out.`);
        return isDummy(value) ? NaN : value;
      },
    };
    visit(row);
  }
}
