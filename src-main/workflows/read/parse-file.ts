// Reads a file, from bytes to numbers in the project's units and coordinates.
import { InputError } from '#engine/base/input-error';
import type { SurveyData } from '#engine/survey/survey-data';
import { dependsOnAxes } from '#main/contract/axes';
import {
  PLACEMENT_LABELS,
  withChanges,
  type FileKind,
  type Inspection,
  type Question,
  type ResolvedChoices,
} from '#main/contract/imports';
import { COMPONENTS, type Component } from '#main/contract/quantities';
import { componentsOf, type SurveyFacts } from '#main/contract/survey-facts';
import {
  holdsTerrain,
  positionsOnly,
  resolveChoices,
  applicableChoices,
  withColumnsNamed,
} from '#main/formats/columns/choices';
import { axesQuestion } from '#main/formats/columns/components';
import { withDistances } from '#main/formats/columns/distances';
import { withMetadataApplied } from '#main/formats/columns/metadata';
import { pointsFromTable, surveyFromTable } from '#main/formats/columns/points';
import { meshFrom, modelFrom } from '#main/formats/meshes/inspect';
import { openFile, unpackWithCompanions, type Opened } from '#main/formats/open-file';
import { Ambiguity, requireAnswers } from '#main/formats/question';
import { rangesOf } from '#main/formats/ranges';
import type { SourceFile } from '#main/formats/source';
import { titleOf, withWarnings, type Table } from '#main/formats/tables/table';
import { decodeText } from '#main/formats/text/decode';
import { TO_METRES } from '#main/formats/units';
import { datumOf, findCrs, wgs84 } from '#main/geodesy/crs-catalogue';
import { place, type Detail } from '#main/geodesy/placement';
import { axesWarning } from './axes-check';
import { interpretGrid } from './interpret-grid';
import { bearingsOf, fieldDetails, inducingFieldOf } from './magnetic-facts';
import type { Interpreted, ParsedFile, ReadOptions } from './parsed-file';
import { withStatedCrs } from './table-crs';

/** In degrees. Past this, components along the file's north are no longer those along the working grid's. */
const NOTABLE_TURN = 1;

/** A system that a file states but the catalogue lacks is left for the user to give. */
function withKnownCrs(table: Table): Table {
  try {
    return { ...table, crs: table.crs && findCrs(table.crs).label };
  } catch {
    const warning = `${table.name} names its coordinate system "${table.crs}", which Plumbline does not know. Choose it if you can.`;
    return withWarnings({ ...table, crs: undefined }, warning);
  }
}

function placementOf(name: string, { placement, clearance }: ResolvedChoices): SurveyFacts {
  if (clearance && placement !== 'airborne')
    throw new InputError(`${name} is a ${placement} survey, so it has no flying height. Correct one of the two.`);
  return { placement: placement ?? undefined, clearance: clearance ?? undefined };
}

/** The unit in which the file gives a component. */
const fileUnitOf = (component: Component, { gravityUnit, gradientUnit, magneticUnit }: ResolvedChoices) =>
  ({ mGal: gravityUnit, E: gradientUnit, nT: magneticUnit })[COMPONENTS[component].unit];

function takenOf({ component, ...data }: SurveyData, choices: ResolvedChoices): Inspection['taken'] {
  const ranges = rangesOf(data);
  const held = component && COMPONENTS[component].unit;
  const given = component && fileUnitOf(component, choices);
  const units = new Set([ranges.xRange && choices.lengthUnit, ranges.zRange && choices.heightUnit, given]);
  return { ...ranges, from: [...units].flatMap((unit) => (unit && unit !== 'm' && unit !== held ? [unit] : [])) };
}

