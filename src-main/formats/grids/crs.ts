import { TO_METRES } from '../units';
import type { GridFile } from './grid-file';

export type Coordinates = Pick<GridFile, 'crs' | 'isGeographic' | 'metresPerUnit'>;

const LENGTH_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(ft|(international)?f(oo|ee)t)$/, TO_METRES.ft],
  [/^(ftus|usft|footus|us(survey)?f(oo|ee)t)$/, TO_METRES['us-ft']],
];

export function metresIn(unit: string | undefined): number | undefined {
  const plain = unit?.toLowerCase().replace(/[^a-z]/g, '') ?? '';
  return LENGTH_UNITS.find(([pattern]) => pattern.test(plain))?.[1];
}

interface Datum {
  readonly geographic: number;
  /** The code of zone n is `base` + n, for the zones that have one. */
  readonly north?: readonly [base: number, first: number, last: number];
  readonly south?: readonly [base: number, first: number, last: number];
}

const DATUMS = new Map<string, Datum>([
  ['WGS84', { geographic: 4326, north: [32600, 1, 60], south: [32700, 1, 60] }],
  ['GDA94', { geographic: 4283, south: [28300, 48, 58] }],
  ['GDA2020', { geographic: 7844, south: [7800, 46, 59] }],
  ['AGD66', { geographic: 4202, south: [20200, 49, 58] }],
  ['AGD84', { geographic: 4203, south: [20300, 49, 56] }],
  ['NAD27', { geographic: 4267, north: [26700, 1, 22] }],
  ['NAD83', { geographic: 4269, north: [26900, 1, 23] }],
]);

/** The EPSG code of a common datum with one of ER Mapper's projections, such as MGA54, NUTM11 or GEODETIC. */
export function epsgOf(datumName: string, projection: string): string | undefined {
  const datum = DATUMS.get(datumName.toUpperCase());
  if (/^GEODETIC$/i.test(projection)) return datum && `EPSG:${datum.geographic}`;
  const [, family, zone] = /^(NUTM|SUTM|MGA|(?:TM)?AMG)(\d+)$/.exec(projection.toUpperCase()) ?? [];
  const zones = family === 'NUTM' ? datum?.north : datum?.south;
  return zones && +zone >= zones[1] && +zone <= zones[2] ? `EPSG:${zones[0] + +zone}` : undefined;
}
