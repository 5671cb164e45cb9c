// The International Geomagnetic Reference Field: B = −∇V, with V = a Σ (a/r)ⁿ⁺¹ (g cos mλ + h sin mλ) Pₙᵐ(cos θ) over
// degree n and order m. a is the reference radius, λ the longitude and θ the geocentric colatitude (Langel 1987,
// section 4.1).
import { DEGREE } from '#engine/base/angles';
import { InputError } from '#engine/base/input-error';
import { directionOf, type InducingField, type Vector } from '../fields/magnetic';
import { COEFFICIENTS, EPOCH_YEARS, FIRST_EPOCH } from './igrf-coefficients';

export const IGRF_NAME = 'IGRF-14';
export const IGRF_YEARS = [FIRST_EPOCH, 2030] as const;
/** The last epoch that rests on measurements. */
export const LATEST_EPOCH = 2025;

/** Geodetic degrees, and metres above the ellipsoid. The geoid's 100 m change the field by about 2 nT. */
export interface Place {
  readonly latitude: number;
  readonly longitude: number;
  readonly height: number;
}

const MAX_DEGREE = 13;
const SIZE = MAX_DEGREE + 1;
/** In metres: the model's reference radius, and the axes of WGS 84. */
const [RADIUS, EQUATORIAL, POLAR] = [6_371_200, 6_378_137, 6_356_752.3142];

let rows: number[][] | undefined;

/** By degree × SIZE + order. They change linearly between epochs. */
function coefficientsIn(year: number) {
  if (!(year >= IGRF_YEARS[0] && year <= IGRF_YEARS[1]))
    throw new InputError(`The IGRF covers ${IGRF_YEARS.join(' to ')}, and the date is in ${Math.floor(year)}.`);
  rows ??= COEFFICIENTS.trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const epochs = (year - FIRST_EPOCH) / EPOCH_YEARS;
  const [g, h] = [new Float64Array(SIZE ** 2), new Float64Array(SIZE ** 2)];
  for (const [degree, order, ...values] of rows) {
    const epoch = Math.min(Math.floor(epochs), values.length - 2);
    (order < 0 ? h : g)[degree * SIZE + Math.abs(order)] =
      values[epoch] + (epochs - epoch) * (values[epoch + 1] - values[epoch]);
  }
  return { g, h };
}

/** The field in nT toward true east, true north and down, at any place in a decimal year. */
export function mainFieldIn(year: number): (place: Place) => Vector {
  const { g, h } = coefficientsIn(year);
  const roots = g.map((_, at) => Math.sqrt(Math.max(0, Math.floor(at / SIZE) ** 2 - (at % SIZE) ** 2)));
  const powers = new Float64Array(SIZE);
  return ({ latitude, longitude, height }) => {
    // At a pole itself, east has no meaning.
    const geodetic = Math.max(-89.99999, Math.min(89.99999, latitude)) * DEGREE;
    const normal = EQUATORIAL ** 2 / Math.hypot(EQUATORIAL * Math.cos(geodetic), POLAR * Math.sin(geodetic));
    const fromAxis = (normal + height) * Math.cos(geodetic);
    const alongAxis = (normal * (POLAR / EQUATORIAL) ** 2 + height) * Math.sin(geodetic);
    const radius = Math.hypot(fromAxis, alongAxis);
    const [sin, cos] = [fromAxis / radius, alongAxis / radius];
    powers[0] = (RADIUS / radius) ** 2;
    for (let n = 1; n <= MAX_DEGREE; n++) powers[n] = (powers[n - 1] * RADIUS) / radius;

    // Schmidt's semi-normalized P(n, m) of the colatitude, and its slope, upward in degree from P(m, m).
    let [east, north, down, sectoral] = [0, 0, 0, 1];
    for (let m = 0; m <= MAX_DEGREE; m++) {
      if (m > 0) sectoral *= sin * (m === 1 ? 1 : Math.sqrt(1 - 1 / (2 * m)));
      const cosM = Math.cos(m * longitude * DEGREE);
      const sinM = Math.sin(m * longitude * DEGREE);
      let p = sectoral;
      let below = 0;
      for (let n = m, at = m * SIZE + m; n <= MAX_DEGREE; n++, at += SIZE) {
        const term = powers[n] * (g[at] * cosM + h[at] * sinM);
        north += (term * (n * cos * p - roots[at] * below)) / sin;
        east += (powers[n] * m * (g[at] * sinM - h[at] * cosM) * p) / sin;
        down -= (n + 1) * term * p;
        if (n === MAX_DEGREE) break;
        const next = ((2 * n + 1) * cos * p - roots[at] * below) / roots[at + SIZE];
        below = p;
        p = next;
      }
    }
    const tilt = geodetic - Math.atan2(alongAxis, fromAxis);
    return [east, north * Math.cos(tilt) + down * Math.sin(tilt), down * Math.cos(tilt) - north * Math.sin(tilt)];
  };
}

/** Its declination is from true north. */
export function igrfAt(place: Place, year: number): InducingField {
  const field = mainFieldIn(year)(place);
  return { intensity: Math.hypot(...field), ...directionOf(field) };
}

/** The decimal year of a time in milliseconds since 1970. */
export function yearOf(time: number): number {
  const year = new Date(time).getUTCFullYear();
  return year + (time - Date.UTC(year, 0)) / (Date.UTC(year + 1, 0) - Date.UTC(year, 0));
}

/** The middle of a year, a month or a day, or a decimal year as it stands. */
export function yearFrom(text: string): number {
  if (/^\d{4}\.\d+$/.test(text.trim())) return Number(text);
  const [year, month, day] = /^([12]\d{3})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?$/.exec(text.trim())?.slice(1) ?? [];
  const middle = new Date(Date.UTC(Number(year), Number(month ?? 7) - 1, Number(day ?? 15), 12));
  if (middle.getUTCMonth() !== Number(month ?? 7) - 1)
    throw new InputError(`"${text.slice(0, 40)}" is not a date. Write it as 1990, 1990-06 or 1990-06-15.`);
  return month ? yearOf(middle.getTime()) : Number(year) + 0.5;
}
