import { InputError } from '#engine/base/input-error';
import type { HoleColumn } from '#main/contract/holes';
import type { Inspection } from '#main/contract/imports';
import { baseName } from '../archive';
import { gradientNamed } from '../columns/component-names';
import { READING_RANK } from '../columns/reading-names';
import { nameRank } from '../columns/roles';
import { Candidate } from '../format';
import { unpackWithCompanions } from '../open-file';
import { rangesOf } from '../ranges';
import { formatOf } from '../registry';
import type { SourceFile } from '../source';
import { isXlsx, sheetsOf } from '../tables/xlsx';
import { holeColumnRank } from './column-names';
import { numbersIn, drillTablesOf, roleOf } from './table-reading';
import { readTextTable, requireTableSize, tableOfRows, type TextTable } from './text-table';

const HEAD_BYTES = 65_536;

/** The tables at the start of a file, or none if it does not start as a table. */
export async function peekTables(file: SourceFile): Promise<TextTable[]> {
  try {
    const end = file.bytes.length < HEAD_BYTES || isXlsx(file) ? undefined : file.bytes.lastIndexOf(10, HEAD_BYTES);
    // A log is known by its header, since its start may end in the middle of a depth.
    if (formatOf(new Candidate(file), 'log'))
      return [{ name: file.name, format: 'las', titles: [], rows: [], mark: '.', notes: [] }];
    return await openTables({ name: file.name, bytes: file.bytes.subarray(0, end) });
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Whether a table is about drill holes, and could not be a survey or terrain. */
export function isDrillTable(table: TextTable): boolean {
  const has = (column: HoleColumn, rank = Infinity) =>
    table.titles.some((title) => holeColumnRank(column, title) < rank);
  const role = roleOf(table);
  if (!has('x') || !has('y')) return role !== undefined;
  const hasReadings = table.titles.some(
    (title) =>
      nameRank('value', title) < READING_RANK.gravity ||
      gradientNamed(title) ||
      /^(tmi|total.?field)|anom|resid/i.test(title),
  );
  return !hasReadings && (has('hole', 1) || (has('hole') && has('dip') && has('azimuth')));
}

/** Ranges are in the file's own units. Of a workbook, it is the first drill table. */
export async function inspectDrillTable(file: SourceFile): Promise<Inspection | undefined> {
  if (!(await peekTables(file)).some(isDrillTable)) return undefined;
  const tables = await openTables(file);
  const warnings: string[] = [];
  const table = tables.find(isDrillTable) ?? tables[0];
  const [{ columns, titles }] = drillTablesOf(
    [table],
    { tables: [{ name: table.name, role: roleOf(table) }] },
    warnings,
  );
  const value = columns.density ?? columns.susceptibility;
  const [x, y, z, values] = [columns.x, columns.y, columns.z, value].map((column) => numbersIn(table, column));
  const ranges = rangesOf({ x, y, z, values });
  const channel = value ? titles[value - 1] : undefined;
  return { kind: 'holes', format: table.format, count: table.rows.length, ...ranges, channel, warnings };
}

/** The tables of a file: one, or one for each sheet of a workbook. */
export async function openTables(packed: SourceFile): Promise<TextTable[]> {
  const { bytes } = isXlsx(packed) ? packed : unpackWithCompanions(packed);
  const file = new Candidate({ name: baseName(packed.name), bytes });
  if (!isXlsx(file)) return [(await formatOf(file, 'log')?.read(file)) ?? readTextTable(file)];
  const sheets = (await sheetsOf(file)).filter(({ data }) =>
    data.some((row) => row.some((cell) => /\d/.test(String(cell)))),
  );
  if (sheets.length === 0) throw new InputError(`${file.name}: no sheet has any numbers.`);
  return sheets.map(({ sheet, data }) => {
    const name = sheets.length > 1 ? `${file.name}, sheet ${sheet}` : file.name;
    requireTableSize(name, data.length, 0);
    const used = [...data[0].keys()].filter((index) => data.some((row) => row[index] !== null));
    const rows = data.map((row, i) => ({ number: i + 1, cells: used.map((index) => String(row[index] ?? '').trim()) }));
    return tableOfRows(name, 'xlsx', rows, '\t');
  });
}
