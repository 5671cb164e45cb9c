// A body's polygon as it is modelled: a layer goes on past its ends, and the ground cuts off what is above it.
import type { ProfileBody, ProfileModel, Vertex } from './model';

/** In metres. A layer this long has the field of an endless one to 0.1%, down to a depth of 15 km. */
export const LAYER_REACH = 1e7;

/** Positive if the vertices run anticlockwise, with distance to the right. */
export function signedArea(vertices: readonly Vertex[]): number {
  const [[x0, z0] = [0, 0]] = vertices;
  return vertices.reduce((sum, [x, z], i) => {
    const [nextX, nextZ] = vertices[(i + 1) % vertices.length];
    return sum + ((x - x0) * (nextZ - z0) - (nextX - x0) * (z - z0)) / 2;
  }, 0);
}

/** The index of the first point past a distance. */
function firstPast(ground: readonly Vertex[], distance: number): number {
  let [low, high] = [0, ground.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ground[middle][0] > distance) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function groundAt(ground: readonly Vertex[], distance: number): number {
  const next = firstPast(ground, distance);
  if (next === 0 || next === ground.length) return ground[Math.max(0, next - 1)][1];
  const [[x0, z0], [x1, z1]] = [ground[next - 1], ground[next]];
  return z0 + ((z1 - z0) * (distance - x0)) / (x1 - x0);
}

/** The distances at which a layer goes on: its first and last, where it has a thickness. */
export function openEnds({ vertices, isLayer }: ProfileBody): number[] {
  const distances = vertices.map(([distance]) => distance);
  const ends = isLayer ? [Math.min(...distances), Math.max(...distances)] : [];
  return ends.map((end) => (distances.filter((distance) => distance === end).length > 1 ? end : NaN));
}

function extended(body: ProfileBody): Vertex[] {
  const { vertices } = body;
  const ends = openEnds(body);
  return vertices.flatMap((vertex, i): Vertex[] => {
    const [distance, elevation] = vertex;
    const [end, [nextDistance, nextElevation]] = [ends.indexOf(distance), vertices[(i + 1) % vertices.length]];
    const far = distance + (end ? LAYER_REACH : -LAYER_REACH);
    return end >= 0 && nextDistance === distance ? [vertex, [far, elevation], [far, nextElevation]] : [vertex];
  });
}

/** An edge, without its end, with every point that is above the ground moved down onto it. */
function underGround([x0, z0]: Vertex, [x1, z1]: Vertex, ground: readonly Vertex[]): Vertex[] {
  const between = ground.slice(firstPast(ground, Math.min(x0, x1)), firstPast(ground, Math.max(x0, x1)));
  const stops = [
    { x: x0, z: z0, level: groundAt(ground, x0) },
    ...(x0 < x1 ? between : between.reverse()).map(([x, level]) => ({
      x,
      z: z0 + ((z1 - z0) * (x - x0)) / (x1 - x0),
      level,
    })),
    { x: x1, z: z1, level: groundAt(ground, x1) },
  ];
  return stops.slice(0, -1).flatMap(({ x, z, level }, i): Vertex[] => {
    const next = stops[i + 1];
    const [above, nextAbove] = [z - level, next.z - next.level];
    const share = above / (above - nextAbove);
    return [
      ...(i === 0 || above >= 0 ? [[x, Math.min(z, level)] as const] : []),
      ...(above * nextAbove < 0 ? [[x + share * (next.x - x), z + share * (next.z - z)] as const] : []),
    ];
  });
}

/** Where the ground cuts a body in two, the outline runs out and back along the ground between the parts. */
export function outlineOf(body: ProfileBody, { ground }: Pick<ProfileModel, 'ground'>): Vertex[] {
  const whole = extended(body);
  return ground?.length
    ? whole.flatMap((vertex, i) => underGround(vertex, whole[(i + 1) % whole.length], ground))
    : whole;
}
