import type { Labels } from '#engine/survey/survey-data';
import { roleOfName } from '../columns/roles';
import { parseAngle, type Axis } from '../text/angles';
import { isBlankWord, parseNumber, type DecimalMark } from '../text/numbers';
import { termsOf, wordsOf } from '../text/words';

const LABEL_NAME =
  /\b((fl|flt|flight)?line|station|stat|stn|sta|site|point|profile)(no|num|id|name)?\b|\b(id|name|pt)\b/;
/** Columns that qualify others. */
const QUALIFIER_NAME = /\b(units?|uom|zone|datum)\b/;
const HEMISPHERE = /^([nsewo]|north|south|east|west)$/;

/** The letter O is west in French, Spanish, Portuguese and Italian, and east in German and Dutch. The names tell which. */
export function meaningOfO(names: readonly string[]): 'E' | 'W' | undefined {
  if (names.some((name) => /l(ä|ae)nge|breite|h(ö|oe)he|punkt|lengte|hoogte/i.test(name))) return 'E';
  return names.some((name) => /longitud|esta[cç]|cota|quota|anomal[ií]/i.test(name)) ? 'W' : undefined;
}

export function axisOfName(name: string): Axis | undefined {
  const words = termsOf(name);
  if (/\blat(itude?)?\b/.test(words)) return 'latitude';
  return /\b(lon|long|lng|longitude?)\b/.test(words) ? 'longitude' : undefined;
}

export function doubled(old: Float64Array): Float64Array {
  const larger = new Float64Array(2 * old.length);
  larger.set(old);
  return larger;
}

class LabelBuilder {
  private readonly labelIndices = new Map<string, number>();
  private indices: Float64Array = new Float64Array(64);
  private previous: string | undefined;

  set(row: number, text: string): void {
    if (row === this.indices.length) this.indices = doubled(this.indices);
    // A line's rows come together, so most need no look-up.
    if (text === this.previous) {
      this.indices[row] = this.indices[row - 1];
      return;
    }
    this.previous = text;
    const label = text.trim();
    if (!this.labelIndices.has(label)) this.labelIndices.set(label, this.labelIndices.size);
    this.indices[row] = this.labelIndices.get(label)!;
  }

  finish(rowCount: number): Labels {
    return { names: [...this.labelIndices.keys()], indices: this.indices.subarray(0, rowCount) };
  }
}

/** Turns one column's cells into numbers, and into labels if its name says that they are identifiers. */
export class ColumnBuilder {
  private values: Float64Array = new Float64Array(64);
  private firstText: Column['firstText'];
  private labels?: LabelBuilder;
  private readonly namedAxis?: Axis;
  private letteredAxis?: Axis;
  private readonly isPosition: boolean;
  private readonly takesAngles: boolean;

  constructor(
    private readonly name: string,
    private readonly mark: DecimalMark,
    private readonly letterO = 'O',
  ) {
    const role: string = roleOfName(name) ?? '';
    this.namedAxis = axisOfName(name);
    this.isPosition = this.namedAxis !== undefined || role === 'x' || role === 'y';
    const isMeasure = ['z', 'value', 'sd'].includes(role);
    const isLabel = !this.isPosition && !isMeasure && LABEL_NAME.test(wordsOf(name));
    if (isLabel || (!isMeasure && QUALIFIER_NAME.test(termsOf(name)))) this.labels = new LabelBuilder();
    this.takesAngles = this.isPosition || (!isMeasure && !this.labels);
  }

  set(row: number, line: number, text: string): void {
    if (row === this.values.length) this.values = doubled(this.values);
    if (row === 0 && HEMISPHERE.test(termsOf(text))) this.labels ??= new LabelBuilder();
    let value = parseNumber(text, this.mark);
    if (Number.isNaN(value) && this.takesAngles) value = this.degreesIn(text);
    if (Number.isNaN(value) && !this.firstText && !isBlankWord(text)) this.firstText = { line, text };
    this.values[row] = value;
    this.labels?.set(row, text);
  }

  finish(rowCount: number): Column {
    return {
      // Without a header, latitude before longitude would otherwise be taken as east before north.
      name: this.name || (this.firstText ? '' : (this.letteredAxis ?? '')),
      values: this.values.subarray(0, rowCount),
      labels: this.labels?.finish(rowCount),
      firstText: this.firstText,
    };
  }

  private degreesIn(text: string): number {
    const angle = parseAngle(this.namedAxis ? text.replace('O', this.letterO) : text);
    if (!angle || (angle.form === 'bare' && !this.namedAxis)) return NaN;
    if (angle.form === 'lettered' && !this.isPosition && (this.name !== '' || !/[.,]/.test(text))) return NaN;
    if (angle.axis && angle.axis !== (this.namedAxis ?? (this.letteredAxis ??= angle.axis))) return NaN;
    return angle.degrees;
  }
}

/** A column of numbers. A cell that holds none is NaN, and the first that holds other text is remembered. */
export interface Column {
  /** As the file has it, with any unit. Empty if the file has no header. */
  readonly name: string;
  readonly values: Float64Array;
  /** Each cell's text, for columns that name lines or stations. */
  readonly labels?: Labels;
  readonly firstText?: { readonly line: number; readonly text: string };
  /** It holds another column's unit, hemisphere, minutes or seconds, which have been applied. */
  readonly isQualifier?: boolean;
}
