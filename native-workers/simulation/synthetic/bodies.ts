import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf, type Mesh } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';

/** A body as a small model of its own, so that it need not follow the mesh that it is inverted on. */
export interface Body {
  readonly mesh: Mesh;
  readonly density: Float64Array;
}

export function box(east: Range, north: Range, elevation: Range, density: number): Body {
  const [dx, dy, dz] = [east, north, elevation].map(([low, high]) => [high - low]);
  return { mesh: { origin: [east[0], north[0], elevation[1]], dx, dy, dz }, density: Float64Array.of(density) };
}

export interface Ellipsoid {
  readonly centre: readonly [number, number, number];
  /** Down the dip, along the strike and across the plane, in metres. */
  readonly radii: readonly [number, number, number];
  /** Degrees below the horizontal, toward `dipDirection`, which is clockwise from north. */
  readonly dip: number;
  readonly dipDirection: number;
  readonly density: number;
}

const VOXELS = 48;

export function ellipsoid({ centre, radii, dip, dipDirection, density }: Ellipsoid): Body {
  const reach = Math.max(...radii);
  const widths = Array<number>(VOXELS).fill((2 * reach) / VOXELS);
  const mesh: Mesh = {
    origin: [centre[0] - reach, centre[1] - reach, centre[2] + reach],
    dx: widths,
    dy: widths,
    dz: widths,
  };
  const { east, north, elevation } = centresOf(mesh);
  const [tilt, bearing] = [dip, dipDirection].map((degrees) => (degrees * Math.PI) / 180);
  const values = new Float64Array(VOXELS ** 3);
  forEachCell(domainBelow(mesh), (cell, i, j, k) => {
    const [x, y, up] = [east[i] - centre[0], north[j] - centre[1], elevation[k] - centre[2]];
    const ahead = x * Math.sin(bearing) + y * Math.cos(bearing);
    const along = x * Math.cos(bearing) - y * Math.sin(bearing);
    const downDip = ahead * Math.cos(tilt) - up * Math.sin(tilt);
    const across = ahead * Math.sin(tilt) + up * Math.cos(tilt);
    if (Math.hypot(downDip / radii[0], along / radii[1], across / radii[2]) <= 1) values[cell] = density;
  });
  return { mesh, density: values };
}
