// A hole to test a fitted body: from its hanging wall, as nearly across it as a rig can drill, and near its top, which is
// the part that the readings fix best.
import { DEGREE } from '#engine/base/angles';
import { quantileOf } from '#engine/base/statistics';
import { inMetres } from '#engine/base/wording';
import { vectorOf } from '#engine/forward/fields/tilted-frame';
import { crossingOf, dot3, minus, moved, type Vector3 } from '#engine/geometry/convex-solid';
import { rangeOf, type Plan } from '#engine/geometry/points';
import { axesOf, centreOf, radiiOf, solidOf, type SimpleBody } from '#engine/geometry/simple-body';
import type { Surface } from '#engine/geometry/surface';
import type { TestHole } from './fitted-body';

/** In degrees below the horizontal. */
const [FLATTEST, STEEPER, UPRIGHT] = [60, [70, 80], 80];
/** It goes on past the body by this fraction of its length, in case the body is deeper. */
const OVERRUN = 0.25;
/** The most that it goes on past its target, in multiples of the body's depth or width. */
const MOST_BEYOND = 2;
const COLLAR_STEPS = 20;
/** The least share of the stations that count as over a plate. */
const NEAREST = 0.1;

const rounded = (value: number) => Math.round(10 * value) / 10;

/** Whether a place has stations on every side, so that no gap between their bearings is half a turn. */
function isAmong({ x, y }: Plan, [east, north]: Vector3): boolean {
  const bearings = x.map((_, i) => Math.atan2(x[i] - east, y[i] - north)).sort();
  return bearings.every((bearing, i) => (bearings[i + 1] ?? bearings[0] + 2 * Math.PI) - bearing < Math.PI);
}

/** The middle of the part of a plate's top that the stations pass over. The rest of a long one is a guess. */
function surveyedTop(body: SimpleBody, { x, y }: Plan, reach: number): Vector3 {
  const [top, [strike]] = [[body.east, body.north, body.top] as const, axesOf(body)];
  const along = x.map((_, i) => (x[i] - top[0]) * strike[0] + (y[i] - top[1]) * strike[1]);
  const across = x.map((_, i) => Math.abs((x[i] - top[0]) * strike[1] - (y[i] - top[1]) * strike[0]));
  const corridor = Math.max(reach, quantileOf(across, NEAREST));
  const ends = rangeOf(along.filter((_, i) => across[i] <= corridor));
  const [from, to] = ends.map((end) => Math.max(-body.length / 2, Math.min(body.length / 2, end)));
  return to > from ? moved(top, (from + to) / 2, strike) : top;
}

/** `reach` down the dip from its top, or its centre if that is about as near. */
function targetOf(body: SimpleBody, stations: Plan, reach: number): Vector3 {
  const { shape, east, north, top, extent } = body;
  const [axes, centre] = [axesOf(body), centreOf(body)];
  if (shape !== 'ellipsoid') {
    const start: Vector3 = shape === 'pipe' ? [east, north, top] : surveyedTop(body, stations, reach);
    return moved(start, Math.min(extent / 2, reach), axes[1]);
  }
  // Its centre is known better than its top, so it is kept for longer. This line runs from there to the highest point.
  const height = top - centre[2];
  const share = Math.max(0, 1 - (2 * reach) / height);
  return radiiOf(body).reduce(
    (at, radius, i) => moved(at, (share * radius ** 2 * axes[i][2]) / height, axes[i]),
    centre,
  );
}

/** An ellipsoid's is exact, since its drawn solid lacks the tips. */
function crossingOfBody(body: SimpleBody, from: Vector3, along: Vector3): readonly number[] | undefined {
  if (body.shape !== 'ellipsoid') return crossingOf(solidOf(body), from, along);
  const [axes, radii] = [axesOf(body), radiiOf(body)];
  const [start, step] = [minus(from, centreOf(body)), along].map((vector) =>
    vectorOf((i) => dot3(vector, axes[i]) / radii[i]),
  );
  const nearest = -dot3(start, step) / dot3(step, step);
  const half = Math.sqrt(nearest ** 2 - (dot3(start, start) - 1) / dot3(step, step));
  return half > 0 ? [nearest - half, nearest + half] : undefined;
}

export function holeThrough(body: SimpleBody, ground: Surface, stations: Plan): TestHole | undefined {
  const { shape, east, north, top, thickness, length, dip, dipDirection } = body;
  // The readings resolve a body to about its own depth or width below its top, however far it goes on.
  const reach = Math.max(ground(east, north) - top, Math.min(thickness, length));
  const target = targetOf(body, stations, reach);
  function aimed(steepness: number, bearing: number) {
    const azimuth = steepness === 90 ? 0 : Math.round(bearing) % 360;
    const level = Math.cos(steepness * DEGREE);
    const along: Vector3 = [
      level * Math.sin(azimuth * DEGREE),
      level * Math.cos(azimuth * DEGREE),
      -Math.sin(steepness * DEGREE),
    ];
    let place = target;
    for (let step = 0; step < COLLAR_STEPS; step++)
      place = moved(place, (ground(place[0], place[1]) - place[2]) / along[2], along);
    const collar: Vector3 = [rounded(place[0]), rounded(place[1]), rounded(ground(place[0], place[1]))];
    return { collar, azimuth, dip: -steepness, along };
  }
  // To keep the collar among the stations, an upright body may be drilled from its other side, and any more steeply.
  const flattest = shape === 'box' ? 90 : Math.round(Math.max(FLATTEST, 90 - dip));
  const bearings = dip > UPRIGHT ? [dipDirection + 180, dipDirection] : [dipDirection + 180];
  const holes = [flattest, ...STEEPER.filter((steepness) => steepness > flattest)].flatMap((steepness) =>
    bearings.map((bearing) => aimed(steepness, bearing)),
  );
  const inside = holes.find(({ collar }) => isAmong(stations, collar));
  const { along, ...hole } = inside ?? holes[0];
  const [from, leaves] = crossingOfBody(body, hole.collar, along) ?? [0, 0];
  // A hole that runs down the body need not follow it to its base.
  const end = Math.min((1 + OVERRUN) * leaves, Math.hypot(...minus(target, hole.collar)) + MOST_BEYOND * reach);
  const drilled = 5 * Math.ceil(end / 5);
  if (!(leaves > 0)) return undefined;
  return {
    ...hole,
    length: drilled,
    from: rounded(Math.max(0, from)),
    to: rounded(Math.min(leaves, drilled)),
    ...(!inside && { isOffSurvey: true }),
  };
}

export function holeText({ collar, dip, azimuth, from, to, length }: TestHole): string {
  const direction = dip === -90 ? 'vertical' : `dipping ${-dip}° toward ${azimuth}°`;
  const meets =
    to < length ? `cross it from ${inMetres(from)} to` : `enter it at ${inMetres(from)}, and still be in it at`;
  return `A hole from ${collar.map(Math.round).join(', ')}, ${direction}, would ${meets} ${inMetres(to)}.`;
}
