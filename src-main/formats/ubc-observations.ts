import type { Points } from '../../native-workers/geometry/points';
import { InputError } from '../../native-workers/input-error';
import { LIMITS } from './limits';
import { firstUbcLines, forEachLine, ubcWords, type WordLine } from './lines';
import { parseNumber } from './numbers';
import { faultAt, plural, type SourceText } from './source';
import { TableBuilder, type Table } from './table';

const isCount = (line?: WordLine) => line?.words.length === 1 && /^\d+$/.test(line.words[0]);
const hasNumbers = (line: WordLine | undefined, least: number) =>
  line !== undefined &&
  line.words.length >= least &&
  line.words.slice(0, 2).every((word) => !Number.isNaN(parseNumber(word)));

/** The line that counts the rows, and the names of the columns after the position. */
function headerOf(text: string): { countLine: WordLine; readings: string[]; format: string } | undefined {
  const lines = firstUbcLines(text, 4);
  const components = /^datacomp\s*=(.*)/i.exec(lines[0]?.words.join('') ?? '')?.[1].split(',');
  if (components && isCount(lines[1])) {
    return { countLine: lines[1], readings: components.map((name) => `g${name}`), format: 'ubc-gradient' };
  }
  if (isCount(lines[0]) && hasNumbers(lines[1], 3))
    return { countLine: lines[0], readings: ['gz', 'sd'], format: 'ubc-gravity' };
  if (
    lines[0]?.words.length === 3 &&
    hasNumbers(lines[0], 3) &&
    hasNumbers(lines[1], 2) &&
    isCount(lines[2]) &&
    hasNumbers(lines[3], 3)
  ) {
    // A flag of 0 gives each row its own measuring direction.
    const angles = lines[1].words[2] === '0' ? ['inclination', 'declination'] : [];
    return { countLine: lines[2], readings: [...angles, 'tmi', 'sd'], format: 'ubc-magnetic' };
  }
  return undefined;
}

export const isUbcObservations = (text: string) => headerOf(text) !== undefined;

/** A count, then rows of east, north, elevation and as many of the readings as the file has. Topography is the same. */
export function readUbcObservations({ name, text }: SourceText): Table {
  const { countLine, readings, format } = headerOf(text)!;
  const declared = Number(countLine.words[0]);
  if (declared > LIMITS.rows)
    throw new InputError(`${name} declares more than ${plural(LIMITS.rows, 'row')}, which is the limit.`);
  let builder: TableBuilder | undefined;
  let width = 0;
  forEachLine(text, (line, number) => {
    if (number <= countLine.number) return;
    const words = ubcWords(line);
    if (words.length === 0) return line.trim() === '' ? builder?.addBlank(number) : undefined;
    width ||= words.length;
    if (words.length !== width)
      throw faultAt(name, number, `this row has ${plural(words.length, 'value')}, and the first has ${width}.`);
    builder ??= new TableBuilder(words.slice(0, LIMITS.columns).map((_, i) => ['x', 'y', 'z', ...readings][i] ?? ''));
    builder.addRow(number, words);
  });
  if (builder?.rowCount !== declared) {
    throw faultAt(
      name,
      countLine.number,
      `it declares ${plural(declared, 'row')}, but ${(builder?.rowCount ?? 0).toLocaleString('en')} follow. The file may be cut short; if not, correct the count.`,
    );
  }
  return builder.finish(name, width === 3 ? 'ubc-points' : format);
}

/** Gravity in mGal, positive over excess mass. */
export function writeUbcObservations({ x, y, z }: Points, values: Float64Array, deviations: Float64Array): string {
  const rows = Array.from(values, (value, row) => `${x[row]} ${y[row]} ${z[row]} ${value} ${deviations[row]}\n`);
  return `${values.length}\n${rows.join('')}`;
}
