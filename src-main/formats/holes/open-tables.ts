import { InputError } from '#engine/base/input-error';
import { baseName } from '../archive';
import { Candidate } from '../format';
import { unpackWithCompanions } from '../open-file';
import { formatOf } from '../registry';
import type { SourceFile } from '../source';
import { isXlsx, sheetsOf } from '../tables/xlsx';
import { readTextTable, requireTableSize, tableOfRows, type TextTable } from './text-table';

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
    const used = [...data[0].keys()].filter((place) => data.some((row) => row[place] !== null));
    const rows = data.map((row, i) => ({ number: i + 1, cells: used.map((place) => String(row[place] ?? '').trim()) }));
    return tableOfRows(name, 'xlsx', rows, '\t');
  });
}
