// Applies a datum shift to longitude and latitude, in degrees from Greenwich, of a point on the ellipsoid.
import { DEGREE } from '#engine/base/angles';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Ellipsoid, Shift } from './datums';

const ARC_SECOND = DEGREE / 3600;

export function geocentric([longitude, latitude]: PlanPoint, { a, flattening }: Ellipsoid) {
  const squared = flattening * (2 - flattening);
  const sin = Math.sin(latitude * DEGREE);
  const normal = a / Math.sqrt(1 - squared * sin * sin);
  const radius = normal * Math.cos(latitude * DEGREE);
  return [radius * Math.cos(longitude * DEGREE), radius * Math.sin(longitude * DEGREE), normal * (1 - squared) * sin];
}

/** Bowring's formula, which near the ellipsoid is good to a micrometre. */
function geodetic(x: number, y: number, z: number, { a, flattening }: Ellipsoid): PlanPoint {
  const [b, squared, radius] = [a * (1 - flattening), flattening * (2 - flattening), Math.hypot(x, y)];
  const reduced = Math.atan2(z * a, radius * b);
  const latitude = Math.atan2(
    z + (squared / (1 - squared)) * b * Math.sin(reduced) ** 3,
    radius - squared * a * Math.cos(reduced) ** 3,
  );
  return [Math.atan2(y, x) / DEGREE, latitude / DEGREE];
}

export function shifted(point: PlanPoint, { from, to, parameters }: Shift): PlanPoint {
  if (parameters.length === 2) return [point[0] + parameters[0] / 3600, point[1] + parameters[1] / 3600];
  const [tx, ty, tz, rx = 0, ry = 0, rz = 0, ppm = 0] = parameters;
  const [x, y, z] = geocentric(point, from);
  const scale = 1 + ppm * 1e-6;
  const [longitude, latitude] = geodetic(
    tx + scale * (x + ARC_SECOND * (ry * z - rz * y)),
    ty + scale * (y + ARC_SECOND * (rz * x - rx * z)),
    tz + scale * (z + ARC_SECOND * (rx * y - ry * x)),
    to,
  );
  return [longitude + 360 * Math.round((point[0] - longitude) / 360), latitude];
}

/** By iteration, since the shift with its signs reversed would miss the starting point by millimetres. */
export function unshifted(point: PlanPoint, shift: Shift): PlanPoint {
  let guess = point;
  for (let i = 0; i < 2; i++) {
    const [longitude, latitude] = shifted(guess, shift);
    guess = [guess[0] + point[0] - longitude, guess[1] + point[1] - latitude];
  }
  return guess;
}

/** Whether it leaves every point where it is. The ellipsoids of GRS 80 and WGS 84 differ by 0.1 mm. */
export const isNull = ({ from, to, parameters }: Shift) =>
  parameters.every((value) => value === 0) &&
  (parameters.length === 2 || (from.a === to.a && Math.abs(from.flattening - to.flattening) < 1e-10));
