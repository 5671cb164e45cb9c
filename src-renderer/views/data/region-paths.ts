import { total, type Mesh } from '#engine/geometry/mesh';
import { coreCorners } from '#engine/geometry/mesh-edit';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { extrusionOf } from '#engine/geometry/vertical-plane';
import type { StoredRegionShape } from '#main/contract/regions';
import type { Path, SpacePoint } from '#window/state/overlays';

type Line = readonly SpacePoint[];

const ring = (corners: Line): Line => [...corners, corners[0]];
const between = (a: Line, b: Line): Line[] => [ring(a), ring(b), ...a.map((corner, i) => [corner, b[i]])];
const face = (corners: Line): Path => ({ points: ring(corners), isFace: true });
const facesBetween = (a: Line, b: Line) =>
  [a, b, ...a.map((corner, i) => [corner, b[i], b.at(i - 1)!, a.at(i - 1)!])].map(face);
const atLevel = (corners: readonly PlanPoint[], z: number) => corners.map(([x, y]): SpacePoint => [x, y, z]);

export const prismPaths = (corners: readonly PlanPoint[], top: number, base: number) =>
  between(atLevel(corners, top), atLevel(corners, base));

export const boxCorners = ({ east, north }: Extract<StoredRegionShape, { type: 'box' }>): PlanPoint[] => [
  [east[0], north[0]],
  [east[1], north[0]],
  [east[1], north[1]],
  [east[0], north[1]],
];

/** A region's faces or brush strokes. One bounded by a depth or a surface has none, and shows only as cells. */
export function regionPaths(shape: StoredRegionShape, mesh: Mesh): readonly Path[] {
  switch (shape.type) {
    case 'box':
    case 'polygon': {
      const corners = shape.type === 'box' ? boxCorners(shape) : shape.corners;
      const [top, base] = [shape.top ?? mesh.origin[2], shape.base ?? mesh.origin[2] - total(mesh.dz)];
      return facesBetween(atLevel(corners, top), atLevel(corners, base));
    }
    case 'section': {
      const [near, far] = extrusionOf(shape, shape.width).ends();
      return [{ points: ring(shape.corners) }, ...facesBetween(near, far)];
    }
    case 'brush':
      return shape.strokes.map((points) => ({ points }));
    case 'level':
      return [face(atLevel(coreCorners(mesh), shape.elevation))];
    default:
      return [];
  }
}
