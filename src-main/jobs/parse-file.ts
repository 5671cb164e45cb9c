// The one way in for files, from bytes to numbers in the project's units and coordinates.
import { InputError } from '../../native-workers/input-error';
import type { SurveyData } from '../../native-workers/processing/survey-data';
import type { InputKind, Inspection, Preview, TableChoices } from '../api/imports';
import type { InputData } from '../api/records';
import { decodeText } from '../formats/decode';
import { asSurveyGrid, gridTable, inspectGrid } from '../formats/grid-table';
import { openFile, type Opened } from '../formats/open-file';
import { holdsPointsOnly, meshFrom, modelFrom, positionsOnly } from '../formats/read';
import { isOtherField, namesTerrain, otherUnitOf } from '../formats/roles';
import type { SourceFile } from '../formats/source';
import type { Table } from '../formats/table';
import { resolveChoices, titleOf } from '../formats/table-choices';
import { pointsFromTable, surveyFromTable } from '../formats/table-points';
import { TO_METRES } from '../formats/units';
import { findCrs } from './crs-catalogue';
import { place } from './placement';

export interface Reading {
  /** Left out, it is told from the content. */
  readonly kind?: InputKind;
  readonly choices?: TableChoices;
  /** The coordinate system that the other layers are in. */
  readonly workingCrs?: string;
  /** For stations, which unlike terrain may lack elevations. */
  readonly heightsOptional?: boolean;
}

export type ParsedFile = Omit<InputData, 'fileName' | 'arrays'> & {
  readonly arrays: Readonly<Record<string, Float64Array | undefined>>;
};

/** A file read as far as its columns. `parse` does the rest, and may fail where other choices would not. */
export interface Interpreted {
  readonly kind: InputKind;
  readonly table?: Preview['table'];
  inspect(): Inspection;
  parse(): Promise<ParsedFile>;
}

export function surveyDataOf({
  arrays: { line, station, ...columns },
  labels,
}: Pick<ParsedFile, 'arrays' | 'labels'>): SurveyData {
  const named = (indices?: Float64Array, names?: readonly string[]) => indices && names && { names, indices };
  return {
    ...(columns as unknown as SurveyData),
    line: named(line, labels?.line),
    station: named(station, labels?.station),
  };
}

function unitOfCrs(crs: string | null | undefined) {
  return crs ? findCrs(crs).unit : undefined;
}

/** A system that a file states but the catalogue lacks is left for the user to give. */
function withKnownCrs(table: Table): Table {
  try {
    return { ...table, crs: table.crs && findCrs(table.crs).label };
  } catch {
    return {
      ...table,
      crs: undefined,
      warnings: [
        ...table.warnings,
        `${table.name} names its coordinate system "${table.crs}", which Plumbline does not know. Choose it if you can.`,
      ],
    };
  }
}

function interpretTable(given: Table, kind: InputKind, reading: Reading, overall?: Partial<Inspection>): Interpreted {
  const stated = withKnownCrs(given);
  const [table, wishes] = kind === 'terrain' ? positionsOnly(stated, reading.choices) : [stated, reading.choices ?? {}];
  const opening = [...table.warnings];
  const choices = resolveChoices(
    table,
    wishes,
    opening,
    wishes.mineGrid ? undefined : unitOfCrs(wishes.crs === undefined ? table.crs : wishes.crs),
  );
  const read = (warnings: string[]) => {
    const { data, inspection } =
      kind === 'terrain'
        ? pointsFromTable(table, choices, warnings, !reading.heightsOptional)
        : surveyFromTable(table, choices, warnings);
    return { data: data as SurveyData, inspection: { ...inspection, ...overall } };
  };
  return {
    kind,
    table: { names: given.columns.map((_, column) => titleOf(given, column)), sample: table.sample, choices },

    inspect() {
      if (kind === 'terrain' || choices.columns.value !== null || /^(delimited|xlsx)/.test(table.format))
        return read([...opening]).inspection;
      const warnings = [...opening, `${table.name}: no column was recognized as the reading. Choose one (--channel).`];
      return {
        ...pointsFromTable(table, choices, warnings, false).inspection,
        kind: 'survey',
        valueRange: undefined,
        mean: undefined,
      };
    },

    async parse() {
      const warnings = [...opening];
      const { data, inspection } = read(warnings);
      const toMetres = choices.lengthUnit === 'deg' ? 1 : TO_METRES[choices.lengthUnit];
      const wantsDegrees = kind === 'survey' || data.station !== undefined;
      const { crs, ...placed } = await place(
        data,
        { name: table.name, choices, toMetres, workingCrs: reading.workingCrs, wantsDegrees },
        warnings,
      );
      const { line, station, ...columns } = { ...data, ...placed };
      if (kind === 'survey' && isOtherField(inspection.channel ?? ''))
        warnings.push(
          `${table.name} holds ${inspection.channel}, which is not vertical gravity. It can be viewed and prepared, but not inverted.`,
        );
      return {
        kind,
        choices: { ...choices, toCrs: crs ?? null },
        inspection: { ...inspection, crs, unit: kind === 'survey' ? otherUnitOf(inspection.channel ?? '') : undefined },
        component: kind === 'survey' && !isOtherField(inspection.channel ?? '') ? 'gz' : undefined,
        labels: line || station ? { line: line?.names, station: station?.names } : undefined,
        arrays: { ...columns, line: line?.indices, station: station?.indices },
      };
    },
  };
}

function whole(parsed: ParsedFile): Interpreted {
  return { kind: parsed.kind, inspect: () => parsed.inspection, parse: async () => parsed };
}

/** A mesh or model that is asked for is read as one whatever it looks like, so that the refusal says what is wrong with it. */
export async function interpretFile(
  file: SourceFile,
  reading: Reading = {},
  open: (file: SourceFile) => Promise<Opened> = openFile,
): Promise<Interpreted> {
  const { kind } = reading;
  const opened: Opened =
    kind === 'mesh' || kind === 'constraint'
      ? { shape: kind === 'mesh' ? 'mesh' : 'model', source: decodeText(file) }
      : await open(file);
  if (opened.shape === 'table')
    return interpretTable(
      opened.table,
      kind ?? (holdsPointsOnly(opened.table, reading.choices) ? 'terrain' : 'survey'),
      reading,
    );
  if (opened.shape === 'grid') {
    const use =
      kind ??
      (namesTerrain(`${opened.file.channel ?? ''} ${file.name.replace(/^.*[\\/]/, '')}`) ? 'terrain' : 'survey');
    const role = use === 'terrain' && !reading.heightsOptional ? 'z' : 'value';
    const grid =
      role === 'value' && use === 'survey' ? asSurveyGrid(file.name, opened.file, reading.choices) : opened.file;
    const { channel, ...overall } = inspectGrid(grid);
    return interpretTable(gridTable(file.name, grid, role), use, reading, channel ? { channel, ...overall } : overall);
  }
  if (kind === 'survey' || kind === 'terrain')
    throw new InputError(
      `${file.name} is a UBC-GIF ${opened.shape}, and a table of stations or a grid is needed here.`,
    );
  if (opened.shape === 'mesh') return whole({ kind: 'mesh', ...meshFrom(opened.source), arrays: {} });
  const { values, inspection } = modelFrom(opened.source);
  return whole({ kind: 'constraint', inspection, arrays: { values } });
}

export const parseFile = async (file: SourceFile, reading?: Reading) => (await interpretFile(file, reading)).parse();
export const inspectFile = async (file: SourceFile, reading?: Reading) =>
  (await interpretFile(file, reading)).inspect();
