import { polygonContains } from 'd3-polygon';
import { InputError } from '#engine/base/input-error';
import type { PlanPoint } from './mesh-frame';

/** Point in polygon, by the even–odd rule. */
export function insideTest(corners: readonly PlanPoint[]): (east: number, north: number) => boolean {
  if (corners.length < 3) throw new InputError('The polygon needs at least 3 corners. Draw it on the map.');
  return (east, north) => polygonContains(corners as [number, number][], [east, north]);
}
