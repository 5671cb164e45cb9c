// Closed-form fields of the sources that depth methods assume, and surveys over them. They share no code with those.
import { DEGREE } from '#engine/base/angles';
import { seededRandom } from '#engine/base/random';
import { pointsFrom, spanOf } from '#engine/geometry/points';

export const [EAST, NORTH, GROUND] = [452_000, 7_551_000, 300];

/** East, north and down. */
const unit = ([inclination, declination]) => [
  Math.cos(inclination * DEGREE) * Math.sin(declination * DEGREE),
  Math.cos(inclination * DEGREE) * Math.cos(declination * DEGREE),
  Math.sin(inclination * DEGREE),
];
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Each gives a field, to a factor, at an offset east and north of the source and a height above its top. */
export const SOURCES = {
  dipole({ field, moment = field }) {
    const [f, m] = [unit(field), unit(moment)];
    return (east, north, up) => {
      const r = [east, north, -up];
      return ((3 * dot(f, r) * dot(m, r)) / dot(r, r) - dot(f, m)) / dot(r, r) ** 1.5;
    };
  },
  /** Upright and with no end, but with a base. */
  dike: (given) => linear(given, (x, z) => [z / (x * x + z * z), x / (x * x + z * z)]),
  contact: (given) => linear(given, (x, z) => [Math.atan2(x, z), Math.log(Math.hypot(x, z))]),
  mass: () => (east, north, up) => up / Math.hypot(east, north, up) ** 3,
  cylinder:
    ({ strike }) =>
    (east, north, up) =>
      up / (acrossOf(strike, east, north) ** 2 + up ** 2),
  sheetEdge:
    ({ strike }) =>
    (east, north, up) =>
      Math.atan2(acrossOf(strike, east, north), up),
};

const acrossOf = (strike, east, north) => east * Math.cos(strike * DEGREE) - north * Math.sin(strike * DEGREE);

function linear({ field, strike, height }: { field; strike; height }, parts) {
  const [e, n, down] = unit(field);
  const across = acrossOf(strike, e, n);
  const weights = [down ** 2 - across ** 2, -2 * down * across];
  return (east, north, up) =>
    dot(weights, parts(acrossOf(strike, east, north), up)) -
    dot(weights, parts(acrossOf(strike, east, north), up + height));
}

/** Offsets from the middle of a square survey. */
export function layoutOf(kind, width, spacing, random) {
  const steps = (step) => Array.from({ length: Math.round(width / step) + 1 }, (_, i) => i * step - width / 2);
  if (kind === 'scattered')
    return Array.from({ length: (width / spacing) ** 2 }, () => [0, 1].map(() => width * (random.uniform() - 0.5)));
  return steps(spacing).flatMap((north) =>
    steps(kind === 'lines' ? spacing / 6 : spacing).map((east) => [east, north]),
  );
}

/** `fieldAt` takes an easting, northing and elevation. The noise is a share of the readings' range. */
export function surveyOf(fieldAt, given) {
  const { kind = 'grid', width = 2000, spacing = 40, clearance = 0, relief = 0, noise = 0.01, seed = 1 } = given;
  const { component = 'tmi', peak } = given;
  const random = seededRandom(seed);
  const ground = (x, y) =>
    GROUND + relief * Math.sin((x - EAST) / (0.2 * width)) * Math.cos((y - NORTH) / (0.27 * width));
  const stations = pointsFrom(
    layoutOf(kind, width, spacing, random).map(([x, y]) => [
      EAST + x,
      NORTH + y,
      ground(EAST + x, NORTH + y) + clearance,
    ]),
  );
  const exact = stations.x.map((x, i) => fieldAt(x, stations.y[i], stations.z[i]));
  const span = spanOf(exact);
  const factor = peak ? peak / span : 1;
  const values = exact.map((value) => factor * (value + noise * span * random.normal()));
  return { survey: { name: 'survey.csv', component, stations, values, deviations: null, clearance }, ground };
}

/** Over one of `SOURCES`, whose top is `depth` below the mean ground and `offset` from the survey's middle. */
export function surveyOver(source, { depth, offset = [70, -40], ...given }) {
  const at = SOURCES[source]({ field: [60, 10], strike: 25, height: 50 * depth, ...given });
  const isMagnetic = ['dipole', 'dike', 'contact'].includes(source);
  return surveyOf((x, y, z) => at(x - EAST - offset[0], y - NORTH - offset[1], z - GROUND + depth), {
    ...(isMagnetic ? { peak: 400 } : { component: 'gz', peak: 0.8 }),
    ...given,
  });
}

export const csvOfSurvey = ({ stations: { x, y, z }, values, component }) =>
  [`x,y,z,${component}`, ...Array.from(values, (value, i) => [x[i], y[i], z[i], value].join())].join('\n');
