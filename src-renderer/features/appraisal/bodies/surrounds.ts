import type { OutlinedBody } from '#main/contract/delivery';
import type { SpacePoint } from '#window/state/overlays';

/** Whether a point is within a body's outline, and between its top and base. */
export function surrounds({ footprint, top, base }: OutlinedBody, [east, north, elevation]: SpacePoint): boolean {
  const crossed = footprint.slice(1).filter(([x, y], at) => {
    const [lastX, lastY] = footprint[at];
    return y > north !== lastY > north && east < x + ((north - y) * (lastX - x)) / (lastY - y);
  });
  return crossed.length % 2 === 1 && elevation <= top && elevation >= base;
}
