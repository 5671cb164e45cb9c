import type { Points } from '../../native-workers/geometry/points';

/** Geometry about the local origin. Each cell is `perCell` points in turn, or as many of the `indices`. */
export interface Shape {
  readonly points: Float32Array;
  readonly perCell: 1 | 2 | 3 | 4;
  readonly indices?: readonly number[];
  readonly colours?: Uint8Array;
  readonly normals?: Float32Array;
}

export function boxEdges(half: readonly number[]): Shape {
  const corners = Array.from({ length: 8 }, (_, bits) =>
    half.map((reach, axis) => ((bits >> axis) & 1 ? reach : -reach)),
  );
  const indices = corners.flatMap((_, bits) => [1, 2, 4].flatMap((bit) => (bits & bit ? [] : [bits, bits | bit])));
  return { points: Float32Array.from(corners.flat()), perCell: 2, indices };
}

/** More would hide the model beneath them. */
const MAX_DOTS = 6000;

export function dots({ x, y, z }: Points, origin: readonly number[]): Shape {
  const step = Math.ceil(x.length / MAX_DOTS);
  const points: number[] = [];
  for (let i = 0; i < x.length; i += step)
    if (!Number.isNaN(z[i])) points.push(x[i] - origin[0], y[i] - origin[1], z[i] - origin[2]);
  return { points: Float32Array.from(points), perCell: 1 };
}
