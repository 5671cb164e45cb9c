// The one way in for files. A format is known by its content, never by its name.
import { cellCount, edgesOf } from '../../native-workers/geometry/mesh';
import { rangeOf } from '../../native-workers/geometry/points';
import { InputError } from '../../native-workers/input-error';
import type { CellValues, NamedMesh } from '../../native-workers/inversion/inputs';
import type { Inspection, TableChoices } from '../api/imports';
import { decodeText } from './decode';
import { readDelimited } from './delimited';
import type { SourceFile, SourceText } from './source';
import type { Table } from './table';
import { resolveChoices } from './table-choices';
import { pointsFromTable, surveyFromTable } from './table-points';
import { isUbcMesh, readUbcMesh } from './ubc-mesh';
import { isUbcModel, readUbcModel } from './ubc-model';
import { isUbcObservations, readUbcObservations } from './ubc-observations';

export function shapeOf({ text }: SourceText): 'table' | 'mesh' | 'model' {
  if (isUbcObservations(text)) return 'table';
  return isUbcMesh(text) ? 'mesh' : isUbcModel(text) ? 'model' : 'table';
}

export function readTable(source: SourceText): Table {
  const shape = shapeOf(source);
  if (shape !== 'table')
    throw new InputError(`${source.name} is a UBC-GIF ${shape}, and a table of stations is needed here.`);
  return isUbcObservations(source.text) ? readUbcObservations(source) : readDelimited(source);
}

/** A table with its columns found, and the warnings so far. */
export function interpret(table: Table, choices: TableChoices = {}) {
  const warnings = [...table.warnings];
  return [table, resolveChoices(table, choices, warnings), warnings] as const;
}

/** As `interpret`, for a table of which only the positions are wanted. */
export function pointTable(table: Table, choices?: TableChoices) {
  // With no header, the columns after the first three may be anything.
  const isBare = table.columns.length <= 5 && table.columns.every(({ name }) => name === '') && !choices?.columns?.x;
  const columns = isBare ? table.columns.slice(0, 3) : table.columns;
  return interpret({ ...table, columns }, { ...choices, columns: { ...choices?.columns, value: null, sd: null } });
}

export function readPoints(file: SourceFile, choices?: TableChoices, needsHeights = true) {
  return pointsFromTable(...pointTable(readTable(decodeText(file)), choices), needsHeights);
}

export function meshFrom(source: SourceText): { mesh: NamedMesh; inspection: Inspection } {
  const mesh = readUbcMesh(source);
  const [xRange, yRange, zRange] = Object.values(edgesOf(mesh)).map(rangeOf);
  const inspection = {
    kind: 'mesh',
    format: 'ubc-mesh',
    count: cellCount(mesh),
    xRange,
    yRange,
    zRange,
    warnings: [],
  } as const;
  return { mesh: { name: source.name, ...mesh }, inspection };
}

export function modelFrom(source: SourceText): { model: CellValues; inspection: Inspection } {
  const values = readUbcModel(source);
  const range = rangeOf(values);
  const warnings =
    Math.max(-range[0], range[1]) > 25
      ? [
          `${source.name} has values from ${range.join(' to ')}. Plumbline takes contrasts in g/cm³; these may be kg/m³.`,
        ]
      : [];
  const inspection = {
    kind: 'model',
    format: 'ubc-model',
    count: values.length,
    valueRange: range[0] <= range[1] ? range : undefined,
    warnings,
  } as const;
  return { model: { name: source.name, values }, inspection };
}

/** Whether a table has positions and nothing else. */
export const holdsPointsOnly = (table: Table, choices?: TableChoices) => {
  const { columns } = interpret(table, choices)[1];
  return (
    columns.value === null &&
    columns.z !== null &&
    table.columns.filter(({ values }) => values.some(Number.isFinite)).length <= 4 &&
    columns.sd === null
  );
};

export function inspect(file: SourceFile, choices?: TableChoices): Inspection {
  const source = decodeText(file);
  const shape = shapeOf(source);
  if (shape !== 'table') return (shape === 'mesh' ? meshFrom : modelFrom)(source).inspection;
  const table = readTable(source);
  return (holdsPointsOnly(table, choices) ? pointsFromTable : surveyFromTable)(...interpret(table, choices)).inspection;
}
