import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { roleOfName } from '../columns/roles';
import type { Format } from '../format';
import { LIMITS } from '../limits';
import { errorAt, hasExtension, type SourceText } from '../source';
import {
  countNumbers,
  detectDialect,
  forEachRecord,
  isComment,
  namesLatitude,
  splitCells,
  type Dialect,
} from '../text/dialect';
import { isBlankWord } from '../text/numbers';
import { axisOfName } from './column-builder';
import { TableBuilder, textWarnings, type Table } from './table';

const TITLE_ROWS = 5;

/** Joins units such as "(m)" to the name before them, where spaces separate the names. */
function headerCells(line: string, { separator, width }: Dialect): string[] {
  // A mark in a cell of its own heads a column, as # does over row numbers.
  const isOwnCell = separator === '\t' && line.split('\t').length === width;
  const bare = line.replace(isOwnCell ? /^ *[#/!%]+/ : /^\s*[#/!%]+\s*/, '');
  return splitCells(separator === ' ' ? bare.replace(/(\S) ([([])/g, '$1$2') : bare, separator).map((cell) =>
    cell.trim(),
  );
}

const roleCount = (cells: readonly string[]) =>
  new Set(cells.map((cell) => axisOfName(cell) ?? roleOfName(cell)).filter(Boolean)).size;

/** Among the lines above the readings, the names are the line that names most roles. A line under it holds units. */
function columnNames(preamble: readonly string[], dialect: Dialect): string[] | undefined {
  const rows = preamble.map((line) => headerCells(line, dialect));
  const filled = (cells: string[]) => cells.filter(Boolean).length;
  const score = (cells: string[]) => {
    const fits = cells.length === dialect.width;
    // "Easting, 420980" names a role too, but it is a note.
    const roles = 3 * countNumbers(cells) >= filled(cells) ? -0.5 : roleCount(cells);
    return filled(cells) >= Math.max(2, dialect.width / 2) || (fits && roles >= 2) ? roles + Number(fits) : 0;
  };
  // Other things being equal, a comment is the less likely header.
  const scores = rows.map(score).map((points, i) => (points > 0 && isComment(preamble[i]) ? points - 0.25 : points));
  const best = scores.indexOf(Math.max(...scores));
  if (!(scores[best] > 0)) return undefined;
  const units = rows[best + 1]?.length === rows[best].length ? rows[best + 1] : [];
  return rows[best].map((title, i) =>
    /\p{L}/u.test(units[i] ?? '') ? `${title} (${units[i].replace(/^[([]|[)\]]$/g, '')})` : title,
  );
}

/** Whether a line is the names of the columns, or their units. */
const isHeaderOf = (names: readonly string[], cells: readonly string[]) =>
  cells.length === names.length && cells.every((cell, i) => names[i].includes(cell.replace(/^[([]|[)\]]$/g, '')));

/** Between spaces, 26 15 48 is three cells, and every name after it would sit over the wrong column. */
function requireWholeAngles(name: string, line: number, preamble: readonly string[], dialect: Dialect): void {
  const header = headerCells(preamble.findLast(namesLatitude) ?? '', dialect);
  const isHeader = new Set(header.map(axisOfName).filter(Boolean)).size === 2 && !/\d\.\d/.test(String(header));
  if (dialect.separator === ' ' && isHeader && header.length <= dialect.width - 2) {
    const cause = `this row has ${dialect.width} cells under ${header.length} names.`;
    throw errorAt(name, line, `${cause} If degrees and minutes have spaces in them, separate the columns with commas.`);
  }
}

/** Delimited text as people save it: any separator, decimal commas, titles, units, comments and blank rows. */
export function readDelimited(source: SourceText, dialect = detectDialect(source)): Table {
  const { name } = source;
  if (dialect.width > LIMITS.columns)
    throw new InputError(`${name} has more than ${LIMITS.columns} columns, which is the limit.`);
  const preamble: string[] = [];
  const notes: { line: number; text: string }[] = [];
  let builder: TableBuilder | undefined;
  let width = dialect.width;
  let lastRowLine = 0;
  let namedRoles = 0;
  let title = '';
  /** Lines above the readings that hold numbers, and so are not the names of the columns. */
  const numbered: string[] = [];
  let firstRow = { line: 0, text: '' };
  const shortLines: number[] = [];

  forEachRecord(source.text, dialect.separator, (record, line) => {
    const first = record.charCodeAt(0);
    const startsWithDigit = first >= 48 && first <= 57;
    const cells = !startsWithDigit && isComment(record) ? undefined : splitCells(record, dialect.separator);
    if (!startsWithDigit && cells?.every((cell) => cell.trim() === '')) return builder?.addBlank(line);
    // Rows above a better header were titles that happened to hold numbers.
    if (builder && builder.rowCount <= TITLE_ROWS && cells && countNumbers(cells) === 0) {
      if (roleCount(cells) > Math.max(2, namedRoles) && !preamble.includes(record)) {
        notes.unshift(firstRow);
        builder = undefined;
      }
    }
    if (!builder) {
      // Under the names of two columns, a row whose second cell is no number is a row still, and not a title.
      const isPair = dialect.width === 2 && cells?.length === 2 && countNumbers([cells[0]]) === 1;
      const isNamed = isPair && roleCount(columnNames(preamble, dialect) ?? []) > 0;
      const count = isNamed ? 2 : cells ? countNumbers(cells, dialect.hasAngles) : 0;
      if (!cells || count < 2 || cells.length < Math.min(3, dialect.width) || cells.length > 2 * dialect.width) {
        if (preamble.push(record) > 100) preamble.shift();
        return;
      }
      // A title may hold a number or two, but not in a row as wide as the readings.
      const isProse = dialect.separator === ' ' && 2 * count < cells.length;
      if ((count < 3 || isProse) && cells.length !== dialect.width) {
        if (numbered.length < 100) numbered.push(record);
        return;
      }
      requireWholeAngles(name, line, preamble, dialect);
      const names = columnNames(preamble, dialect);
      namedRoles = roleCount(names ?? []);
      title = [...numbered, ...preamble]
        .filter((text) => !names || !isHeaderOf(names, headerCells(text, dialect)))
        .join('\n');
      firstRow = { line, text: record.trim() };
      // R writes no name over its column of row names.
      if (names?.length === dialect.width - 1 && cells.at(-1)?.trim() !== '') names.unshift('');
      width = Math.max(dialect.width, names?.length ?? 0);
      builder = new TableBuilder(
        Array.from({ length: width }, (_, i) => names?.[i] ?? ''),
        dialect.mark,
        name,
      );
    }
    if (!cells) return;
    if (!startsWithDigit || cells.length !== width) {
      if (preamble.includes(record)) return;
      if (
        /^\s*(totals?|sums?|means?|averages?|counts?|(min|max)(imum)?)\b(?![-_ ]?\d+$)/i.test(cells[0]) ||
        (countNumbers(cells, dialect.hasAngles) < 2 && !startsWithDigit && !cells.every(isBlankWord))
      ) {
        notes.push({ line, text: record });
        return;
      }
      const extra = cells.slice(width).some((cell) => cell.trim() !== '');
      // Without separators to hold its place, a missing cell would shift the rest.
      if (extra || (cells.length < dialect.width && (dialect.separator === ' ' || cells.length < 3))) {
        const cause = `this row has ${counted(cells.length, 'cell')}, and the others have ${dialect.width}.`;
        throw errorAt(name, line, `${cause} Check for a missing value or a stray separator.`);
      }
    }
    if (cells.length < dialect.width && shortLines.length < 2) shortLines.push(line);
    builder.addRow(line, cells);
    lastRowLine = line;
  });

  if (!builder) throw new InputError(`${name}: no rows of numbers were found.`);
  if (shortLines[0] === lastRowLine && !source.text.endsWith('\n'))
    throw errorAt(name, lastRowLine, 'the file ends partway through this row. It may be cut short.');
  const where = notes[0]?.line > lastRowLine ? 'below the readings' : 'that held no reading';
  return { ...builder.finish(name, 'delimited', textWarnings(name, notes, `text ${where}`)), title };
}

export const DELIMITED: Format<'table'> = {
  holds: 'table',
  recognize: () => true,
  read(file) {
    try {
      return readDelimited(file);
    } catch (error) {
      if (!(error instanceof InputError) || !hasExtension(file.name, ['dat'])) throw error;
      throw new InputError(`${error.message} If this is ASEG-GDF2, its .dfn file is needed too.`);
    }
  },
};
