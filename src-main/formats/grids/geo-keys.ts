// What a GeoTIFF's keys say of its positions and heights.
import { readPrj } from '../crs/prj';
import { projectionTerms, projString } from '../crs/proj-terms';
import { TO_METRES } from '../units';
import type { Coordinates } from './crs';
import type { GridFile } from './grid-file';

export type GeoKeys = Readonly<Record<string, unknown>>;

const GEOGRAPHIC_MODEL = 2;
const USER_DEFINED = 32767;
const DEGREES = 9102;
const METRES_IN_UNIT = new Map<unknown, number>([
  [9001, 1],
  [9002, TO_METRES.ft],
  [9003, TO_METRES['us-ft']],
  [9036, 1000],
]);

const METHODS = new Map<unknown, string>([
  [1, 'Transverse Mercator'],
  [7, 'Mercator'],
  [8, 'Lambert Conic Conformal 2SP'],
  [9, 'Lambert Conic Conformal 1SP'],
  [10, 'Lambert Azimuthal Equal Area'],
  [11, 'Albers'],
  [16, 'Oblique Stereographic'],
  [18, 'Cassini'],
  [22, 'Polyconic'],
]);

const codeIn = (value: unknown) => (typeof value === 'number' && value > 0 && value < USER_DEFINED ? value : undefined);
const epsg = (value: unknown) => codeIn(value) && `EPSG:${codeIn(value)}`;
const citation = (text: unknown) => (typeof text === 'string' && text.split('|')[0].trim()) || undefined;

/** A projection with no code of its own: a UTM zone by number, or a method and its parameters. */
function userDefined(keys: GeoKeys, metresPerUnit = 1): string | undefined {
  const number = (...names: string[]) =>
    names.map((name) => keys[`${name}GeoKey`]).find((value) => typeof value === 'number');
  const length = (...names: string[]) => (number(...names) ?? 0) * metresPerUnit;
  const [, hemisphere, zone] = /^16([01])([0-5]\d|60)$/.exec(String(keys.ProjectionGeoKey)) ?? [];
  const projection = zone
    ? { proj: 'utm', zone: Number(zone), south: hemisphere === '1' || undefined }
    : projectionTerms(METHODS.get(keys.ProjCoordTransGeoKey) ?? '', {
        lat_0: number('ProjFalseOriginLat', 'ProjNatOriginLat', 'ProjCenterLat'),
        lon_0: number('ProjFalseOriginLong', 'ProjNatOriginLong', 'ProjCenterLong'),
        lat_1: number('ProjStdParallel1'),
        lat_2: number('ProjStdParallel2'),
        k: number('ProjScaleAtNatOrigin'),
        x_0: length('ProjFalseOriginEasting', 'ProjFalseEasting'),
        y_0: length('ProjFalseOriginNorthing', 'ProjFalseNorthing'),
      });
  // EPSG numbers the older geographic systems 2000 below their datums.
  const datum = epsg(keys.GeographicTypeGeoKey) || epsg((codeIn(keys.GeogGeodeticDatumGeoKey) ?? 0) - 2000);
  const isInDegrees = (keys.GeogAngularUnitsGeoKey ?? DEGREES) === DEGREES;
  return projection && datum && isInDegrees ? projString({ ...projection, datum, to_meter: metresPerUnit }) : undefined;
}

export function coordinatesOf(keys: GeoKeys): Coordinates {
  const citations = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey, keys.GeogCitationGeoKey];
  const esri = readPrj(/ESRI PE String = ([^|]*)/.exec(citations.join('|'))?.[1] ?? '');
  const model = keys.GTModelTypeGeoKey;
  if (model === GEOGRAPHIC_MODEL || (!model && keys.GeographicTypeGeoKey && !keys.ProjectedCSTypeGeoKey))
    return {
      crs: epsg(keys.GeographicTypeGeoKey) || (esri?.crs ?? citation(keys.GeogCitationGeoKey)),
      isGeographic: true,
    };
  const unitSize = Number(keys.ProjLinearUnitSizeGeoKey);
  const metresPerUnit = METRES_IN_UNIT.get(keys.ProjLinearUnitsGeoKey) ?? (unitSize > 0 ? unitSize : undefined);
  const code = epsg(keys.ProjectedCSTypeGeoKey);
  if (!code && esri) return esri;
  return {
    crs:
      code || (userDefined(keys, metresPerUnit) ?? citation(keys.PCSCitationGeoKey) ?? citation(keys.GTCitationGeoKey)),
    metresPerUnit,
  };
}

/** EPSG's vertical systems that are not in metres. */
const IN_FEET = [5614, 5754, 6130, 6131, 6132, 8050, 8051, 8228, 8897];
const IN_US_FEET = [5702, 6358, 6359, 6360, 8052, 8053, 10919];
/** Those that are positive down, as first and last codes. */
const DEPTHS =
  '5336 5612 5614 5706 5715 5734 5739 5789 5831 5861-5867 5873 6357-6359 7976 8051 8053 8358 8378 8897 9287-9288 9672 10150-10151 10349 10364 10370-10379 10547-10552 10649-10650 10678 11450-11451 11454-11455'
    .split(' ')
    .map((run) => run.split('-').map(Number));

/** GeoTIFF 1.0 gives the ellipsoids codes from 5001, and 1.1 names a geographic system with heights, such as 4979. */
const isEllipsoid = (code: number) => (code >= 4000 && code <= 5033) || [6319, 7843].includes(code);

/** Nothing if it has no vertical keys. */
export function heightsOf(
  keys: GeoKeys,
): (Pick<GridFile, 'metresPerHeight' | 'isEllipsoidal'> & { isDepth: boolean }) | undefined {
  const code = codeIn(keys.VerticalCSTypeGeoKey) ?? 0;
  const stated = METRES_IN_UNIT.get(keys.VerticalUnitsGeoKey);
  if (!code && !stated) return undefined;
  const ofSystem = IN_FEET.includes(code) ? TO_METRES.ft : IN_US_FEET.includes(code) ? TO_METRES['us-ft'] : 1;
  return {
    metresPerHeight: stated ?? ofSystem,
    isEllipsoidal: isEllipsoid(code),
    isDepth: DEPTHS.some(([first, last = first]) => code >= first && code <= last),
  };
}
