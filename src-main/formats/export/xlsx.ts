import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { printable } from '../text/markup';
import { allColumns, positionsText, type PointTable, type Writers, type Written } from './content';

const MAX_ROWS = 2 ** 20 - 1;

/** Text is typed as text, so that no spreadsheet takes it for a formula. */
const cellOf = (value: number | string) =>
  typeof value === 'string' ? { type: String, value: printable(value) } : Number.isNaN(value) ? null : value;
const headingOf = (value: string) => ({ type: String, value, fontWeight: 'bold' as const });

/** The table, and a second sheet that says what it holds. */
export async function writeXlsx(table: PointTable): Promise<Written> {
  const count = table.points.x.length;
  if (count > MAX_ROWS)
    throw new InputError(
      `a sheet holds ${counted(MAX_ROWS, 'row')}, and there are ${counted(count, 'row')}. Use .csv.`,
    );
  const { default: writeExcelFile } = await import('write-excel-file/node');
  const columns = allColumns(table);
  const rows = Array.from({ length: count }, (_, row) => columns.map(({ values }) => cellOf(values[row])));
  const about = [
    ...[table.title, positionsText(table), ...table.remarks].map((remark) => [cellOf(remark)]),
    [],
    ['Column', 'Holds'].map(headingOf),
    ...columns.map(({ key, meaning }) => [key, meaning].map(cellOf)),
  ];
  const workbook = writeExcelFile([
    {
      sheet: table.name,
      data: [columns.map(({ key }) => headingOf(key)), ...rows],
      columns: columns.map(({ values }) => ({ width: Array.isArray(values) ? 24 : 14 })),
      stickyRowsCount: 1,
    },
    { sheet: 'About', data: about, columns: [{ width: 14 }, { width: 90 }] },
  ]);
  return { xlsx: await workbook.toBuffer() };
}

export const WRITERS: Writers = { xlsx: (content) => writeXlsx(content.table()) };
