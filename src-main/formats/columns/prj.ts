// The .prj file that GIS programs save beside a table.
import { baseName } from '../archive';
import type { SourceFile } from '../source';
import type { Table } from '../tables/table';
import { decodeText } from '../text/decode';

export const prjNameOf = ({ name }: SourceFile) => `${baseName(name).replace(/(\.\w+)?(\.gz)?$/i, '')}.prj`;

export function withPrj(table: Table, { companions = [] }: SourceFile): Table {
  const prj = companions.find(({ name, bytes }) => /\.prj$/i.test(name) && bytes.length > 4);
  return prj ? { ...table, prj: decodeText(prj) } : table;
}
