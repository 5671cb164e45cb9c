// Opens a survey, terrain, mesh or model, with the files that go with it.
import {
  baseName,
  isArchive,
  isOfficeDocument,
  requireSize,
  sidecarNames,
  unpack,
  unzipped,
  zipMembers,
} from './archive';
import { Candidate } from './format';
import { readGrid } from './grids';
import type { GridFile } from './grids/grid-file';
import { GRID_SIDECARS } from './grids/sidecars';
import { companionsOf, formatOf, FORMATS, isSidecar } from './registry';
import { hasExtension, type SourceFile, type SourceText } from './source';
import type { Table } from './tables/table';
import { isXlsx } from './tables/xlsx';
import { decodeText } from './text/decode';

export type Opened =
  | { holds: 'table'; table: Table }
  | { holds: 'grid'; file: GridFile }
  | { holds: 'mesh' | 'model'; source: SourceText };

export async function openFile(packed: SourceFile): Promise<Opened> {
  requireSize(packed.name, packed.bytes.length);
  const file = new Candidate(isXlsx(packed) ? packed : unpackWithCompanions(packed));
  const grid = await readGrid(file);
  if (grid) return { holds: 'grid', file: grid };
  // Delimited text takes whatever is left.
  const format = formatOf(file, 'table', 'mesh', 'model')!;
  if (format.holds !== 'table') return { holds: format.holds, source: await format.read(file) };
  const table = await format.read(file);
  const prj = file.companion('prj');
  return { holds: 'table', table: prj && prj.bytes.length > 4 ? { ...table, prj: decodeText(prj) } : table };
}

/** Base names of the files that a table or grid may need beside it. */
export function companionNames(source: SourceFile): string[] {
  const file = new Candidate(source);
  const own = FORMATS.find((format) => (format.holds === 'grid' || format.companions) && format.recognize(file));
  // An archive is not unpacked here, so it could hold a grid.
  const extensions = own ? companionsOf(own) : isArchive(file) ? GRID_SIDECARS : ['prj'];
  return [...FORMATS.flatMap(({ pair }) => pair?.otherHalf(file) ?? []), ...sidecarNames(file.name, extensions)];
}

const MAX_ZIPPED_COMPANIONS = 20;

/** As `unpack`, but a zip may also hold one data set in several files. */
export function unpackWithCompanions(file: SourceFile): SourceFile {
  const paths = zipMembers(file).map(({ path }) => path);
  const headers = paths.filter((path) => FORMATS.some(({ pair }) => pair && hasExtension(path, [pair.header])));
  const [main, alternative] = headers.length > 0 ? headers : paths.filter((path) => !isSidecar(path));
  if (!main || alternative || paths.length === 1 || paths.length > MAX_ZIPPED_COMPANIONS || isOfficeDocument(paths))
    return unpack(file);
  const files = unzipped(file, paths);
  const member = (path: string) => ({ name: baseName(path), bytes: files[path] });
  return { ...member(main), companions: paths.filter((path) => path !== main).map(member) };
}
