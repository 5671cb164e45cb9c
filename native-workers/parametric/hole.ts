// A hole to test a fitted body: from its hanging wall, as nearly across it as a rig can drill, and near its top, which is
// the part that the readings fix best.
import { DEGREE } from '#engine/base/angles';
import { crossingOf, moved, type Vector3 } from '#engine/geometry/convex-solid';
import { axesOf, centreOf, solidOf, type SimpleBody } from '#engine/geometry/simple-body';
import type { Surface } from '#engine/geometry/surface';
import type { TestHole } from './fitted-body';

/** In degrees below the horizontal. */
const FLATTEST = 60;
/** It goes on past the body by this fraction of its length, in case the body is deeper. */
const OVERRUN = 0.25;
const COLLAR_STEPS = 20;

const rounded = (value: number) => Math.round(10 * value) / 10;

export function holeThrough(body: SimpleBody, ground: Surface): TestHole | undefined {
  const { shape, east, north, top, extent, thickness, dip, dipDirection } = body;
  const downDip = Math.min(extent / 2, Math.max(ground(east, north) - top, thickness, extent / 10));
  const target = shape === 'ellipsoid' ? centreOf(body) : moved([east, north, top], downDip, axesOf(body)[1]);
  const steepness = shape === 'box' ? 90 : Math.round(Math.max(FLATTEST, 90 - dip));
  const azimuth = steepness === 90 ? 0 : Math.round(dipDirection + 180) % 360;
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
  const [from, to] = crossingOf(solidOf(body), collar, along) ?? [0, 0];
  const length = 5 * Math.ceil(((1 + OVERRUN) * to) / 5);
  return to > 0
    ? { collar, azimuth, dip: -steepness, length, from: rounded(Math.max(0, from)), to: rounded(to) }
    : undefined;
}
