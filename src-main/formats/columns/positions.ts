// Which columns are the position, by their names and by how they move.
import { medianOf } from '#engine/base/statistics';
import type { PositionUnit } from '#main/contract/imports';
import type { Column } from '../tables/column-builder';
import type { Table } from '../tables/table';
import { termsOf } from '../text/words';
import { TO_METRES } from '../units';
import { holdsForMost, isSparse, isWithin, positionProfileOf, rankedBy, sharedRows } from './profile';
import { nameRank, isGeographic } from './roles';

export const METRES_PER_DEGREE = 111_200;
/** In metres. A receiver's own scatter hides the shape of a smaller survey. */
const LEAST_BASELINE = 50;

/** Metres in each unit that eastings may be in. */
const SCALES: readonly (readonly [PositionUnit, number])[] = [
  ['m', 1],
  ['ft', TO_METRES.ft],
  ['km', 1000],
];
/** The scale factor allowed to a map projection. The units above differ by far more. */
const STRETCH = 1.15;

/** The median step from row to row, as a fraction of the range: large for a sensor's axis, and small for a track. */
function roughnessOf(column: Column): number {
  const values = column.values.subarray(0, 2000).filter(Number.isFinite);
  const steps = values.subarray(1).map((value, row) => Math.abs(value - values[row]));
  return values.length < 30 ? 0 : medianOf(steps) / positionProfileOf(column).spread;
}

/** The columns that are named as one axis, from the likeliest. */
export function positionCandidates({ columns }: Table, role: 'x' | 'y', among: readonly number[]): number[] {
  const named = among.filter((index) => nameRank(role, columns[index].name) < Infinity);
  if (named.length < 2) return named;
  const alternatives = named.map((index) => columns[index]);
  return rankedBy(named, (index) => [
    isSparse(columns[index], alternatives),
    nameRank(role, columns[index].name),
    roughnessOf(columns[index]) > 0.1,
  ]);
}

/** The table's longitude and latitude, if it has both. */
export function degreesIn(table: Table): [number, number] | undefined {
  const among = [...table.columns.keys()].filter((index) => {
    const column = table.columns[index];
    return !column.isQualifier && isGeographic(column.name) && positionProfileOf(column).count > 0;
  });
  const [[x], [y]] = (['x', 'y'] as const).map((role) => positionCandidates(table, role, among));
  if (x === undefined || y === undefined) return undefined;
  const [longitude, latitude] = [x, y].map((index) => positionProfileOf(table.columns[index]).median);
  return Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90 ? [x, y] : undefined;
}

export interface Agreement {
  /** In which the two columns have the distances of the degrees. None, if they are no projection of them. */
  readonly unit?: PositionUnit;
  /** The first column grows northward and the second eastward, as Gauss–Krüger X and Y do. */
  readonly isSwapped?: boolean;
}

/** How two columns compare with the table's longitude and latitude. Nothing, if those cannot tell. */
export function agreementWithDegrees(table: Table, x: number, y: number): Agreement | undefined {
  const degrees = degreesIn(table);
  if (!degrees || degrees.includes(x) || degrees.includes(y)) return undefined;
  const rows = sharedRows(
    [x, y, ...degrees].map((index) => table.columns[index]),
    positionProfileOf,
  ).filter(([, , longitude, latitude]) => longitude !== 0 || latitude !== 0);
  if (holdsForMost(rows, ([u, v, longitude, latitude]) => Math.hypot(u - longitude, v - latitude) < 0.01))
    return { unit: 'deg' };
  const baselines = rows
    .map((row, i) => {
      const other = rows[(i + Math.ceil(rows.length / 3)) % rows.length];
      const [u, v, longitude, latitude] = row.map((value, axis) => other[axis] - value);
      const shrink = Math.cos(((row[3] + other[3]) * Math.PI) / 360);
      return { u, v, east: METRES_PER_DEGREE * shrink * longitude, north: METRES_PER_DEGREE * latitude };
    })
    .filter(({ east, north }) => Math.hypot(east, north) > LEAST_BASELINE);
  if (baselines.length < 3) return undefined;
  const [unit, scale = 1] =
    SCALES.find(([, metres]) =>
      holdsForMost(baselines, ({ u, v, east, north }) =>
        isWithin((metres * Math.hypot(u, v)) / Math.hypot(east, north), 1 / STRETCH, STRETCH),
      ),
    ) ?? [];
  const follows = (u: number, v: number, east: number, north: number) =>
    Math.hypot(scale * u - east, scale * v - north) < 0.2 * Math.hypot(east, north);
  const isSwapped =
    holdsForMost(baselines, ({ u, v, east, north }) => follows(v, u, east, north)) &&
    !holdsForMost(baselines, ({ u, v, east, north }) => follows(u, v, east, north));
  return { unit, isSwapped };
}

