import { InputError } from '#engine/base/input-error';
import type { PlanPoint } from './mesh-frame';

/** Inside is where a ray to the east crosses an odd number of sides. */
export function insideTest(corners: readonly PlanPoint[]): (east: number, north: number) => boolean {
  if (corners.length < 3) throw new InputError('The area needs at least 3 corners. Draw it on the map.');
  return (east, north) => {
    let inside = false;
    for (let i = 0; i < corners.length; i++) {
      const [a, b] = [corners[i], corners[(i + 1) % corners.length]];
      if (a[1] > north === b[1] > north) continue;
      if (east < a[0] + ((north - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
    }
    return inside;
  };
}
