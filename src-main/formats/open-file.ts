// The one way in for files. A format is known by its content, never by its name.
import { baseName, unpack } from './archive';
import { decodeText } from './decode';
import { readDelimited } from './delimited';
import type { GridFile } from './grid-file';
import { gridCompanionNames, readGrid } from './grids';
import type { SourceFile, SourceText } from './source';
import type { Table } from './table';
import { isUbcMesh } from './ubc-mesh';
import { isUbcModel } from './ubc-model';
import { isUbcObservations, readUbcObservations } from './ubc-observations';

export type Opened =
  | { shape: 'table'; table: Table }
  | { shape: 'grid'; file: GridFile }
  | { shape: 'mesh' | 'model'; source: SourceText };

export async function openFile(packed: SourceFile): Promise<Opened> {
  const file = unpack(packed);
  const grid = await readGrid(file);
  if (grid) return { shape: 'grid', file: grid };
  const source = decodeText(file);
  if (isUbcObservations(source.text)) return { shape: 'table', table: readUbcObservations(source) };
  if (isUbcMesh(source.text)) return { shape: 'mesh', source };
  if (isUbcModel(source.text)) return { shape: 'model', source };
  return { shape: 'table', table: readDelimited(source) };
}

/** Base names of the files that this one may need beside it. */
export function companionNames(file: SourceFile): string[] {
  const [, stem, extension] = /^(.*)\.(dat|dfn)(?:\.gz)?$/i.exec(baseName(file.name)) ?? [];
  const other = extension?.toLowerCase() === 'dat' ? 'dfn' : 'dat';
  const halves = extension ? [`${stem}.${other}`, `${stem}.${other.toUpperCase()}`] : [];
  return [...halves, ...gridCompanionNames(file)];
}
