// The Earth tide, by Longman (1959, doi:10.1029/JZ064i012p02351), whose symbols these are.
import { DEGREE } from '#engine/base/angles';

const { sin, cos, PI } = Math;
const DAY = 86_400_000;
const EPOCH = Date.UTC(1899, 11, 31, 12);

/** GM in m³/s², and the mean distance in metres. */
const MOON = { gm: 4.9028e12, distance: 3.84402e8, eccentricity: 0.0549, inclination: 5.145 * DEGREE };
const SUN = { gm: 1.32712e20, distance: 1.496e11 };
const OBLIQUITY = 23.452 * DEGREE;
/** The Sun's mean motion over the Moon's. */
const MOTION_RATIO = 0.074804;
/** The gravimetric factor: the elastic Earth's gravity tide over a rigid one's. */
export const GRAVIMETRIC_FACTOR = 1.16;

/** The cosine of a body's zenith angle, from its orbit's tilt to the equator, its place in it, and the meridian's. */
function zenithCosine(latitude: number, tilt: number, along: number, meridian: number): number {
  const inPlane = cos(along) * cos(meridian) + cos(tilt) * sin(along) * sin(meridian);
  return sin(latitude) * sin(tilt) * sin(along) + cos(latitude) * inPlane;
}

/**
 * The tide correction in mGal, to be added to a reading: the upward tidal acceleration of the Moon and Sun, so positive
 * when either is overhead. Time is in milliseconds since 1970, UTC. Degrees are positive north and east, though the
 * paper's are west.
 */
export function tideCorrection(time: number, latitude: number, longitude: number, height: number): number {
  const days = (time - EPOCH) / DAY;
  const T = days / 36525;
  // Mean longitudes of the Moon, its perigee, its ascending node, the Sun and its perigee.
  const s = (270.43659 + 481267.89057 * T + 0.00198 * T * T) * DEGREE;
  const p = (334.32956 + 4069.03403 * T - 0.01032 * T * T) * DEGREE;
  const N = (259.18328 - 1934.14201 * T + 0.00208 * T * T) * DEGREE;
  const h = (279.69668 + 36000.76892 * T + 0.0003 * T * T) * DEGREE;
  const p1 = (281.22083 + 1.71902 * T + 0.00045 * T * T) * DEGREE;
  const e1 = 0.01675104 - 0.0000418 * T;
  const [e, i, m] = [MOON.eccentricity, MOON.inclination, MOTION_RATIO];

  // The Moon's orbit against the equator.
  const I = Math.acos(cos(OBLIQUITY) * cos(i) - sin(OBLIQUITY) * sin(i) * cos(N));
  const nu = Math.asin((sin(i) * sin(N)) / sin(I));
  const alpha = Math.atan2((sin(OBLIQUITY) * sin(N)) / sin(I), cos(N) * cos(nu) + sin(N) * sin(nu) * cos(OBLIQUITY));
  const [anomaly, evection, variation] = [s - p, s - 2 * h + p, 2 * (s - h)];
  const ellipse = 2 * e * sin(anomaly) + (5 / 4) * e * e * sin(2 * anomaly);
  const l = s - N + alpha + ellipse + (15 / 4) * m * e * sin(evection) + (11 / 8) * m * m * sin(variation);
  const nearing =
    e * cos(anomaly) + e * e * cos(2 * anomaly) + (15 / 8) * m * e * cos(evection) + m * m * cos(variation);
  const d = MOON.distance / (1 + nearing / (1 - e * e));
  const D = SUN.distance / (1 + (e1 * cos(h - p1)) / (1 - e1 * e1));

  // The mean Sun's hour angle: the epoch is noon at Greenwich.
  const t = 2 * PI * (days % 1) + longitude * DEGREE;
  const moon = zenithCosine(latitude * DEGREE, I, l, t + h - nu);
  const sun = zenithCosine(latitude * DEGREE, OBLIQUITY, h + 2 * e1 * sin(h - p1), t + h);
  const r = 6_378_270 / Math.sqrt(1 + 0.006738 * sin(latitude * DEGREE) ** 2) + height;

  const lunar = ((MOON.gm * r) / d ** 3) * (3 * moon ** 2 - 1 + 1.5 * (r / d) * (5 * moon ** 3 - 3 * moon));
  const solar = ((SUN.gm * r) / D ** 3) * (3 * sun ** 2 - 1);
  return GRAVIMETRIC_FACTOR * (lunar + solar) * 1e5;
}