function interpretTable(
  given: Table,
  kind: FileKind,
  reading: ReadOptions,
  overall?: Partial<Inspection>,
): Interpreted {
  const missing: string[] = [];
  const chosen = withChanges(applicableChoices(given, reading, missing), reading.choices);
  const [used, requested] = kind === 'terrain' ? positionsOnly(given, chosen) : [given, chosen];
  const table = withKnownCrs(withStatedCrs(used, requested));
  const headerWarnings = [...table.warnings, ...missing];
  const questions: Question[] = kind === 'survey' ? [...(table.questions ?? [])] : [];
  const stated = requested.crs === undefined ? table.crs : requested.crs;
  const unitOfCrs = stated && !requested.mineGrid ? findCrs(stated).unit : undefined;
  const choices = resolveChoices(table, requested, headerWarnings, unitOfCrs, questions);
  const read = (warnings: string[]) => {
    if (kind === 'survey' && table.refusal) throw new InputError(table.refusal);
    // Terrain is a second file of a command, whose flags are the survey's.
    const isTerrain = kind === 'terrain' && !reading.heightsOptional && choices.columns.station === null;
    requireAnswers(questions, requested, isTerrain ? 'topographyTable' : undefined);
    const found =
      kind === 'terrain'
        ? { ...pointsFromTable(table, choices, warnings, !reading.heightsOptional), others: [] }
        : surveyFromTable(table, choices, warnings);
    const data = found.data as SurveyData;
    if (found.others.length > 0 && choices.placement !== 'borehole') {
      const columns = Object.fromEntries([data, ...found.others].map(({ component, values }) => [component, values]));
      const problem = axesWarning(table.name, data, columns, choices.axes);
      if (problem && !requested.axes && !table.axes) throw new Ambiguity(axesQuestion(problem));
      if (problem) warnings.push(problem);
    }
    const details: Detail[] = [...(found.inspection.details ?? []), ['Positions', 'Distances along a line, as x']];
    const inspection = { ...found.inspection, ...(table.isAlongLine && { details }), ...overall };
    return { data, others: found.others, inspection };
  };
  return {
    kind,
    table: { names: given.columns.map((_, column) => titleOf(given, column)), sample: table.sample, choices },

    inspect() {
      if (kind === 'terrain' || choices.columns.value !== null || /^(delimited|xlsx)/.test(table.format))
        return read([...headerWarnings]).inspection;
      const warnings = [
        ...headerWarnings,
        `${table.name}: no column was recognized as the reading. Choose one (--channel).`,
      ];
      return {
        ...pointsFromTable(table, choices, warnings, false).inspection,
        kind: 'survey',
        valueRange: undefined,
        mean: undefined,
      };
    },

    async parse() {
      const warnings = [...headerWarnings];
      const { data, others, inspection } = read(warnings);
      const toMetres = choices.lengthUnit === 'deg' ? 1 : TO_METRES[choices.lengthUnit];
      const wantsDegrees = kind === 'survey' || data.station !== undefined;
      const workingCrs = table.isAlongLine ? undefined : reading.workingCrs;
      const request = { name: table.name, choices, toMetres, workingCrs, wantsDegrees };
      const conversions: Detail[] = [];
      const { crs, ...placed } = await place(data, request, warnings, conversions);
      const { line, station, component, ...columns } = { ...data, ...placed };
      const measured = { component, others: others.length > 0 ? others.map((other) => other.component) : undefined };
      const components = componentsOf(measured);

      // Stations for a forward model take a field too, if that is what is asked of them.
      const isMagnetic = components.includes('tmi') || (reading.heightsOptional && choices.component === 'tmi');
      const isDirected = components.some((one) => one === 'guv' || dependsOnAxes(one));
      const bearings = isMagnetic || isDirected ? await bearingsOf(data, request, crs) : { turn: 0 };
      if (isDirected && Math.abs(bearings.turn) > NOTABLE_TURN) {
        warnings.push(
          `${table.name}: its components are taken along the north of the working grid, which is ${Math.abs(bearings.turn).toFixed(1)}° from the file's own.`,
        );
      }
      const magnetism = isMagnetic ? inducingFieldOf(table, request, bearings, warnings) : undefined;
      const details = [...(inspection.details ?? []), ...conversions, ...(magnetism ? fieldDetails(magnetism) : [])];
      return {
        kind,
        chosen: withColumnsNamed(given, chosen),
        choices,
        inspection: {
          ...inspection,
          crs,
          taken: takenOf({ ...data, ...placed }, choices),
          details: details.length > 0 ? details : undefined,
        },
        ...measured,
        ...(table.isAlongLine && { isAlongLine: true }),
        ...magnetism,
        ...(kind === 'survey' && placementOf(table.name, choices)),
        labels: line || station ? { line: line?.names, station: station?.names } : undefined,
        arrays: {
          ...(columns as Omit<typeof columns, keyof SurveyFacts>),
          ...Object.fromEntries(
            others.flatMap((other) => [
              [`values:${other.component}`, other.values],
              [`deviations:${other.component}`, other.deviations],
            ]),
          ),
          line: line?.indices,
          station: station?.indices,
        },
      };
    },
  };
}

