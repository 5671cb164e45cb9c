import { zipSync } from 'fflate';
import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { unzipped, zipMembers } from '../archive';
import type { Format } from '../format';
import { LIMITS } from '../limits';
import { quoted, type SourceFile } from '../source';
import { countNumbers, decimalMark, namesLatitude } from '../text/dialect';
import { parseNumber } from '../text/numbers';
import { readDelimited } from './delimited';
import type { Table } from './table';

type Rows = readonly (readonly unknown[])[];

export const isXlsx = (file: SourceFile) => zipMembers(file).some(({ path }) => path === 'xl/workbook.xml');

/** The parser fills in every cell up to the farthest, so one stray cell could take all the memory there is. */
function requireExtent(name: string, sheet: Uint8Array): void {
  let [lastRow, rows, columns] = [0, 0, 0];
  const xml = new TextDecoder().decode(sheet);
  for (const [tag, letters, row] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s[^<>]*?\br=["']([A-Z]*)(?![A-Z])([^"'<>]*)["'][^<>]*>/g,
  )) {
    lastRow = Math.max(lastRow, Number(row));
    if (letters === '' || tag.endsWith('/>')) continue;
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  if (!(lastRow <= LIMITS.rows) || columns > LIMITS.columns || rows * columns > LIMITS.sheetCells) {
    throw new InputError(
      `${name} has a sheet that spans more than ${counted(LIMITS.sheetCells, 'cell')} or ${counted(LIMITS.columns, 'column')}, which is the limit. Save the table as CSV.`,
    );
  }
}

export async function sheetsOf(file: SourceFile): Promise<{ sheet: string; data: Rows }[]> {
  const { name } = file;
  const members = zipMembers(file).filter(({ path }) => /\.(xml|rels)$/.test(path));
  if (members.reduce((sum, { size }) => sum + size, 0) > LIMITS.workbookBytes) {
    throw new InputError(
      `${name} unpacks to more than ${LIMITS.workbookBytes / 2 ** 20} MiB, which is the limit for a workbook. Save the table as CSV.`,
    );
  }
  const paths = members.map(({ path }) => path);
  const parts = unzipped(file, paths);
  for (const path of paths) if (/sheet/i.test(path)) requireExtent(name, parts[path]);
  const { default: readWorkbook } = await import('read-excel-file/universal');
  try {
    // Packed again so that the parser sees only what was checked.
    return await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
  } catch {
    throw new InputError(`${name} is a damaged workbook. Save it again, or save the table as CSV.`);
  }
}

function textOf(cell: unknown): string {
  // A tab, a new line or a quotation mark would be read as part of the layout.
  if (!(cell instanceof Date))
    return String(cell ?? '')
      .replace(/\s/g, ' ')
      .replaceAll('"', '”');
  // A serial date falls a hair short of its second.
  const stamp = new Date(Math.round(cell.getTime() / 10) * 10).toJSON()?.replace(/(\.000)?Z$/, '') ?? '';
  return stamp < '1904-01-03' ? stamp.slice(11) : stamp;
}

/** A sheet as tab-separated text with a line for each row, so that titles and headers are found as in any table. */
function readSheet(name: string, rows: Rows): Table {
  const used = [...rows[0].keys()].filter((index) => rows.some((row) => row[index] !== null));
  const typedText = rows.slice(0, 2000).map((row, i) => ({
    number: i + 1,
    cells: row.filter((cell) => typeof cell === 'string'),
  }));
  const hasDecimalCommas = decimalMark(name, typedText, '\t') === ',';
  const withPoint = (cell: unknown) => {
    const value = hasDecimalCommas && typeof cell === 'string' && /[.,]/.test(cell) ? parseNumber(cell, ',') : NaN;
    return Number.isNaN(value) ? cell : value;
  };
  const text = rows.map((row) => `${used.map((index) => textOf(withPoint(row[index]))).join('\t')}\n`).join('');
  return readDelimited(
    { name, text },
    { separator: '\t', mark: '.', width: used.length, hasAngles: namesLatitude(text) },
  );
}

/** The first sheet that holds a table of numbers. */
async function readXlsx(file: SourceFile): Promise<Table> {
  const { name } = file;
  const sheets = await sheetsOf(file);
  const withNumbers = (least: number) =>
    sheets.filter(({ data }) => data.some((row) => countNumbers(row.map(textOf), true) >= least));
  // A cover sheet may have a pair of numbers, but a survey has at least three in a row.
  const chosen = withNumbers(3).at(0) ?? withNumbers(2).at(0);
  if (!chosen) throw new InputError(`${name}: no sheet has rows of numbers.`);
  const table = readSheet(name, chosen.data);
  const others = withNumbers(2).flatMap(({ sheet }) => (sheet === chosen.sheet ? [] : [quoted(sheet)]));
  const choice = `${name}: read the sheet ${quoted(chosen.sheet)}, and not ${others.join(' or ')}.`;
  return { ...table, format: 'xlsx', warnings: others.length > 0 ? [choice, ...table.warnings] : table.warnings };
}

export const XLSX: Format<'table'> = { holds: 'table', recognize: isXlsx, read: readXlsx };
