// Convex solids with plane faces, and vectors east, north and up.
export type Vector3 = readonly [east: number, north: number, up: number];

export interface Solid {
  readonly vertices: readonly Vector3[];
  /** Each lists its corners anticlockwise as seen from outside. */
  readonly faces: readonly (readonly number[])[];
}

export const dot3 = (a: Vector3, b: Vector3) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
/** from + distance·along */
export const moved = (from: Vector3, distance: number, along: Vector3): Vector3 => [
  from[0] + distance * along[0],
  from[1] + distance * along[1],
  from[2] + distance * along[2],
];
export const minus = (a: Vector3, b: Vector3) => moved(a, -1, b);
export const scaled = (factor: number, a: Vector3) => moved([0, 0, 0], factor, a);
export const unit = (a: Vector3) => scaled(1 / Math.hypot(...a), a);

/** The faces between two rings of `count` vertices, the upper first, each anticlockwise from above. */
const bandFrom = (first: number, count: number) =>
  Array.from({ length: count }, (_, i) =>
    [i, i + count, ((i + 1) % count) + count, (i + 1) % count].map((corner) => first + corner),
  );

/** Through rings of equally many vertices, from the top down, each anticlockwise from above. */
export function lofted(rings: readonly (readonly Vector3[])[]): Solid {
  const [top, last] = [[...rings[0].keys()], rings[0].length * (rings.length - 1)];
  const bands = rings.slice(1).flatMap((_, ring) => bandFrom(ring * top.length, top.length));
  return { vertices: rings.flat(), faces: [top, ...bands, top.map((corner) => last + corner).reverse()] };
}

/** The distances along a line at which it enters and leaves a solid. Undefined if it misses. */
export function crossingOf({ vertices, faces }: Solid, from: Vector3, along: Vector3): [number, number] | undefined {
  let [enters, leaves] = [-Infinity, Infinity];
  for (const face of faces) {
    const [a, b, c] = face.map((corner) => vertices[corner]);
    const normal = cross(minus(b, a), minus(c, a));
    const [gap, rate] = [dot3(normal, minus(a, from)), dot3(normal, along)];
    if (rate < 0) enters = Math.max(enters, gap / rate);
    else if (rate > 0) leaves = Math.min(leaves, gap / rate);
    else if (gap < 0) return undefined;
  }
  return enters < leaves ? [enters, leaves] : undefined;
}