function whole(parsed: ParsedFile & { kind: FileKind }): Interpreted {
  return { kind: parsed.kind, inspect: () => parsed.inspection, parse: async () => parsed };
}

/** A mesh or model that is asked for is read as one whatever it looks like, so that the refusal says what is wrong with it. */
export async function interpretFile(
  file: SourceFile,
  reading: ReadOptions = {},
  open: (file: SourceFile) => Promise<Opened> = openFile,
): Promise<Interpreted> {
  const { kind } = reading;
  const opened: Opened =
    kind === 'mesh' || kind === 'constraint'
      ? { holds: kind === 'mesh' ? 'mesh' : 'model', source: decodeText(unpackWithCompanions(file)) }
      : await open(file);
  if (opened.holds === 'table') {
    const table = withDistances(withMetadataApplied(opened.table), withChanges(reading.kept, reading.choices));
    return interpretTable(table, kind ?? (holdsTerrain(table, reading.choices) ? 'terrain' : 'survey'), reading);
  }
  if (opened.holds === 'grid')
    return interpretGrid(file.name, opened.file, reading, (table, use, overall) =>
      interpretTable(table, use, reading, overall),
    );
  if (kind === 'survey' || kind === 'terrain')
    throw new InputError(
      `${file.name} is a UBC-GIF ${opened.holds}, and a table of stations or a grid is needed here.`,
    );
  if (opened.holds === 'mesh') return whole({ kind: 'mesh', ...meshFrom(opened.source), arrays: {} });
  const { values, inspection } = modelFrom(opened.source);
  return whole({ kind: 'constraint', inspection, arrays: { values } });
}

export const parseFile = async (file: SourceFile, reading?: ReadOptions) =>
  (await interpretFile(file, reading)).parse();

/** Degrees go into a UTM zone of WGS 84 unless another system is asked for. */
const isConverted = ({ crs, toCrs, lengthUnit, ellipsoidalHeights }: ResolvedChoices) =>
  toCrs || ellipsoidalHeights || (crs && lengthUnit === 'deg' && datumOf(findCrs(crs)) !== datumOf(wgs84()));

/** With the file's coordinate system. The stations are placed only for an inducing field, a datum shift or the geoid. */
export async function inspectFile(file: SourceFile, reading?: ReadOptions): Promise<Inspection> {
  const { table, inspect, parse } = await interpretFile(file, reading);
  const read = inspect();
  const needsPlace = read.components?.includes('tmi') || (table && isConverted(table.choices));
  const inspection = needsPlace ? (await parse()).inspection : read;
  if (!table) return inspection;
  const { crs, columns, lengthUnit, heightUnit, component } = table.choices;
  const units = Object.entries({
    positions: lengthUnit,
    elevations: columns.z && heightUnit,
    readings: columns.value && fileUnitOf(component, table.choices),
  })
    .filter(([, unit]) => unit && !['m', 'deg', 'mGal', 'nT', 'E'].includes(unit))
    .map(([what, unit]) => `${what} in ${unit}`);
  const details: Detail[] = [
    ...(crs ? [[PLACEMENT_LABELS.stated, findCrs(crs).label] as const] : []),
    ...(inspection.details ?? []),
    ...(units.length > 0 ? [['Units', units.join(', ')] as const] : []),
  ];
  return details.length > 0 ? { ...inspection, details } : inspection;
}
