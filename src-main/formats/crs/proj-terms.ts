// Coordinate systems as PROJ strings, the form into which every file's own description of one is put.
import { LENGTH_UNITS, type PositionUnit } from '#main/contract/imports';
import { TO_METRES } from '../units';

/**
 * Angles are in degrees and lengths in metres. Beside PROJ's own terms, `init` is the system's EPSG code, `title` its
 * name, and `datum` a list of names or EPSG codes for its datum.
 */
export type ProjTerms = Readonly<Record<string, string | number | true | undefined>>;

export function projString(terms: ProjTerms): string {
  const written = (value: string | number) =>
    typeof value === 'number' ? Number(value.toPrecision(12)) : value.replace(/\s+/g, '_');
  return Object.entries(terms)
    .flatMap(([key, value]) => (value === undefined ? [] : value === true ? `+${key}` : `+${key}=${written(value)}`))
    .join(' ');
}

export function projTerms(text: string): ProjTerms {
  const terms = [...text.matchAll(/(?:^|\s)\+(\w+)(?:=(\S+))?/g)];
  return Object.fromEntries(
    terms.map(([, key, value]) => [key, value === undefined || (Number.isFinite(+value) ? +value : value)]),
  );
}

/** The unit that is so many metres long. The two feet differ by two parts in a million. */
export const lengthUnitOf = (metres = NaN) =>
  LENGTH_UNITS.find((unit) => Math.abs(metres / TO_METRES[unit] - 1) < 5e-7);

/** Nothing for a unit, such as the link, that Plumbline does not read. */
export function unitOf({ proj, units, to_meter = 1 }: ProjTerms): PositionUnit | undefined {
  if (proj === 'longlat') return 'deg';
  return units ? LENGTH_UNITS.find((unit) => unit === units) : lengthUnitOf(Number(to_meter));
}

/** For positions that have been turned into metres: a system in a unit that Plumbline does not read, without that unit. */
export const rescaled = (crs: string) => (unitOf(projTerms(crs)) ? crs : crs.replace(/ \+to_meter=\S+/, ''));

/** A projection's parameters by PROJ's names, whichever of them the file gives. */
export type Parameters = Partial<
  Record<'lat_0' | 'lon_0' | 'lat_1' | 'lat_2' | 'alpha' | 'gamma' | 'k' | 'x_0' | 'y_0', number>
>;

const as = (proj: string) => (given: Parameters) => ({ proj, ...given });

const southOrientated = (given: Parameters) => ({ proj: 'tmerc', axis: 'wsu', ...given, k: Math.abs(given.k ?? 1) });

/** With one standard parallel, that is the origin's latitude. */
function lambertConic({ lat_0, lat_1 = lat_0, ...rest }: Parameters): ProjTerms {
  return { proj: 'lcc', lat_0: lat_0 ?? lat_1, lat_1, ...rest };
}

/** GDAL gives the latitude of true scale as that of the origin, and Esri as a standard parallel. */
function polarStereographic({ lat_0, lat_1, k, ...rest }: Parameters): ProjTerms {
  const latitude = lat_1 ?? lat_0 ?? 90;
  const scale = Math.abs(latitude) === 90 ? { k } : { lat_ts: latitude };
  return { proj: 'stere', lat_0: 90 * Math.sign(latitude), ...scale, ...rest };
}

const obliqueMercator =
  (fromNaturalOrigin: boolean) =>
  ({ lon_0, alpha, gamma = alpha, ...rest }: Parameters): ProjTerms =>
    !fromNaturalOrigin && alpha === 90 && gamma === 90
      ? { proj: 'somerc', lon_0, ...rest }
      : { proj: 'omerc', no_uoff: fromNaturalOrigin || undefined, lonc: lon_0, alpha, gamma, ...rest };

/** By their names in EPSG's, GDAL's, Esri's and Geosoft's usage, without spaces or signs. */
const METHODS: readonly (readonly [RegExp, (given: Parameters) => ProjTerms])[] = [
  [/^transversemercatorsouthorient/, southOrientated],
  [/^(transversemercator(complex|3d)?|gausskruger)$/, (given) => (given.k! < 0 ? southOrientated : as('tmerc'))(given)],
  [/^lambert(conformalconic|conicconformal)([12]sp)?$/, lambertConic],
  [/^albers/, as('aea')],
  [/^(polarstereographic(variant[ab])?|stereographic(north|south)pole)$/, polarStereographic],
  [/^(oblique|double)stereographic$/, as('sterea')],
  [/^stereographic$/, as('stere')],
  [/^(hotineobliquemercator|rectifiedskeworthomorphic)(variantb|(azimuth)?center)$/, obliqueMercator(false)],
  [/^(hotineobliquemercator|rectifiedskeworthomorphic)(varianta|(azimuth)?naturalorigin)?$/, obliqueMercator(true)],
  [/^mercator([12]sp|variant[ab])?$/, ({ lat_1, ...rest }) => ({ proj: 'merc', lat_ts: lat_1, ...rest })],
  [/^cassini(soldner)?$/, as('cass')],
  [/^lambertazimuthalequalarea$/, as('laea')],
  [/^(modified)?azimuthalequidistant$/, as('aeqd')],
  [/^equidistantconic$/, as('eqdc')],
  [/^(american)?polyconic$/, as('poly')],
  [/^newzealandmapgrid$/, as('nzmg')],
];

export const lettersOf = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Nothing for a method that is not known. */
export function projectionTerms(method: string, parameters: Parameters): ProjTerms | undefined {
  return METHODS.find(([pattern]) => pattern.test(lettersOf(method)))?.[1](parameters);
}
