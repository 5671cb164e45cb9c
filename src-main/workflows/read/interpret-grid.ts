// Reads a grid as terrain or as a survey, by way of a table of its nodes.
import { rangeOf } from '#engine/geometry/points';
import {
  PLACEMENT_LABELS,
  withChanges,
  type FileKind,
  type Inspection,
  type Question,
  type TableChoices,
} from '#main/contract/imports';
import { COMPONENTS } from '#main/contract/quantities';
import { lengthUnitOf } from '#main/formats/crs/proj-terms';
import type { GridFile } from '#main/formats/grids/grid-file';
import { gridTable, inspectGrid } from '#main/formats/grids/grid-table';
import { asSurveyGrid, gridKind, kindQuestion, RELIEF } from '#main/formats/grids/grid-use';
import { Ambiguity } from '#main/formats/question';
import type { Table } from '#main/formats/tables/table';
import { lengthUnitIn, TO_MGAL } from '#main/formats/units';
import type { Interpreted, ReadOptions } from './parsed-file';

type TableReader = (table: Table, kind: FileKind, overall: Partial<Inspection>) => Interpreted;

/** A map in feet may have its heights in feet or in metres. */
function heightQuestion(name: string, file: GridFile, read: Interpreted, chosen: TableChoices): Question | undefined {
  if (chosen.heightUnit ?? chosen.lengthUnit ?? file.metresPerHeight ?? lengthUnitIn(file.channel ?? ''))
    return undefined;
  const foot = file.metresPerUnit ? lengthUnitOf(file.metresPerUnit) : read.table!.choices.lengthUnit;
  const [low, high] = rangeOf(file.grid.values).map(Math.round);
  const isInFeet = foot === 'ft' || foot === 'us-ft';
  if (!isInFeet && high <= RELIEF[1]) return undefined;
  const problem = isInFeet ? 'has its positions in feet' : 'is higher than any ground';
  return {
    text: `${name} ${problem}, and does not give the unit of its heights, ${low} to ${high}.`,
    answers: [
      { label: 'feet', choices: { heightUnit: isInFeet ? foot : 'ft' } },
      { label: 'metres', choices: { heightUnit: 'm' } },
    ],
  };
}

function asTerrain(name: string, given: GridFile, chosen: TableChoices, read: (file: GridFile) => Interpreted) {
  const warning = `${name} says that its heights are above the ellipsoid. If the stations' are above sea level, bring it to sea level (--topography-ellipsoidal).`;
  const isLeft = given.isEllipsoidal && chosen.ellipsoidalHeights === undefined;
  const interpreted = read(isLeft ? { ...given, warnings: [...given.warnings, warning] } : given);
  const question = heightQuestion(name, given, interpreted, chosen);
  if (!question) return interpreted;
  const error = new Ambiguity(question);
  // On the command line, --height-unit is the surveys'.
  error.message = error.message.replaceAll('--height-unit', '--topography-unit');
  return { ...interpreted, parse: () => Promise.reject(error) };
}

/** An inspection's range is in the file's unit, which a grid may spell in a way that few would know. */
function withRangeInMgal({ inspect, table }: Interpreted): Inspection {
  const inspection = inspect();
  const { component, gravityUnit } = table!.choices;
  if (COMPONENTS[component].unit !== 'mGal' || gravityUnit === 'mGal') return inspection;
  const ends = inspection.valueRange!.map((end) => Number((end * TO_MGAL[gravityUnit]).toPrecision(7)));
  const detail = ['Taken as', `${ends.join(' to ')} mGal, from ${gravityUnit}`] as const;
  return { ...inspection, details: [...(inspection.details ?? []), detail] };
}

/** What a grid is for matters only once it is imported, so an inspection only warns of that question. */
export function interpretGrid(
  name: string,
  given: GridFile,
  reading: ReadOptions,
  readTable: TableReader,
): Interpreted {
  const chosen = withChanges(reading.kept, reading.choices);
  // Choosing the unit that the file states must not convert its positions twice.
  const isRepeated = chosen.lengthUnit?.endsWith('ft') && lengthUnitOf(given.metresPerUnit)?.endsWith('ft');
  const file = isRepeated ? { ...given, metresPerUnit: undefined } : given;
  const kind = reading.kind ?? gridKind(name, file, chosen);
  const read = (grid: GridFile, role: 'z' | 'value') => {
    const { channel, ...overall } = inspectGrid(grid);
    return readTable(gridTable(name, grid, role), kind ?? 'survey', channel ? { channel, ...overall } : overall);
  };
  if (kind === 'terrain')
    return reading.heightsOptional ? read(file, 'value') : asTerrain(name, file, chosen, (grid) => read(grid, 'z'));

  const { question, ...survey } = asSurveyGrid(name, file, chosen);
  const interpreted = read(survey, 'value');
  if (!kind) {
    const error = new Ambiguity(kindQuestion(name, file));
    const { crs } = interpreted.table!.choices;
    const inspect = (): Inspection => {
      const { warnings, ...rest } = interpreted.inspect();
      const guesses = survey.warnings.filter((warning) => !file.warnings.includes(warning));
      return {
        ...rest,
        details: crs ? [[PLACEMENT_LABELS.stated, crs]] : [],
        warnings: [...warnings.filter((warning) => !guesses.includes(warning)), error.message],
      };
    };
    return { kind: 'survey', inspect, parse: () => Promise.reject(error) };
  }
  if (!question) return { ...interpreted, inspect: () => withRangeInMgal(interpreted) };
  const ask = () => {
    throw new Ambiguity(question);
  };
  return { ...interpreted, inspect: ask, parse: async () => ask() };
}
