// The solids from which synthetic and designed bodies are built.
import { DEGREE } from '#engine/base/angles';
import { domainBelow, forEachCell } from './domain';
import { centresOf, type Mesh } from './mesh';
import type { Range } from './points';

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

export interface Superellipsoid extends Pick<Ellipsoid, 'centre' | 'radii'> {
  /** In radians. */
  readonly dip: number;
  readonly dipDirection: number;
  /** 2 gives an ellipsoid, and more tends to a box. */
  readonly exponent?: number;
  /** The offset of its ends against the dip direction, as a fraction of the radius across its plane. */
  readonly bend?: number;
}

/** Tests Σ |u/radius|^exponent < 1, with u along the body's own axes, at an easting, northing and elevation. */
export function superellipsoid({ centre, radii, dip, dipDirection, exponent = 2, bend = 0 }: Superellipsoid) {
  const [cos, sin, north, east] = [Math.cos(dip), Math.sin(dip), Math.cos(dipDirection), Math.sin(dipDirection)];
  return (x: number, y: number, z: number): boolean => {
    const along = Math.abs((x - centre[0]) * north - (y - centre[1]) * east) / radii[1];
    if (along > 1) return false;
    const ahead = (x - centre[0]) * east + (y - centre[1]) * north + bend * radii[2] * along ** 2;
    const downDip = Math.abs(ahead * cos + (centre[2] - z) * sin) / radii[0];
    const across = Math.abs(ahead * sin - (centre[2] - z) * cos) / radii[2];
    return downDip < 1 && across < 1 && downDip ** exponent + along ** exponent + across ** exponent < 1;
  };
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
  const contains = superellipsoid({ centre, radii, dip: dip * DEGREE, dipDirection: dipDirection * DEGREE });
  const values = new Float64Array(VOXELS ** 3);
  forEachCell(domainBelow(mesh), (cell, i, j, k) => {
    if (contains(east[i], north[j], elevation[k])) values[cell] = density;
  });
  return { mesh, density: values };
}
