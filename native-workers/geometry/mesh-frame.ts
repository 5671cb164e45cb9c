import type { Mesh } from './mesh';
import type { Points } from './points';

export type PlanPoint = readonly [east: number, north: number];

/**
 * Between map coordinates and a mesh's own, which are those of `edgesOf` and `centresOf`. They agree at the mesh's
 * origin, and everywhere if it is not rotated.
 */
export function frameOf({ origin: [x0, y0], rotation = 0 }: Pick<Mesh, 'origin' | 'rotation'>) {
  const [cos, sin] = [Math.cos((rotation * Math.PI) / 180), Math.sin((rotation * Math.PI) / 180)];
  const turn = (x: number, y: number, sine: number): [number, number] =>
    rotation === 0 ? [x, y] : [x0 + (x - x0) * cos + (y - y0) * sine, y0 - (x - x0) * sine + (y - y0) * cos];
  return {
    toMap: (x: number, y: number) => turn(x, y, sin),
    toMesh: (east: number, north: number) => turn(east, north, -sin),
  };
}

/** Map positions in a mesh's own coordinates. */
export function intoFrame(mesh: Pick<Mesh, 'origin' | 'rotation'>, points: Points): Points {
  if (!mesh.rotation) return points;
  const { toMesh } = frameOf(mesh);
  const [x, y] = [points.x.slice(), points.y.slice()];
  for (let i = 0; i < x.length; i++) [x[i], y[i]] = toMesh(x[i], y[i]);
  return { x, y, z: points.z };
}
