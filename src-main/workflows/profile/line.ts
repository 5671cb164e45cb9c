// A profile's line on the map, and the line that some stations follow.
import { InputError } from '#engine/base/input-error';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Plan } from '#engine/geometry/points';
import { alongLine, directionAlong, type ProfileLine } from '#engine/profile/model';

export const lengthOf = ([from, to]: ProfileLine) => Math.hypot(to[0] - from[0], to[1] - from[1]);

export function placeOn(line: ProfileLine, distance: number): PlanPoint {
  const [east, north] = directionAlong(line);
  return [line[0][0] + distance * east, line[0][1] + distance * north];
}

export function placesOn(line: ProfileLine, distances: Float64Array): Plan {
  const along = (axis: number) => distances.map((distance) => placeOn(line, distance)[axis]);
  return { x: along(0), y: along(1) };
}

/** A file of distances is held as points on the x axis. They go along a line that is anywhere else. */
export const isOnAxis = (line: ProfileLine) => line.every(([, north]) => north === 0);

/** From the first station to the last. With `spansAll`, or if those two are at one place, between the two outermost. */
export function lineOfStations(name: string, { x, y }: Plan, spansAll: boolean): ProfileLine {
  const at = (i: number): PlanPoint => [x[i], y[i]];
  const ends = [at(0), at(x.length - 1)] as const;
  const farthestFrom = (i: number) => {
    const apart = x.map((east, j) => Math.hypot(east - x[i], y[j] - y[i]));
    return apart.indexOf(rangeOf(apart)[1]);
  };
  if (lengthOf(ends) > 0) {
    const [low, high] = rangeOf(alongLine(ends, { x, y }).distances);
    if (!spansAll || high - low < lengthOf(ends) * (1 + 1e-9)) return ends;
  }
  const end = farthestFrom(0);
  const line = [at(farthestFrom(end)), at(end)] as const;
  if (!(lengthOf(line) > 0)) throw new InputError(`${name} has all its stations at one place, so they give no line.`);
  return line;
}
