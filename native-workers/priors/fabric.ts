import type { Mesh } from '#engine/geometry/mesh';

/** In degrees. The plane dips to the right of the strike, and the line in it plunges toward the strike. */
export type Orientation = readonly [strike: number, dip: number, plunge: number];
type Direction = readonly [east: number, north: number, down: number];

export const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** In the mesh's frame: along the plunging line, square to that within the plane, and across the plane. */
export function fabricAxes([strike, dip, plunge]: Orientation, { rotation = 0 }: Pick<Mesh, 'rotation'>): Direction[] {
  const [east, north] = [Math.sin(radians(strike - rotation)), Math.cos(radians(strike - rotation))];
  const [level, steep] = [Math.cos(radians(dip)), Math.sin(radians(dip))];
  const pitch = plunge === 0 ? 0 : Math.asin(Math.max(-1, Math.min(1, Math.sin(radians(plunge)) / steep)));
  const inPlane = (along: number, downDip: number): Direction => [
    along * east + downDip * level * north,
    along * north - downDip * level * east,
    downDip * steep,
  ];
  return [
    inPlane(Math.cos(pitch), Math.sin(pitch)),
    inPlane(-Math.sin(pitch), Math.cos(pitch)),
    [-steep * north, steep * east, level],
  ];
}

/** Σ length²·axis·axisᵀ in m², by rows of east, north and down: gᵀTg is a gradient's squared roughness. */
export function fabricTensor(axes: readonly Direction[], lengths: readonly number[]): number[][] {
  return [0, 1, 2].map((row) =>
    [0, 1, 2].map((column) => {
      const entry = axes.reduce((sum, axis, i) => sum + lengths[i] ** 2 * axis[row] * axis[column], 0);
      // Right angles leave rounding, which would pass for a tilt.
      return Math.abs(entry) < 1e-12 * Math.min(...lengths) ** 2 ? 0 : entry;
    }),
  );
}
