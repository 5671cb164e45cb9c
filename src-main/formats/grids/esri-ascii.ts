import type { Format } from '../format';
import { errorAt, quoted, type SourceText } from '../source';
import { parseEitherMark } from '../text/numbers';
import { errorIn, requireNodes } from './faults';
import type { GridFile } from './grid-file';
import { lineAt, readTextValues } from './text';
import { fromSouthWest, unpackValues } from './values';

const KEYWORD = 'ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|d[xy]|nodata(?:_value)?';
const OPENING = new RegExp(`^\\s*(?:${KEYWORD})[ \\t]+[-+.\\d]`, 'i');
const DEFAULT_NO_DATA = -9999;

function readHeader({ name, text }: SourceText) {
  const entry = new RegExp(`\\s*(${KEYWORD})[ \\t]+(\\S+)`, 'iy');
  const numbers = new Map<string, number>();
  let noDataWord: string | undefined;
  let valuesStart = 0;
  for (let match = entry.exec(text); match; match = entry.exec(text)) {
    const [keyword, word] = [match[1].toLowerCase().replace('centre', 'center'), match[2]];
    valuesStart = entry.lastIndex;
    if (keyword.startsWith('nodata')) noDataWord = word;
    else if (Number.isNaN(parseEitherMark(word)))
      throw errorAt(name, lineAt(text, valuesStart), `${keyword} needs a number, not ${quoted(word)}.`);
    else numbers.set(keyword, parseEitherMark(word));
  }
  return { numbers, noDataWord, valuesStart };
}

function readEsriAscii(source: SourceText): GridFile {
  const { numbers, noDataWord, valuesStart } = readHeader(source);
  const required = (keyword: string) => {
    const value = numbers.get(keyword);
    if (value === undefined) throw errorIn(source.name, 'header', `${keyword} is missing.`);
    return value;
  };
  const [columns, rows] = [required('ncols'), required('nrows')];
  requireNodes(source.name, 'header', columns, rows);
  const step = (axis: string) => numbers.get(`d${axis}`) ?? required('cellsize');
  const firstNode = (axis: string) => numbers.get(`${axis}llcenter`) ?? required(`${axis}llcorner`) + step(axis) / 2;
  const [origin, spacing] = [[firstNode('x'), firstNode('y')] as const, [step('x'), step('y')] as const];
  const noData = noDataWord === undefined ? DEFAULT_NO_DATA : parseEitherMark(noDataWord);
  const stored = unpackValues(readTextValues(source, valuesStart, columns * rows, noDataWord), [noData]);
  const values = fromSouthWest(stored, columns, rows, { fromNorth: true });
  return { format: 'ESRI ASCII grid', grid: { columns, rows, origin, spacing, rotation: 0, values }, warnings: [] };
}

export const ESRI_ASCII: Format<'grid'> = {
  holds: 'grid',
  recognize: ({ head }) => OPENING.test(head) && /\bn(cols|rows)[ \t]+[-+\d]/i.test(head),
  read: readEsriAscii,
};
