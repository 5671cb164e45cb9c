// Making and moving the shapes of bodies.
import { roundSize } from '#engine/geometry/mesh-design';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { DesignBody } from '#main/contract/simulation';
import { lowerTab } from '#window/state/display';
import { sketch, type SpacePoint } from '#window/state/overlays';

export type BodyShape = DesignBody['shape'];

/** Where a new body goes, and the width of the survey, to which its size is suited. */
export interface BodySite {
  readonly centre: PlanPoint;
  readonly reach: number;
}

function sized(type: 'block' | 'ellipsoid', { centre, reach }: BodySite): BodyShape {
  const [depth, length, width, height] = [0.05, 0.2, 0.08, 0.12].map((share) => roundSize(share * reach));
  return { type, centre, depth, length, width, height, strike: 0, dip: 90 };
}

async function drawn({ reach }: BodySite): Promise<BodyShape | undefined> {
  lowerTab.value = 'Section';
  const hint = 'Click each corner, then press Enter. Escape cancels.';
  const { view, points } = (await sketch({ shape: 'polygon', views: ['map', 'section'], hint })) ?? {};
  const corners = points?.map((point) => point.map((metres) => Math.round(10 * metres) / 10) as unknown as SpacePoint);
  if (!corners) return undefined;
  const [depth, height, length] = [0.05, 0.12, 0.3].map((share) => roundSize(share * reach));
  return view === 'section'
    ? { type: 'section', corners, length }
    : { type: 'polygon', corners: corners.map(([x, y]) => [x, y]), depth, height };
}

export const NEW_BODIES: readonly {
  readonly label: string;
  readonly name: string;
  make(site: BodySite): BodyShape | Promise<BodyShape | undefined>;
}[] = [
  { label: 'Block or dike', name: 'Block', make: (site) => sized('block', site) },
  { label: 'Lens or sphere', name: 'Lens', make: (site) => sized('ellipsoid', site) },
  { label: 'Draw on the map or section', name: 'Drawn body', make: drawn },
];

export function centreOf(shape: BodyShape): PlanPoint {
  if ('centre' in shape) return shape.centre;
  const corners: readonly (readonly number[])[] = shape.corners;
  const mean = (axis: number) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
  return [mean(0), mean(1)];
}

export function movedTo(shape: BodyShape, [east, north]: PlanPoint): BodyShape {
  if ('centre' in shape) return { ...shape, centre: [east, north] };
  const [x0, y0] = centreOf(shape);
  const [dx, dy] = [east - x0, north - y0].map((metres) => Math.round(10 * metres) / 10);
  return shape.type === 'polygon'
    ? { ...shape, corners: shape.corners.map(([x, y]) => [x + dx, y + dy]) }
    : { ...shape, corners: shape.corners.map(([x, y, z]) => [x + dx, y + dy, z]) };
}
