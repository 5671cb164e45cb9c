// The table of stations that places a meter's readings, and gives their survey its coordinate system.
import { InputError } from '#engine/base/input-error';
import type { Plan } from '#engine/geometry/points';
import { movedSteps, positionsIn } from '#engine/survey/moved-steps';
import type { StationPosition } from '#engine/survey/step';
import type { ResolvedChoices, TableChoices } from '#main/contract/imports';
import type { Step } from '#main/contract/records';
import type { SourceFile } from '#main/formats/source';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { medianPoint, place } from '#main/geodesy/placement';
import { interpretFile, parseFile } from '#main/workflows/read/parse-file';
import { surveyDataOf, type ParsedFile, type ReadOptions } from '#main/workflows/read/parsed-file';
import { reprojecting } from './moves';

export interface PositionsRequest extends Pick<ReadOptions, 'choices' | 'workingCrs'> {
  readonly file: SourceFile;
  /** What the user chose for the survey. Its system is the table's too, unless the table has another. */
  readonly survey?: TableChoices;
}

export const lacksNames = ({ name }: SourceFile) =>
  `${name} has no column of station names. Name it station, or choose it (--station-column).`;

export const isProjected = (crs?: string | null): crs is string => Boolean(crs) && findCrs(crs!).unit !== 'deg';

/** Eastings and northings that name no system are in the survey's, or else in the project's. */
export async function positionsOptions({ file, choices, workingCrs, survey }: PositionsRequest): Promise<ReadOptions> {
  const reading = {
    kind: 'terrain',
    workingCrs,
    choices: { ...choices, toCrs: choices?.toCrs ?? survey?.toCrs },
  } as const;
  const found = (await interpretFile(file, reading)).table?.choices;
  if (found?.crs || choices?.crs === null) return reading;
  const crs = found?.lengthUnit === 'deg' ? survey?.crs : [survey?.crs, workingCrs].find(isProjected);
  // The project's system is worked in metres, whatever its own unit.
  const lengthUnit = crs && crs !== survey?.crs ? found?.lengthUnit : choices?.lengthUnit;
  return { ...reading, choices: { ...reading.choices, crs, lengthUnit } };
}

/** `crs` is the system that the stations were put in. */
export async function readPositions(request: PositionsRequest): Promise<{ stations: StationPosition[]; crs?: string }> {
  const parsed = await parseFile(request.file, await positionsOptions(request));
  const { x, y, z, latitude, longitude, station } = surveyDataOf(parsed);
  if (!station) throw new InputError(lacksNames(request.file));
  const stations = Array.from(x, (_, i) => ({
    station: station.names[station.indices[i]],
    x: x[i],
    y: y[i],
    z: z[i],
    latitude: latitude?.[i],
    longitude: longitude?.[i],
  }));
  return { stations, crs: parsed.inspection.crs };
}

const planOf = (table: readonly StationPosition[]): Plan => ({
  x: Float64Array.from(table, ({ x }) => x),
  y: Float64Array.from(table, ({ y }) => y),
});

async function withDegrees(steps: readonly Step[], name: string, choices: ResolvedChoices, crs: string) {
  const table = positionsIn(steps)!;
  const inMetres = {
    ...choices,
    crs,
    toCrs: null,
    mineGrid: null,
    lengthUnit: 'm',
    ellipsoidalHeights: false,
  } as const;
  const { latitude, longitude } = await place(
    planOf(table),
    { name, choices: inMetres, toMetres: 1, wantsDegrees: true },
    [],
  );
  const stations = table.map((row, i) => ({ ...row, latitude: latitude![i], longitude: longitude![i] }));
  return steps.map((step) => (step.stations === table ? { ...step, stations } : step));
}

interface Systems {
  /** The one that the stations' eastings and northings are in. */
  readonly tableCrs?: string;
  /** They were read in another, so their latitudes must be found again. */
  readonly isRenamed?: boolean;
  readonly workingCrs?: string;
}

/** A survey that a table places is in the table's system, or with it in the one that it must work in. */
export async function placedByTable(survey: ParsedFile, name: string, systems: Systems): Promise<ParsedFile> {
  const table = positionsIn(survey.steps);
  if (!table || !survey.choices) return survey;
  const inSystem = (crs?: string) => ({ ...survey, inspection: { ...survey.inspection, crs } });
  if (!systems.tableCrs) return inSystem(undefined);
  const [from, to] = [systems.tableCrs, survey.choices.toCrs ?? systems.workingCrs ?? systems.tableCrs].map(
    (crs) => findCrs(crs).label,
  );
  const steps =
    systems.isRenamed || typeof table[0].latitude !== 'number'
      ? await withDegrees(survey.steps!, name, survey.choices, from)
      : survey.steps!;
  const change = from !== to && { move: await reprojecting(from, to, medianPoint(planOf(table))), from: planOf(table) };
  return { ...inSystem(to), steps: change ? movedSteps(steps, change) : steps };
}

/** For a dump that is read again. A system that is newly chosen for it is that of its table's eastings and northings. */
export function placedAgain(
  dump: ParsedFile,
  name: string,
  former: { readonly crs?: string; readonly chosen?: TableChoices },
  workingCrs?: string,
): Promise<ParsedFile> {
  const chosen = dump.choices?.crs;
  const isRenamed = isProjected(chosen) && chosen !== former.chosen?.crs;
  return placedByTable(dump, name, {
    tableCrs: isRenamed ? chosen : (former.crs ?? [chosen].find(isProjected)),
    isRenamed,
    workingCrs,
  });
}
