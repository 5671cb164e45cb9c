import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import type { Axes, ColumnRole, Question } from '#main/contract/imports';
import type { InducingField } from '#main/contract/quantities';
import { LIMITS } from '../limits';
import { quoted, type SourceText } from '../source';
import type { DecimalMark } from '../text/numbers';
import { TimeCollector } from '../text/times';
import { wordsOf } from '../text/words';
import { ColumnBuilder, meaningOfO, type Column } from './column-builder';

export interface Table {
  readonly name: string;
  readonly format: string;
  readonly columns: readonly Column[];
  /** The line of the file that each row is on. */
  readonly lines: Int32Array;
  /** The first rows, as text. */
  readonly sample: readonly (readonly string[])[];
  readonly blankLines: readonly number[];
  readonly warnings: readonly string[];
  /** The lines above the names of its columns, which may state units, a datum or a date. */
  readonly title?: string;
  /** The .prj file beside it. */
  readonly prj?: SourceText;
  /** Roles that the format itself fixes, as indices of `columns`. Null says that it has no such column. */
  readonly roles?: Readonly<Partial<Record<ColumnRole, number | null>>>;
  /** Its x is a distance along a line, and it has no y. */
  readonly isAlongLine?: boolean;
  /** The coordinate system that the file states, as "EPSG:28350" or a name. */
  readonly crs?: string;
  /** The axes of its components, if its format fixes them. */
  readonly axes?: Axes;
  /** The inducing field that it states, with the declination from its own north. */
  readonly field?: InducingField;
  /** What is ambiguous in it. Each is asked unless the user's choices answer it. */
  readonly questions?: readonly Question[];
  /** Why its readings cannot be used, though its positions can. */
  readonly refusal?: string;
  /** For a gravity meter's dump: each row's time in milliseconds since 1970 UTC, and any tide correction in mGal that its value already has. */
  readonly meter?: {
    readonly time: Float64Array;
    readonly tide?: Float64Array;
    /** The position for which it computed the tide, in degrees. */
    readonly latitude?: Float64Array;
    readonly longitude?: Float64Array;
  };
}

/** Whether its author chose its columns and units, which other formats fix. */
export const isFreeForm = ({ format }: Table) => ['delimited', 'xlsx', 'geosoft-xyz', 'aseg-gdf2'].includes(format);

export const withWarnings = (table: Table, ...warnings: (string | false | undefined)[]): Table => ({
  ...table,
  warnings: [...table.warnings, ...warnings.filter((warning) => typeof warning === 'string')],
});

/** With computed columns after its own, and their first values in its sample. */
export const withColumns = (table: Table, added: readonly Column[], textOf: (value: number) => string = String) => ({
  ...table,
  columns: [...table.columns, ...added],
  sample: table.sample.map((cells, row) => [...cells, ...added.map(({ values }) => textOf(values[row]))]),
});

/** The warning, if any, about lines of text among a table's rows. */
export function textWarnings(name: string, notes: readonly { line: number; text: string }[], what = 'text'): string[] {
  if (notes.length === 0) return [];
  const [{ line, text }] = notes;
  return [`${name}: left out ${counted(notes.length, 'line')} of ${what}, from line ${line}: ${quoted(text)}.`];
}

export const titleOf = ({ columns }: Table, index: number) => columns[index].name || `column ${index + 1}`;

export const listTitles = (table: Table) =>
  table.columns
    .slice(0, 30)
    .map((_, index) => titleOf(table, index))
    .join(', ');

/** Counted from 0, of a column that is asked for by its name or its number from 1. */
export function columnIndexOf(table: Table, wanted: string | number): number {
  const same = (a: string, b: string) => a.trim().toLowerCase() === b.trim().toLowerCase();
  const text = String(wanted);
  let index = typeof wanted === 'number' ? -1 : table.columns.findIndex(({ name }) => same(name, text));
  if (index < 0 && /^\d+$/.test(text) && Number(text) <= table.columns.length) index = Number(text) - 1;
  if (index < 0) index = table.columns.findIndex(({ name }) => name !== '' && wordsOf(name) === wordsOf(text));
  if (index < 0)
    throw new InputError(`${table.name} has no column ${quoted(text)}. Its columns are ${listTitles(table)}.`);
  return index;
}

/** A column's name, or its number from 1 if it has none of its own. */
export function keyOf(table: Table, index: number): string | number {
  const name = table.columns.at(index)?.name ?? '';
  return name !== '' && columnIndexOf(table, name) === index ? name : index + 1;
}

const SAMPLE_ROWS = 8;

export class TableBuilder {
  rowCount = 0;
  private readonly columns: ColumnBuilder[];
  private readonly times?: TimeCollector;
  private readonly rowLimit: number;
  private lines = new Int32Array(256);
  private readonly sample: string[][] = [];
  private readonly blankLines: number[] = [];
  private pendingBlanks: number[] = [];

  constructor(
    names: readonly string[],
    mark: DecimalMark = '.',
    private readonly fileName = 'The file',
    findsTimes = true,
  ) {
    if (names.length > LIMITS.columns)
      throw new InputError(`${fileName} has more than ${LIMITS.columns} columns, which is the limit.`);
    const letterO = meaningOfO(names);
    this.columns = names.map((name) => new ColumnBuilder(name, mark, letterO));
    this.times = findsTimes ? TimeCollector.forColumns(names) : undefined;
    this.rowLimit = Math.min(LIMITS.rows, Math.floor(LIMITS.tableCells / names.length));
  }

  /** Blank lines count as skipped rows only between readings. */
  addBlank(line: number): void {
    if (this.rowCount > 0 && this.pendingBlanks.length < 1e6) this.pendingBlanks.push(line);
  }

  addRow(line: number, cells: readonly string[]): void {
    const { columns, rowCount } = this;
    if (rowCount === this.rowLimit) {
      const limit = `${counted(rowCount, 'row')}, which is the limit for ${counted(columns.length, 'column')}`;
      throw new InputError(`${this.fileName} has more than ${limit}.`);
    }
    if (rowCount === this.lines.length) {
      const larger = new Int32Array(2 * rowCount);
      larger.set(this.lines);
      this.lines = larger;
    }
    while (this.pendingBlanks.length > 0) this.blankLines.push(this.pendingBlanks.pop()!);
    for (let index = 0; index < columns.length; index++) columns[index].set(rowCount, line, cells[index] ?? '');
    this.times?.add(line, cells);
    if (rowCount < SAMPLE_ROWS) this.sample.push(columns.map((_, index) => cells[index]?.trim() ?? ''));
    this.lines[this.rowCount++] = line;
  }

  finish(name: string, format: string, warnings: readonly string[] = []): Table {
    const { time, warning } = this.times?.finish(name) ?? {};
    return {
      name,
      format,
      columns: this.columns.map((column) => column.finish(this.rowCount)),
      lines: this.lines.subarray(0, this.rowCount),
      sample: this.sample,
      blankLines: this.blankLines.sort((a, b) => a - b),
      warnings: warning ? [...warnings, warning] : warnings,
      meter: time && { time },
    };
  }
}
