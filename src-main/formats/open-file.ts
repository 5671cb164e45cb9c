// The one way in for files. A format is known by its content, never by its name.
import { InputError } from '#engine/base/input-error';
import { baseName, requireSize, unpack } from './archive';
import { prjNameOf, withPrj } from './columns/prj';
import { isCg5, readCg5 } from './gravimeters/scintrex-cg5';
import { isCg6, readCg6 } from './gravimeters/scintrex-cg6';
import { gridCompanionNames, readGrid } from './grids';
import type { GridFile } from './grids/grid-file';
import { isGem, readGem } from './magnetometers/gem';
import { isGeometricsStn, readGeometricsStn } from './magnetometers/geometrics-stn';
import { isMagArrow, readMagArrow } from './magnetometers/magarrow';
import { isMagMap, readMagMap } from './magnetometers/magmap';
import { isSensys, readSensys } from './magnetometers/sensys';
import { isUbcMesh } from './meshes/ubc-mesh';
import { isUbcModel } from './meshes/ubc-model';
import type { SourceFile, SourceText } from './source';
import { readDelimited } from './tables/delimited';
import { readGdf2 } from './tables/gdf2';
import { isGdf2Definition } from './tables/gdf2-definition';
import { isGeosoftXyz, readGeosoftXyz } from './tables/geosoft-xyz';
import type { Table } from './tables/table';
import { asPossibleTomofast } from './tables/tomofast';
import { isUbcObservations, readUbcObservations } from './tables/ubc-observations';
import { isXlsx, readXlsx } from './tables/xlsx';
import { decodeText } from './text/decode';

export type Opened =
  | { shape: 'table'; table: Table }
  | { shape: 'grid'; file: GridFile }
  | { shape: 'mesh' | 'model'; source: SourceText };

const TEXT_TABLES = [
  [isCg5, readCg5],
  [isCg6, readCg6],
  [isGem, readGem],
  [isGeometricsStn, readGeometricsStn],
  [isMagMap, readMagMap],
  [isMagArrow, readMagArrow],
  [isSensys, readSensys],
  [isGeosoftXyz, readGeosoftXyz],
  [isUbcObservations, (source: SourceText) => asPossibleTomofast(readUbcObservations(source))],
] as const;

const DAT = /\.dat(\.gz)?$/i;
const DFN = /\.dfn(\.gz)?$/i;
const MET = /\.met$/i;

/** The survey, if the file is either half of an ASEG-GDF2 pair. */
function readGdf2Pair({ companions = [] }: SourceFile, source: SourceText): Table | undefined {
  const met = companions.find(({ name, bytes }) => MET.test(name) && bytes.length > 4);
  if (isGdf2Definition(source.text)) {
    const data = companions.find(({ name }) => DAT.test(name));
    if (!data) throw new InputError(`${source.name} only describes an ASEG-GDF2 survey. Its .dat file is needed too.`);
    return readGdf2(source, decodeText(data), met && decodeText(met));
  }
  const definition = companions.find(({ name }) => DFN.test(name));
  return definition && readGdf2(decodeText(definition), source, met && decodeText(met));
}

function readPlainTable(source: SourceText): Table {
  try {
    return readDelimited(source);
  } catch (error) {
    if (!(error instanceof InputError) || !DAT.test(source.name)) throw error;
    throw new InputError(`${error.message} If this is ASEG-GDF2, its .dfn file is needed too.`);
  }
}

export async function openFile(packed: SourceFile): Promise<Opened> {
  requireSize(packed.name, packed.bytes.length);
  if (isXlsx(packed)) return { shape: 'table', table: withPrj(await readXlsx(packed), packed) };
  const file = unpack(packed);
  if (isXlsx(file)) return { shape: 'table', table: withPrj(await readXlsx(file), file) };
  const grid = await readGrid(file);
  if (grid) return { shape: 'grid', file: grid };

  const source = decodeText(file);
  const read = TEXT_TABLES.find(([recognizes]) => recognizes(source.text))?.[1];
  const table = readGdf2Pair(file, source) ?? read?.(source);
  if (table) return { shape: 'table', table: withPrj(table, file) };
  if (isUbcMesh(source.text)) return { shape: 'mesh', source };
  if (isUbcModel(source.text)) return { shape: 'model', source };
  return { shape: 'table', table: withPrj(readPlainTable(source), file) };
}

/** Base names of the files that this one may need beside it. */
export function companionNames(file: SourceFile): string[] {
  const [, stem, extension] = /^(.*)\.(dat|dfn)(?:\.gz)?$/i.exec(baseName(file.name)) ?? [];
  const other = extension?.toLowerCase() === 'dat' ? 'dfn' : 'dat';
  const halves = extension ? [`${stem}.${other}`, `${stem}.${other.toUpperCase()}`, `${stem}.met`] : [];
  return [...halves, prjNameOf(file), ...gridCompanionNames(file)];
}
