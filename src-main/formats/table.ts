import type { Labels } from '../../native-workers/processing/survey-data';
import { isBlankWord, parseNumber, type DecimalMark } from './numbers';

/** A column of numbers. A cell that holds none is NaN, and the first that holds other text is remembered. */
export interface Column {
  /** As the file has it, with any unit. Empty if the file has no header. */
  readonly name: string;
  readonly values: Float64Array;
  /** Each cell's text, for columns that name lines or stations. */
  readonly labels?: Labels;
  readonly firstText?: { readonly line: number; readonly text: string };
}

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
  /** Roles that the format itself fixes, as places in `columns`. Null says that it has no such column. */
  readonly roles?: Readonly<Partial<Record<'x' | 'y' | 'z' | 'value' | 'sd' | 'line' | 'station', number | null>>>;
  /** The coordinate system that the file states, as "EPSG:28350" or a name. */
  readonly crs?: string;
  /** For a gravity meter's dump: each row's time in milliseconds since 1970 UTC, and any tide correction in mGal that its value already has. */
  readonly meter?: { readonly time: Float64Array; readonly tide?: Float64Array };
}

const SAMPLE_ROWS = 8;

export class TableBuilder {
  rowCount = 0;
  private values: Float64Array[];
  private lines = new Int32Array(256);
  private readonly firstText: Column['firstText'][] = [];
  private readonly sample: string[][] = [];
  private readonly blankLines: number[] = [];
  private pendingBlanks: number[] = [];

  constructor(
    private readonly names: readonly string[],
    private readonly mark: DecimalMark = '.',
  ) {
    this.values = names.map(() => new Float64Array(this.lines.length));
  }

  /** Blank lines count as skipped rows only between readings. */
  addBlank(line: number): void {
    if (this.rowCount > 0 && this.pendingBlanks.length < 1e6) this.pendingBlanks.push(line);
  }

  addRow(line: number, cells: readonly string[]): void {
    if (this.rowCount === this.lines.length) this.grow();
    while (this.pendingBlanks.length > 0) this.blankLines.push(this.pendingBlanks.pop()!);
    for (let column = 0; column < this.values.length; column++) {
      const text = cells[column] ?? '';
      const value = (this.values[column][this.rowCount] = parseNumber(text, this.mark));
      if (Number.isNaN(value) && !this.firstText[column] && !isBlankWord(text)) this.firstText[column] = { line, text };
    }
    if (this.rowCount < SAMPLE_ROWS) this.sample.push(this.names.map((_, column) => cells[column]?.trim() ?? ''));
    this.lines[this.rowCount++] = line;
  }

  finish(name: string, format: string, warnings: readonly string[] = []): Table {
    const columns = this.names.map((title, i) => ({
      name: title,
      values: this.values[i].subarray(0, this.rowCount),
      firstText: this.firstText[i],
    }));
    const blankLines = this.blankLines.sort((a, b) => a - b);
    return {
      name,
      format,
      columns,
      lines: this.lines.subarray(0, this.rowCount),
      sample: this.sample,
      blankLines,
      warnings,
    };
  }

  private grow(): void {
    const doubled = <T extends Float64Array | Int32Array>(old: T, larger: T) => (larger.set(old), larger);
    this.lines = doubled(this.lines, new Int32Array(2 * this.rowCount));
    this.values = this.values.map((old) => doubled(old, new Float64Array(2 * this.rowCount)));
  }
}