/** The column that gives each row's zone of a projection. */
export const zoneColumnOf = ({ columns }: Table) =>
  columns.find(({ name }) => /^((utm|mga|amg|map|grid)( \d+)? ?)?zone$/.test(termsOf(name)));

export function spansZones(table: Table): boolean {
  const zones = zoneColumnOf(table)?.labels?.names.map((label) => parseInt(label)) ?? [];
  return new Set(zones.filter((zone) => isWithin(zone, 1, 60))).size > 1;
}

export interface Positions {
  readonly x?: number;
  readonly y?: number;
  /** Why the likeliest names were not taken as they stand. */
  readonly remark?: string;
  /** The columns that were named as positions and proved to be something else. */
  readonly rejected?: readonly number[];
}

/** Eastings and northings, unless their values show that the degrees beside them are the position. */
export function findPositions(table: Table, among: readonly number[]): Positions {
  const [x] = positionCandidates(table, 'x', among);
  const others = among.filter((index) => index !== x);
  const ys = positionCandidates(table, 'y', others);
  if (x === undefined || ys.length === 0) return { x, y: ys[0] };
  const isInDegrees = (index: number) => isGeographic(table.columns[index].name);
  const y = ys.find((index) => isInDegrees(index) === isInDegrees(x)) ?? ys[0];
  const degrees = degreesIn(table);
  if (isInDegrees(x) && isInDegrees(y)) return { x, y };
  if (!degrees?.every((index) => among.includes(index))) return { x, y };

  const names = `${table.columns[x].name} and ${table.columns[y].name}`;
  const instead = (cause: string) => ({
    x: degrees[0],
    y: degrees[1],
    remark: `took the longitude and latitude as the position, as ${names} ${cause}.`,
  });
  if (isInDegrees(y)) return { x: degrees[0], y: degrees[1] };
  const moves = (pair: number[]) => pair.some((index) => positionProfileOf(table.columns[index]).spread > 0);
  if (spansZones(table)) return instead('are in several zones');
  if (!moves([x, y]) && moves(degrees)) return instead('do not change');
  const agreement = agreementWithDegrees(table, x, y);
  if (agreement?.isSwapped)
    return { x: y, y: x, remark: `took ${names} as north and east, as its longitudes and latitudes show.` };
  const isNamedEasting = /\b(east|utm|mga)/.test(termsOf(table.columns[x].name));
  return agreement && !agreement.unit && !isNamedEasting
    ? { ...instead('do not follow them'), rejected: [x, y] }
    : { x, y };
}

/** A receiver with no fix writes 0, 0. Near a survey, that is only the origin of its grid. */
export function lacksFix(x: Float64Array, y: Float64Array, inDegrees: boolean): (row: number) => boolean {
  const isOrigin = (row: number) => x[row] === 0 && y[row] === 0;
  if (!x.some((_, row) => isOrigin(row))) return isOrigin;
  const [east, north] = [x, y].map((values) =>
    positionProfileOf({ name: '', values: values.filter((_, row) => !isOrigin(row)) }),
  );
  const gap = Math.hypot(...[east, north].map(({ low, high }) => Math.max(0, low, -high)));
  const isFar = inDegrees ? gap > 0.1 : gap > Math.max(10_000, 2 * east.spread, 2 * north.spread);
  return isFar && east.count >= 3 ? isOrigin : () => false;
}
