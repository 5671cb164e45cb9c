// Compares and completes coordinate systems that are described by their parameters.
import { projString, type ProjTerms } from '#main/formats/crs/proj-terms';
import { datumNamed, datumOfSystem, type Datum } from './datums';

const WGS84 = 4326;
/** In metres. The ellipsoid that a file states may differ from its datum's by rounding alone. */
const SAME_AXIS = 1;

/** The terms that place a projection, each with its default and the difference that moves a point by a centimetre. */
const NUMBERS: Readonly<Record<string, readonly [usual: number, tolerance: number]>> = {
  lat_0: [0, 1e-7],
  lon_0: [0, 1e-7],
  lonc: [0, 1e-7],
  lat_1: [NaN, 1e-7],
  lat_2: [NaN, 1e-7],
  lat_ts: [0, 1e-7],
  alpha: [NaN, 1e-7],
  gamma: [NaN, 1e-7],
  k: [1, 2e-9],
  x_0: [0, 0.01],
  y_0: [0, 0.01],
  pm: [0, 1e-7],
};
const WORDS = ['proj', 'axis', 'no_uoff'];

/** In degrees east of Greenwich. */
const MERIDIANS: Readonly<Record<string, number>> = {
  athens: 23.7163375,
  bern: 7.439583333,
  bogota: -74.080916667,
  brussels: 4.367975,
  ferro: -17.666666667,
  jakarta: 106.807719444,
  lisbon: -9.131906111,
  oslo: 10.722916667,
  paris: 2.337229167,
  rome: 12.452333333,
  stockholm: 18.058277778,
};

/** One spelling for each projection. */
function canonical(given: ProjTerms): ProjTerms {
  const { proj, zone, south, lat_1, lat_2 = proj === 'lcc' ? lat_1 : undefined, k_0, k = k_0, pm } = given;
  const terms = { ...given, k, pm: typeof pm === 'string' ? MERIDIANS[pm] : pm };
  if (proj === 'utm')
    return { ...terms, proj: 'tmerc', lon_0: 6 * Number(zone) - 183, k: 0.9996, x_0: 500_000, y_0: south ? 1e7 : 0 };
  const parallels = [lat_1, lat_2].map(Number).sort((a, b) => a - b);
  const turned = (angle: unknown) => (typeof angle === 'number' ? (angle + 360) % 360 : undefined);
  return {
    ...terms,
    ...(lat_2 !== undefined && { lat_1: parallels[0], lat_2: parallels[1] }),
    alpha: turned(given.alpha),
    gamma: turned(given.gamma),
  };
}

function agree(key: string, a: ProjTerms, b: ProjTerms): boolean {
  const [usual, tolerance] = NUMBERS[key];
  return a[key] === b[key] || Math.abs(Number(a[key] ?? usual) - Number(b[key] ?? usual)) <= tolerance;
}

/** Whatever their datums and units. */
export function isSameProjection(one: ProjTerms, other: ProjTerms): boolean {
  const [a, b] = [canonical(one), canonical(other)];
  return WORDS.every((key) => a[key] === b[key]) && Object.keys(NUMBERS).every((key) => agree(key, a, b));
}

/** Without the datum, the unit and parameters at their defaults. */
export function projectionOnly(terms: ProjTerms): ProjTerms {
  const all = canonical(terms);
  const keys = [...WORDS, ...Object.keys(NUMBERS).filter((key) => !agree(key, all, {}))];
  return Object.fromEntries(keys.map((key) => [key, all[key]]));
}

/** Those that it names whose ellipsoid is the one that it states, from the most specific. */
export function knownDatums({ datum = '', a }: ProjTerms): Datum[] {
  return String(datum)
    .split(',')
    .flatMap((name) => datumNamed(name) ?? [])
    .filter((found) => typeof a !== 'number' || Math.abs(found.a - a) < SAME_AXIS);
}

/** The terms by which `describedDatum` finds it again. */
export function datumTerms(terms: ProjTerms): ProjTerms {
  const known = knownDatums(terms).at(0);
  if (known) return { datum: datumNamed(known.name) === known ? known.name : `EPSG:${known.systems[0]}` };
  const { a, b, rf, towgs84 } = terms;
  return { a, b, rf, towgs84 };
}

const unlisted = new Map<string, Datum>();

/** A datum that the EPSG dataset lacks is known by its ellipsoid, and by any shift to WGS 84 that its file states. */
export function describedDatum(terms: ProjTerms): Datum {
  const key = projString(datumTerms(terms));
  const found = knownDatums(terms).at(0) ?? unlisted.get(key);
  if (found) return found;
  const [a, b, rf] = [terms.a, terms.b, terms.rf].map(Number);
  const datum: Datum = { name: 'an unlisted datum', a, flattening: rf ? 1 / rf : 1 - b / a, systems: [], shifts: [] };
  const parameters = String(terms.towgs84).split(',').map(Number);
  if ([3, 7].includes(parameters.length) && parameters.every(Number.isFinite)) {
    const to = datumOfSystem(WGS84)!;
    const name = `The file's own shift to ${to.name}`;
    const shift = { name, from: datum, to, accuracy: Infinity, area: [-180, -90, 180, 90], parameters } as const;
    for (const end of [datum, to]) end.shifts.push(shift);
  }
  unlisted.set(key, datum);
  return datum;
}
