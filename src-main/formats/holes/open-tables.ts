import { InputError } from '#engine/base/input-error';
import { baseName, unpack } from '../archive';
import type { SourceFile } from '../source';
import { isXlsx, sheetsOf } from '../tables/xlsx';
import { decodeText } from '../text/decode';
import { isLas, readLas } from './las';
import { readTextTable, requireTableSize, tableOfRows, type TextTable } from './text-table';

/** The tables of a file: one, or one for each sheet of a workbook. */
export async function openTables(packed: SourceFile): Promise<TextTable[]> {
  const file = { ...(isXlsx(packed) ? packed : unpack(packed)), name: baseName(packed.name) };
  if (!isXlsx(file)) {
    const source = decodeText(file);
    return [isLas(source.text) ? readLas(source) : readTextTable(source)];
  }
  const sheets = (await sheetsOf(file)).filter(({ data }) =>
    data.some((row) => row.some((cell) => /\d/.test(String(cell)))),
  );
  if (sheets.length === 0) throw new InputError(`${file.name}: no sheet has any numbers.`);
  return sheets.map(({ sheet, data }) => {
    const name = sheets.length > 1 ? `${file.name}, sheet ${sheet}` : file.name;
    requireTableSize(name, data.length, 0);
    const used = [...data[0].keys()].filter((place) => data.some((row) => row[place] !== null));
    const rows = data.map((row, i) => ({ number: i + 1, cells: used.map((place) => String(row[place] ?? '').trim()) }));
    return tableOfRows(name, 'xlsx', rows, '\t');
  });
}
