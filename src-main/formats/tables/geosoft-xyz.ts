import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { roleOfName } from '../columns/roles';
import { statedCrs } from '../crs/stated-crs';
import type { Format } from '../format';
import { errorAt, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/numbers';
import { TableBuilder, type Table } from './table';

const LINE_RECORD = /^(line|tie|base|trend|test|special|random)(?:\s+([^\s,;]+))?$/i;
const HEADER_LINES = 1000;

const isValue = (word: string) => word === '*' || !Number.isNaN(parseNumber(word));

/** Comments, a Line or Tie record, then values. Without such records the file is plain delimited text. */
function isGeosoftXyz(text: string): boolean {
  let hasRecord = false;
  let hasValues = false;
  forEachLine(text, (line, number) => {
    const content = line.trim();
    if (content === '' || content.startsWith('/')) return number < HEADER_LINES;
    if (LINE_RECORD.test(content)) return (hasRecord ||= /^(line|tie)/i.test(content) || /\d/.test(content));
    hasValues = !content.includes(',') && content.split(/\s+/, 50).filter(isValue).length >= 2;
    return false;
  });
  return hasRecord && hasValues;
}

/** The name that a line record gives to the rows below it. Line 10 and Tie 10 are different lines. */
export function lineLabelOf(content: string): string | undefined {
  const [, kind, id = ''] = LINE_RECORD.exec(content) ?? [];
  return kind && (/^line$/i.test(kind) ? id : `${kind[0].toUpperCase()}${kind.slice(1).toLowerCase()} ${id}`);
}

const roleCount = (words: readonly string[]) => new Set(words.map(roleOfName).filter(Boolean)).size;

/** The comment with a word for each column. Fewer words cannot be placed, since any of them may be an array. */
function channelNames(comments: readonly string[], width: number): string[] | undefined {
  return comments
    .map((comment) => comment.replace(/^\/+\s*/, '').split(/\s+/))
    .filter((words) => words.length === width && words.some((word) => /\p{L}/u.test(word)))
    .sort((a, b) => roleCount(b) - roleCount(a))[0];
}

function readGeosoftXyz({ name, text }: SourceText): Table {
  const comments: string[] = [];
  const warnings: string[] = [];
  let builder: TableBuilder | undefined;
  let width = 0;
  let label = '';
  forEachLine(text, (line, number) => {
    const content = line.trim();
    if (content === '') return;
    if (content.startsWith('/')) {
      if (!builder) comments.push(content);
      return;
    }
    const record = lineLabelOf(content);
    if (record !== undefined) return void (label = record);
    const words = content.split(/\s+/);
    if (!builder) {
      width = words.length;
      const names = channelNames(comments, width);
      if (!names && comments.length > 0)
        warnings.push(`${name}: no comment has a name for each of the ${width} columns, so they go by number.`);
      builder = new TableBuilder([...(names ?? words.map(() => '')), 'Line'], '.', name);
    }
    if (words.length !== width) {
      const cause = `this row has ${counted(words.length, 'value')}, and the first has ${width}.`;
      throw errorAt(name, number, `${cause} The file may be cut short; a missing value is written as *.`);
    }
    words.push(label);
    builder.addRow(number, words);
  });
  if (!builder) throw new InputError(`${name}: no rows of numbers were found.`);
  return {
    ...builder.finish(name, 'geosoft-xyz', warnings),
    roles: { line: width },
    title: comments.join('\n'),
    crs: statedCrs(comments.join('\n')),
  };
}

export const GEOSOFT_XYZ: Format<'table'> = {
  holds: 'table',
  recognize: ({ text }) => isGeosoftXyz(text),
  read: readGeosoftXyz,
};
