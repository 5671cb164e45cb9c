// The direction in which a body is magnetized, and how far off that may be.
import { DEGREE } from '#engine/base/angles';
import { angleBetween, directionOf, unitVector, type Direction } from '#engine/forward/fields/magnetic';
import { vectorOf } from '#engine/forward/fields/tilted-frame';
import { indicesOf } from '#engine/geometry/cell-model';
import { dot3, moved } from '#engine/geometry/convex-solid';
import type { Mesh } from '#engine/geometry/mesh';
import type { Body } from './bodies';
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

/** In degrees. The test for remanence tells no smaller angle from induction. */
const INDUCED_WITHIN = 20;
/** Cells make a sheet too thick, and its rock may be this many times more susceptible than they show. */
const MOST_DILUTION = 5;
const TRIALS = 10;

/** Whether induction can give a body's direction: the field's, or as self-demagnetization turns that toward its plane. */
export function mayBeInduced(
  direction: Direction,
  { strike, dip, size, meanContrast }: Pick<Body, 'strike' | 'dip' | 'size' | 'meanContrast'>,
  field: Direction,
): boolean {
  const [inducing, lean, toward] = [unitVector(field), (dip ?? 0) * DEGREE, ((strike ?? 0) + 90) * DEGREE];
  const normal = [Math.sin(lean) * Math.sin(toward), Math.sin(lean) * Math.cos(toward), -Math.cos(lean)] as const;
  // χN across its plane, beyond that within it, which leaves 1/(1 + χN) of the field that way.
  const most = dip === null ? 0 : MOST_DILUTION * meanContrast * (1 - size[2] / size[1]);
  return Array.from({ length: TRIALS + 1 }, (_, trial) => ((trial / TRIALS) * most) / (1 + most)).some(
    (lost) =>
      angleBetween(directionOf(moved(inducing, -lost * dot3(inducing, normal), normal)), direction) < INDUCED_WITHIN,
  );
}
