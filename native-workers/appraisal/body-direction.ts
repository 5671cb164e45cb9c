// The direction in which a body is magnetized, and how far off that may be.
import { angleBetween, directionOf, type Direction } from '#engine/forward/fields/magnetic';
import { vectorOf } from '#engine/forward/fields/tilted-frame';
import { indicesOf } from '#engine/geometry/cell-model';
import type { Mesh } from '#engine/geometry/mesh';
import type { Delineated } from './delineation';

/** In degrees. */
export interface BodyDirection extends Direction {
  /** The half-angle of a cone about it. */
  readonly range: number;
  readonly fromField: number;
}

/** The inversion aligns neighbouring vectors, so their scatter alone understates the error. It is about this at best. */
const LEAST_RANGE = 8;

/** That of its net moment. The range adds the scatter of its cells and its fringe, weighted by moment, to the least. */
export function bodyDirection(
  mesh: Mesh,
  parts: readonly Float32Array[],
  { cells, fringe }: Pick<Delineated, 'cells' | 'fringe'>,
  field: Direction,
): BodyDirection {
  const moments = [...cells, ...fringe].map((cell) => {
    const [i, j, k] = indicesOf(mesh, cell);
    return vectorOf((part) => parts[part][cell] * mesh.dx[i] * mesh.dy[j] * mesh.dz[k]);
  });
  const core = moments.slice(0, cells.length);
  const net = directionOf(vectorOf((part) => core.reduce((sum, moment) => sum + moment[part], 0)));
  let [weight, scatter] = [0, 0];
  for (const moment of moments) {
    weight += Math.hypot(...moment);
    scatter += Math.hypot(...moment) * angleBetween(directionOf(moment), net) ** 2;
  }
  return { ...net, range: Math.sqrt(LEAST_RANGE ** 2 + (scatter / weight || 0)), fromField: angleBetween(net, field) };
}
