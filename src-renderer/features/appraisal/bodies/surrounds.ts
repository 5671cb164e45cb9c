import { insideTest } from '#engine/geometry/polygon';
import type { OutlinedBody } from '#main/contract/run-outputs';
import type { SpacePoint } from '#window/state/overlays';

/** Whether a point is within a body's outline, and between its top and base. */
export function surrounds({ footprint, top, base }: OutlinedBody, [east, north, elevation]: SpacePoint): boolean {
  return insideTest(footprint)(east, north) && elevation <= top && elevation >= base;
}
