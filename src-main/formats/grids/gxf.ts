import type { Format } from '../format';
import { errorAt, quoted, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseEitherMark } from '../text/numbers';
import { metresIn, type Coordinates } from './crs';
import { errorIn, requireNodes } from './faults';
import type { GridFile } from './grid-file';
import { endsEarly, lineAt, readTextValues, runsOver } from './text';
import { channelOf, fromSouthWest, unpackValues, type StorageOrder } from './values';

/** The corners go clockwise from the south-west. A positive sense is right-handed. */
const SENSES = new Map<number, StorageOrder>([
  [1, {}],
  [-1, { byColumns: true }],
  [2, { fromNorth: true, byColumns: true }],
  [-2, { fromNorth: true }],
  [3, { fromNorth: true, fromEast: true }],
  [-3, { fromNorth: true, fromEast: true, byColumns: true }],
  [4, { fromEast: true, byColumns: true }],
  [-4, { fromEast: true }],
]);

/** Writers shorten keywords, and four letters tell apart all but those that start with MAP_. */
const keyOf = (keyword: string) => keyword.toUpperCase().slice(0, /^map_/i.test(keyword) ? 8 : 4);

function readHeader({ name, text }: SourceText) {
  const grid = /^[ \t]*#GRID[ \t]*$/im.exec(text);
  if (!grid) throw errorIn(name, 'header', 'the file ends before #GRID, which starts the values.');
  const entries = new Map<string, { line: number; lines: string[] }>();
  let lines: string[] = [];
  forEachLine(text.slice(0, grid.index), (raw, line) => {
    const [, keyword, rest] = /^(?:#(\S*))?(.*)$/s.exec(raw.trim()) ?? [];
    if (keyword !== undefined) entries.set(keyOf(keyword), { line, lines: (lines = []) });
    if (rest.trim()) lines.push(rest.trim());
  });
  const linesOf = (keyword: string) => entries.get(keyOf(keyword))?.lines ?? [];
  const fields = (keyword: string) =>
    (linesOf(keyword)[0]?.match(/"[^"]*"|[^\s,]+/g) ?? []).map((field) => field.replaceAll('"', ''));
  const firstWord = (keyword: string) => linesOf(keyword)[0]?.replaceAll('"', '').trim().split(/\s/)[0];
  const fault = (keyword: string, cause: string) =>
    errorAt(name, (entries.get(keyOf(keyword))?.line ?? 0) + 1, `#${keyword} ${cause}`);
  const number = (keyword: string, fallback: number, word = firstWord(keyword)) => {
    if (!entries.has(keyOf(keyword))) return fallback;
    const value = parseEitherMark(word ?? '');
    if (Number.isNaN(value)) throw fault(keyword, `needs a number, not ${quoted(word ?? '')}.`);
    return value;
  };
  return { linesOf, firstWord, fields, number, fault, valuesStart: grid.index + grid[0].length };
}

function coordinatesOf({ fields, linesOf, fault }: ReturnType<typeof readHeader>): Coordinates {
  const unit = fields('UNIT_LENGTH');
  const [projection, , method = ''] = linesOf('MAP_PROJECTION');
  const system = projection?.replaceAll('"', '').trim();
  const crs = system && !/^\*?unknown/i.test(system) ? system : undefined;
  if (/^deg/i.test(unit[0] ?? '') || /^"?geographic/i.test(method)) return { crs, isGeographic: true };
  const metresPerUnit = unit.map(parseEitherMark).find(Number.isFinite) ?? metresIn(unit[0]);
  if (metresPerUnit !== undefined && metresPerUnit <= 0) throw fault('UNIT_LENGTH', 'must be above zero.');
  return { crs, metresPerUnit };
}

function readGxf(source: SourceText): GridFile {
  const header = readHeader(source);
  const { linesOf, firstWord, fields, number, fault, valuesStart } = header;
  const order = SENSES.get(number('SENSE', 1));
  if (!order) throw fault('SENSE', 'must be 1 to 4 or -1 to -4.');
  // Points and their separation are counted along the direction of storage.
  const eastThenNorth = (along: number, across: number): [number, number] =>
    order.byColumns ? [across, along] : [along, across];
  const [columns, rows] = eastThenNorth(number('POINTS', NaN), number('ROWS', NaN));
  requireNodes(source.name, '#POINTS and #ROWS', columns, rows);
  const digits = number('GTYPE', 0);
  if (!Number.isInteger(digits) || digits < 0 || digits > 8) throw fault('GTYPE', 'must be 0 to 8.');
  const [scaleWord, offsetWord = '0', unit] = fields('TRANSFORM');
  const [scale, offset] = [number('TRANSFORM', 1, scaleWord), number('TRANSFORM', 0, offsetWord)];
  if (scale === 0) throw fault('TRANSFORM', 'has a scale of zero.');

  const dummy = firstWord('DUMMY');
  const stored =
    digits > 0
      ? readBase90(source, valuesStart, columns * rows, digits)
      : readTextValues(source, valuesStart, columns * rows, dummy);
  const blanks = digits === 0 && dummy ? [parseEitherMark(dummy)] : [];
  const unplaced = ['XORIGIN', 'YORIGIN', 'PTSEPARATION', 'RWSEPARATION'].filter((key) => linesOf(key).length === 0);
  return {
    format: 'GXF',
    grid: {
      columns,
      rows,
      origin: [number('XORIGIN', 0), number('YORIGIN', 0)],
      spacing: eastThenNorth(number('PTSEPARATION', 1), number('RWSEPARATION', 1)),
      rotation: number('ROTATION', 0),
      values: fromSouthWest(unpackValues(stored, blanks, scale, offset), columns, rows, order),
    },
    ...channelOf(linesOf('TITLE')[0]?.replaceAll('"', '').trim(), unit),
    ...coordinatesOf(header),
    warnings: unplaced.map((key) => `${source.name} has no #${key}, so it was taken as ${/ORIGIN/.test(key) ? 0 : 1}.`),
  };
}

const ZERO = '%'.charCodeAt(0);

/** Calls `visit` with each value, its number of repeats and its place in the text. */
function forEachRun(
  { name, text }: SourceText,
  start: number,
  digits: number,
  visit: (value: number, repeats: number, position: number) => void,
): void {
  // A line that starts with $ is a comment.
  const words = new RegExp(`^\\$.*|\\S{1,${digits}}`, 'gm');
  words.lastIndex = start;
  let repeats = 1;
  let isCountNext = false;
  for (let match = words.exec(text); match; match = words.exec(text)) {
    const [word] = match;
    if (word[0] === '$' && text[match.index - 1] === '\n') continue;
    if (word.length < digits || !(isCountNext ? /^[%-~]+$/ : /^[!"]|^[%-~]+$/).test(word))
      throw errorAt(name, lineAt(text, match.index), `${quoted(word)} is not a base-90 number of ${digits} digits.`);
    let value: number = word[0] === '!' ? NaN : 0;
    for (let i = 0; i < digits; i++) value = value * 90 + word.charCodeAt(i) - ZERO;
    if (isCountNext) [repeats, isCountNext] = [value, false];
    else if (word[0] === '"') isCountNext = true;
    else {
      visit(value, repeats, match.index);
      repeats = 1;
    }
  }
}

/** The values of a compressed GXF grid, where ! is a blank and " introduces a count and the value to repeat. */
function readBase90(source: SourceText, start: number, count: number, digits: number): Float64Array {
  let found = 0;
  forEachRun(source, start, digits, (_value, repeats, position) => {
    found += repeats;
    if (found > count) throw runsOver(source, position, count);
  });
  if (found < count) throw endsEarly(source, found, count);
  const values = new Float64Array(count);
  let filled = 0;
  forEachRun(source, start, digits, (value, repeats) => values.fill(value, filled, (filled += repeats)));
  return values;
}

export const GXF: Format<'grid'> = {
  holds: 'grid',
  recognize: ({ head }) => /^[ \t]*#POIN\w*[ \t]*$/im.test(head) && /^[ \t]*#ROWS[ \t]*$/im.test(head),
  read: readGxf,
};
