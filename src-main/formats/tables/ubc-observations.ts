import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { angleBetween } from '#engine/forward/fields/magnetic';
import type { Format } from '../format';
import { LIMITS } from '../limits';
import { errorAt, type SourceText } from '../source';
import { firstUbcLines, forEachLine, ubcWords, type WordLine } from '../text/lines';
import { parseNumber } from '../text/numbers';
import { TableBuilder, type Table } from './table';
import { withTomofastQuestions } from './tomofast';

const isCount = (line?: WordLine) => line?.words.length === 1 && /^\d+$/.test(line.words[0]);
const hasNumbers = (line: WordLine | undefined, least: number) =>
  line !== undefined &&
  line.words.length >= least &&
  line.words.slice(0, 2).every((word) => !Number.isNaN(parseNumber(word)));

interface Header extends Pick<Table, 'axes' | 'field'> {
  readonly countLine: WordLine;
  /** The names of the columns after the position. */
  readonly readings: readonly string[];
  readonly format: string;
  /** The inclination and declination along which a magnetic file's readings are taken. */
  readonly along?: readonly number[];
}

function headerOf(text: string): Header | undefined {
  const lines = firstUbcLines(text, 4);
  const listed = /^datacomp\s*=(.*)/i.exec(lines[0]?.words.join(' ') ?? '')?.[1];
  if (listed && isCount(lines[1])) {
    const components = listed.toLowerCase().match(/\w+/g) ?? [];
    const names = components.map((name) => `g${name}`);
    // The VK1 instrument's components come after its heading. All the errors come after all the readings.
    const heading = components.some((name) => name.startsWith('k')) ? ['heading'] : [];
    const readings = [...heading, ...names, ...names.map((name) => `${name}_sd`)];
    return { countLine: lines[1], readings, format: 'ubc-gradient', axes: 'NED' };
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
    const [[inclination, declination, intensity], second] = lines
      .slice(0, 2)
      .map(({ words }) => words.map((word) => parseNumber(word)));
    // A flag of 0 gives each row its own measuring direction.
    const angles = second[2] === 0 ? ['inclination', 'declination'] : [];
    return {
      countLine: lines[2],
      readings: [...angles, 'tmi', 'sd'],
      format: 'ubc-magnetic',
      field: { intensity, inclination, declination },
      along: angles.length > 0 ? undefined : second,
    };
  }
  return undefined;
}

/** In degrees: a direction that is the field's, rounded. */
const SAME_DIRECTION = 1;

function refusalOf({ name, columns, lines }: Table, { field, along, readings }: Header): string | undefined {
  if (readings[0] === 'heading')
    return `${name}, line 1: ka and kc are measured along the aircraft's heading, and Plumbline reads components along fixed axes.`;
  if (!field || columns.length < 4) return undefined;
  const isOff = (inclination: number, declination: number) =>
    angleBetween(field, { inclination, declination }) > SAME_DIRECTION;
  const row = along ? -1 : columns[3].values.findIndex((dip, i) => isOff(dip, columns[4]?.values[i]));
  if (along ? !isOff(along[0], along[1]) : row < 0) return undefined;
  return `${name}, line ${along ? 2 : lines[row]}: the readings are taken along another direction than the inducing field's, and Plumbline inverts the total field only.`;
}

/** A count, then rows of east, north, elevation and as many of the readings as the file has. Topography is the same. */
function readUbcObservations({ name, text }: SourceText): Table {
  const header = headerOf(text)!;
  const { countLine, readings, format, axes, field } = header;
  const declared = Number(countLine.words[0]);
  if (declared > LIMITS.rows)
    throw new InputError(`${name} declares more than ${counted(LIMITS.rows, 'row')}, which is the limit.`);
  let builder: TableBuilder | undefined;
  let width = 0;
  forEachLine(text, (line, number) => {
    if (number <= countLine.number) return;
    const words = ubcWords(line);
    if (words.length === 0) return line.trim() === '' ? builder?.addBlank(number) : undefined;
    width ||= words.length;
    if (words.length !== width)
      throw errorAt(name, number, `this row has ${counted(words.length, 'value')}, and the first has ${width}.`);
    builder ??= new TableBuilder(words.slice(0, LIMITS.columns).map((_, i) => ['x', 'y', 'z', ...readings][i] ?? ''));
    builder.addRow(number, words);
  });
  if (builder?.rowCount !== declared) {
    throw errorAt(
      name,
      countLine.number,
      `it declares ${counted(declared, 'row')}, but ${(builder?.rowCount ?? 0).toLocaleString('en')} follow. The file may be cut short; if not, correct the count.`,
    );
  }
  const components = readings.length / 2;
  if (axes && readings[0] !== 'heading' && ![0, components, 2 * components].includes(width - 3)) {
    throw errorAt(
      name,
      1,
      `it lists ${counted(components, 'component')}, but each row has ${counted(width - 3, 'value')} after its position.`,
    );
  }
  const table = builder.finish(name, width === 3 ? 'ubc-points' : format);
  return { ...table, axes, field, refusal: refusalOf(table, header) };
}

export const UBC_OBSERVATIONS: Format<'table'> = {
  holds: 'table',
  recognize: ({ text }) => headerOf(text) !== undefined,
  read: (file) => withTomofastQuestions(readUbcObservations(file)),
};
