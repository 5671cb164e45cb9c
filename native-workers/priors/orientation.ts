import { DEGREE } from '#engine/base/angles';
import type { Mesh } from '#engine/geometry/mesh';

/** In degrees. The plane dips to the right of the strike, and the line in it plunges toward the strike. */
export type Orientation = readonly [strike: number, dip: number, plunge: number];
type Direction = readonly [east: number, north: number, down: number];

/**
 * Unit vectors in the mesh's frame: along the plunging line, perpendicular to it within the plane, and across the
 * plane.
 */
export function orientationAxes(
  [strike, dip, plunge]: Orientation,
  { rotation = 0 }: Pick<Mesh, 'rotation'>,
): Direction[] {
  const [east, north] = [Math.sin((strike - rotation) * DEGREE), Math.cos((strike - rotation) * DEGREE)];
  const [cosDip, sinDip] = [Math.cos(dip * DEGREE), Math.sin(dip * DEGREE)];
  const pitch = plunge === 0 ? 0 : Math.asin(Math.max(-1, Math.min(1, Math.sin(plunge * DEGREE) / sinDip)));
  const inPlane = (along: number, downDip: number): Direction => [
    along * east + downDip * cosDip * north,
    along * north - downDip * cosDip * east,
    downDip * sinDip,
  ];
  return [
    inPlane(Math.cos(pitch), Math.sin(pitch)),
    inPlane(-Math.sin(pitch), Math.cos(pitch)),
    [-sinDip * north, sinDip * east, cosDip],
  ];
}

/** Σ length²·axis·axisᵀ in m², by rows of east, north and down. The roughness of a gradient g is gᵀTg. */
export function anisotropyTensor(axes: readonly Direction[], lengths: readonly number[]): number[][] {
  return [0, 1, 2].map((row) =>
    [0, 1, 2].map((column) => {
      const entry = axes.reduce((sum, axis, i) => sum + lengths[i] ** 2 * axis[row] * axis[column], 0);
      // At right angles, rounding error would otherwise switch on the off-diagonal terms.
      return Math.abs(entry) < 1e-12 * Math.min(...lengths) ** 2 ? 0 : entry;
    }),
  );
}
