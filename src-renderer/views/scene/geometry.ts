import type { Points } from '#engine/geometry/points';
import type { Raster } from '#main/figures/model-raster';
import type { Pane } from '#main/figures/slice-raster';

/** Geometry about the local origin. Each cell is `perCell` points in turn, or as many of the `indices`. */
export interface Geometry {
  readonly points: Float32Array;
  readonly perCell: 1 | 2 | 3 | 4;
  readonly indices?: ArrayLike<number>;
  readonly colours?: Uint8Array;
  readonly normals?: Float32Array;
  /** Texture coordinates, from the bottom left. */
  readonly places?: Float32Array;
}

export interface SceneLayer {
  readonly geometry: Geometry;
  readonly colour?: string;
  readonly opacity?: number;
  /** Of points and lines, in pixels. */
  readonly size?: number;
  /** A texture. Its transparent pixels are not drawn. */
  readonly picture?: Raster;
  /** Unlit, so that its colours can be read against the scale. */
  readonly isFlat?: boolean;
}

export const relativeTo = (origin: readonly number[], points: ArrayLike<number>) =>
  new Float32Array(points.length).map((_, at) => points[at] - origin[at % 3]);

export function boxEdges(
  corners: readonly (readonly number[])[],
  heights: readonly number[],
  origin: readonly number[],
): Geometry {
  const indices = [0, 1, 2, 3].flatMap((i) => [i, (i + 1) % 4, 4 + i, 4 + ((i + 1) % 4), i, 4 + i]);
  return {
    points: relativeTo(
      origin,
      heights.flatMap((z) => corners.flatMap(([x, y]) => [x, y, z])),
    ),
    perCell: 2,
    indices,
  };
}

/** More would hide the model beneath them. */
const MAX_DOTS = 6000;

export function stationPoints({ x, y, z }: Points, origin: readonly number[]): Geometry {
  const step = Math.ceil(x.length / MAX_DOTS);
  const points: number[] = [];
  for (let i = 0; i < x.length; i += step) if (!Number.isNaN(z[i])) points.push(x[i], y[i], z[i]);
  return { points: relativeTo(origin, points), perCell: 1 };
}

export function paneGeometry({ corner, right, down }: Pane, origin: readonly number[]): Geometry {
  const steps = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const points = steps.flatMap(([u, v]) => corner.map((start, axis) => start + u * right[axis] + v * down[axis]));
  return {
    points: relativeTo(origin, points),
    perCell: 4,
    places: Float32Array.from(steps.flatMap(([u, v]) => [u, 1 - v])),
  };
}

/** Triangles that share their corners, shaded smoothly. */
export function smoothGeometry(positions: Float64Array, triangles: Uint32Array, origin: readonly number[]): Geometry {
  const points = relativeTo(origin, positions);
  const normals = new Float32Array(points.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    for (let axis = 0; axis < 3; axis++) {
      const [p, q] = [(axis + 1) % 3, (axis + 2) % 3];
      const part =
        (points[b + p] - points[a + p]) * (points[c + q] - points[a + q]) -
        (points[b + q] - points[a + q]) * (points[c + p] - points[a + p]);
      normals[a + axis] += part;
      normals[b + axis] += part;
      normals[c + axis] += part;
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] /= length;
  }
  return { points, perCell: 3, indices: triangles, normals };
}
