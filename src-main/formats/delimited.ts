import { InputError } from '../../native-workers/input-error';
import { countNumbers, detectDialect, isComment, splitCells, type Dialect } from './dialect';
import { LIMITS } from './limits';
import { forEachLine } from './lines';
import { isBlankWord } from './numbers';
import { roleOfName } from './roles';
import { faultAt, plural, quoted, type SourceText } from './source';
import { TableBuilder, type Table } from './table';

/** Joins units such as "(m)" to the name before them, where spaces separate the names. */
function headerCells(line: string, { separator }: Dialect): string[] {
  const bare = line.replace(/^\s*[#/!%]+\s*/, '');
  return splitCells(separator === ' ' ? bare.replace(/(\S) ([([])/g, '$1$2') : bare, separator).map((cell) =>
    cell.trim(),
  );
}

/** Among the lines above the readings, the names are the line that names most roles. A line under it holds units. */
function columnNames(preamble: readonly string[], dialect: Dialect): string[] | undefined {
  const rows = preamble.map((line) => headerCells(line, dialect));
  const filled = (cells: string[]) => cells.filter(Boolean).length;
  const score = (cells: string[]) => {
    const roles = new Set(cells.map(roleOfName).filter(Boolean)).size;
    return filled(cells) >= Math.max(2, dialect.width / 2) ? roles + Number(cells.length === dialect.width) : 0;
  };
  const best = rows.reduce((most, cells, i) => (score(cells) > score(rows[most]) ? i : most), 0);
  if (!rows[best] || score(rows[best]) === 0) return undefined;
  const units = rows[best + 1]?.length === rows[best].length ? rows[best + 1] : [];
  return rows[best].map((title, i) =>
    /\p{L}/u.test(units[i] ?? '') ? `${title} (${units[i].replace(/^[([]|[)\]]$/g, '')})` : title,
  );
}

/** Calls `visit` for each record. A quoted cell may run over several lines. */
function forEachRecord(
  { text }: SourceText,
  { separator }: Dialect,
  visit: (record: string, line: number) => void,
): void {
  const opensQuote = new RegExp(`(^|[${separator}])"([^"]|"")*$`);
  let open: { lines: string[]; number: number } | undefined;
  const isOdd = (line: string) => line.includes('"') && line.split('"').length % 2 === 0;
  const giveUp = ({ lines, number }: NonNullable<typeof open>) =>
    lines.forEach((line, i) => visit(line.replaceAll('"', ''), number + i));
  forEachLine(text, (line, number) => {
    if (!open) {
      if (isOdd(line) && line.length < 1e4 && opensQuote.test(line)) open = { lines: [line], number };
      else visit(line, number);
    } else if (open.lines.push(line) > 20 || isOdd(line)) {
      if (isOdd(line)) visit(open.lines.join(' '), open.number);
      else giveUp(open);
      open = undefined;
    }
  });
  if (open) giveUp(open);
}

/** Delimited text as people save it: any separator, decimal commas, titles, units, comments and blank rows. */
export function readDelimited(source: SourceText): Table {
  const { name } = source;
  const dialect = detectDialect(source);
  if (dialect.width > LIMITS.columns)
    throw new InputError(`${name} has more than ${LIMITS.columns} columns, which is the limit.`);
  const preamble: string[] = [];
  const notes: { line: number; text: string }[] = [];
  let builder: TableBuilder | undefined;
  let width = dialect.width;
  let lastRowLine = 0;

  forEachRecord(source, dialect, (record, line) => {
    const first = record.charCodeAt(0);
    const startsWithDigit = first >= 48 && first <= 57;
    const cells = !startsWithDigit && isComment(record) ? undefined : splitCells(record, dialect.separator);
    if (!startsWithDigit && cells?.every((cell) => cell.trim() === '')) return builder?.addBlank(line);
    if (!builder) {
      if (
        !cells ||
        countNumbers(cells) < 2 ||
        cells.length < Math.min(3, dialect.width) ||
        cells.length > 2 * dialect.width
      ) {
        if (preamble.push(record) > 100) preamble.shift();
        return;
      }
      // A title may hold a number or two, but not in a row as wide as the readings.
      if (countNumbers(cells) < 3 && cells.length !== dialect.width) return;
      const names = columnNames(preamble, dialect);
      // R writes no name over its column of row names.
      if (names?.length === dialect.width - 1 && cells.at(-1)?.trim() !== '') names.unshift('');
      width = Math.max(dialect.width, names?.length ?? 0);
      builder = new TableBuilder(
        Array.from({ length: width }, (_, i) => names?.[i] ?? ''),
        dialect.mark,
      );
    }
    if (!cells) return;
    if (!startsWithDigit || cells.length !== width) {
      if (preamble.includes(record)) return;
      if (
        /^\s*(total|sum|mean|average|count|min|max)\w*\b/i.test(cells[0]) ||
        (countNumbers(cells) < 2 && !startsWithDigit && !cells.every(isBlankWord))
      ) {
        notes.push({ line, text: record });
        return;
      }
      const extra = cells.slice(width).some((cell) => cell.trim() !== '');
      // Without separators to hold its place, a missing cell would shift the rest.
      if (extra || cells.length < dialect.width) {
        if (extra || dialect.separator === ' ' || cells.length < 3) {
          throw faultAt(
            name,
            line,
            `this row has ${plural(cells.length, 'cell')}, and the others have ${dialect.width}. Check for a missing value or a stray separator.`,
          );
        }
      }
    }
    if (builder.rowCount === LIMITS.rows)
      throw new InputError(`${name} has more than ${plural(LIMITS.rows, 'row')}, which is the limit.`);
    builder.addRow(line, cells);
    lastRowLine = line;
  });

  if (!builder) throw new InputError(`${name}: no rows of numbers were found.`);
  const where = notes[0]?.line > lastRowLine ? 'below the readings' : 'that held no reading';
  const warnings =
    notes.length > 0
      ? [
          `${name}: left out ${plural(notes.length, 'line')} of text ${where}, from line ${notes[0].line}: ${quoted(notes[0].text)}.`,
        ]
      : [];
  return builder.finish(name, 'delimited', warnings);
}
