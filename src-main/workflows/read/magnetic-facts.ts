// The inducing field of a survey, and its grid convergence.
import { InputError, withErrorContext } from '#engine/base/input-error';
import { quantileOf } from '#engine/base/statistics';
import { angleBetween, type InducingField } from '#engine/forward/fields/magnetic';
import { IGRF_NAME, igrfAt, LATEST_EPOCH, yearFrom, type Place } from '#engine/forward/geomagnetism/igrf';
import { pickPoints, type Points } from '#engine/geometry/points';
import { sampleIndices } from '#engine/survey/field/coverage';
import type { SurveyFacts } from '#main/contract/survey-facts';
import { isWithin } from '#main/formats/columns/profile';
import { yearIn } from '#main/formats/columns/survey-date';
import type { Table } from '#main/formats/tables/table';
import { place, type PlacementRequest } from '#main/geodesy/placement';

const DEGREES = 180 / Math.PI;
const ECCENTRICITY_SQUARED = 0.00669438;
/** In nT. The Earth's field lies between 22,000 and 68,000, but models are made with round numbers beyond. */
const STRENGTHS = [1000, 200_000] as const;
/** Few airborne surveys that are still in use are older. */
const OLD_SURVEY = 1970;

export interface Bearings {
  /** Degrees clockwise from the north of the working grid to that of the file. */
  readonly turn: number;
  /** Degrees clockwise from true north to that of the working grid. */
  readonly convergence?: number;
  readonly middle?: Place;
}

/** Follows a short step to the file's north, from the middle of its stations, into the working system. */
export async function bearingsOf(given: Points, request: PlacementRequest, crs?: string): Promise<Bearings> {
  const sample = pickPoints(given, sampleIndices(given.x.length, 5000));
  const [x, y, z] = [sample.x, sample.y, sample.z].map((values) => quantileOf(values, 0.5));
  if (Number.isNaN(x)) return { turn: 0 };
  const step = request.choices.lengthUnit === 'deg' ? 1e-3 : 100;
  const ends = await place(
    { x: Float64Array.of(x, x), y: Float64Array.of(y, y + step) },
    { ...request, choices: { ...request.choices, toCrs: crs ?? null }, wantsDegrees: true },
    [],
  );
  const change = ([from, to]: Float64Array) => to - from;
  const turn = Math.atan2(change(ends.x), change(ends.y)) * DEGREES;
  if (!ends.latitude || !ends.longitude) return { turn };
  const latitude = ends.latitude[0] / DEGREES;
  const eastPerNorth =
    (Math.cos(latitude) * (1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2)) / (1 - ECCENTRICITY_SQUARED);
  const bearing = Math.atan2(wrapped(change(ends.longitude)) * eastPerNorth, change(ends.latitude)) * DEGREES;
  return {
    turn,
    convergence: Number(wrapped(bearing - turn).toFixed(4)),
    middle: { latitude: ends.latitude[0], longitude: ends.longitude[0], height: z || 0 },
  };
}

const wrapped = (degrees: number) => degrees - 360 * Math.round(degrees / 360);

function checked(name: string, field: InducingField): InducingField {
  const { intensity, inclination, declination } = field;
  if (isWithin(intensity, ...STRENGTHS) && Math.abs(inclination) <= 90 && Math.abs(declination) <= 360) return field;
  throw new InputError(
    `${name}: ${intensity} nT at inclination ${inclination}° and declination ${declination}° is not an inducing field. Give the strength in nT, then the inclination and declination (--field 50000,65,25).`,
  );
}

/** The field is the user's, else the file's, else the IGRF's. */
export function inducingFieldOf(
  table: Table,
  { choices }: PlacementRequest,
  { turn, convergence, middle }: Bearings,
  warnings: string[],
): Pick<SurveyFacts, 'field' | 'convergence' | 'year' | 'atPole'> {
  const { name } = table;
  const year = choices.date ? withErrorContext(name, () => yearFrom(choices.date!)) : yearIn(table);
  const facts = { convergence, year, atPole: choices.atPole || undefined };
  if (choices.field) {
    const [intensity, inclination, declination] = choices.field;
    return { ...facts, field: { ...checked(name, { intensity, inclination, declination }), source: 'as given' } };
  }
  if (table.field) {
    const declination = checked(`${name}, line 1`, table.field).declination + turn + (convergence ?? 0);
    return { ...facts, field: { ...table.field, declination, source: "the file's" } };
  }
  if (!middle) return facts;
  const field = withErrorContext(name, () => igrfAt(middle, year ?? LATEST_EPOCH));
  if (year === undefined) {
    const drift = angleBetween(field, igrfAt(middle, OLD_SURVEY)).toFixed(1);
    warnings.push(
      `${name} has no date, so the inducing field is that of ${LATEST_EPOCH}. In ${OLD_SURVEY} it pointed ${drift}° away. Give the date (--date) or the field (--field).`,
    );
  }
  return { ...facts, field: { ...field, source: `the ${IGRF_NAME} for ${(year ?? LATEST_EPOCH).toFixed(1)}` } };
}

/** For the user to check. */
export function fieldDetails({ field, convergence, atPole }: SurveyFacts): [string, string][] {
  if (!field) return [['Inducing field', 'Not known. Give it, or the coordinate system and the date']];
  const angle = (degrees: number) => `${Number(degrees.toFixed(2))}°`;
  const strength = `${Math.round(field.intensity).toLocaleString('en')} nT, ${field.source}`;
  if (atPole)
    return [
      ['Inducing field', strength],
      ['Inclination', '90°, as it is reduced to the pole'],
    ];
  const fromGrid = `${angle(field.declination - (convergence ?? 0))} from grid north`;
  return [
    ['Inducing field', strength],
    ['Inclination', angle(field.inclination)],
    ['Declination', convergence === undefined ? fromGrid : `${angle(field.declination)}, or ${fromGrid}`],
  ];
}
