// Excess mass by Gauss's law, M = ∬ gz dA / 2πG, to compare with the model's.
import { medianOf } from '#engine/base/statistics';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { forEachRockCell, indicesOf, type CellModel } from '#engine/geometry/cell-model';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { Points } from '#engine/geometry/points';
import { triangulate } from '#engine/geometry/surface';

/** In tonnes. */
export interface MassBalance {
  /** The excess mass of all the model's dense cells, and of all its light ones, which is negative. */
  readonly dense: number;
  readonly light: number;
  /** ∬ gz dA / 2πG over the area that the stations enclose. Null if they enclose none. */
  readonly gauss: number | null;
  /** The share of the flux from the model's masses that passes through that area. */
  readonly coverage: number;
}

const SAMPLED_MASSES = 500;

/** The share of a point mass's upward flux that crosses the stations' hull, taken as level at `elevation`. */
function shareThrough({ x, y }: Points, hull: Uint32Array, elevation: number, [east, north, z]: readonly number[]) {
  const height = Math.max(elevation - z, 1e-3);
  let angle = 0;
  // Van Oosterom and Strackee's solid angle, of the triangle that each side makes with the point above the mass.
  hull.forEach((from, at) => {
    const to = hull[(at + 1) % hull.length];
    const [ax, ay, bx, by] = [x[from] - east, y[from] - north, x[to] - east, y[to] - north];
    const [a, b] = [Math.hypot(ax, ay, height), Math.hypot(bx, by, height)];
    angle += 2 * Math.atan2(ax * by - ay * bx, (a + height) * (b + height) + ax * bx + ay * by);
  });
  return Math.abs(angle) / (2 * Math.PI);
}

/** A model's excess mass, against that which Gauss's law gives from the readings in mGal alone. */
export function massBalance(model: CellModel, stations: Points, observed: Float64Array): MassBalance {
  let [dense, light] = [0, 0];
  forEachRockCell(model, (value, volume) => (value > 0 ? (dense += value * volume) : (light += value * volume)));

  const { x, y } = stations;
  const { triangles, hull } = triangulate(stations);
  if (triangles.length === 0) return { dense, light, gauss: null, coverage: 0 };
  let integral = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    const area = Math.abs((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 2;
    integral += (area * (observed[a] + observed[b] + observed[c])) / 3;
  }

  // One sample for each equal part of the mass, of either sign.
  const { east, north, elevation } = centresOf(model.mesh);
  const { toMap } = frameOf(model.mesh);
  const level = medianOf(stations.z);
  let [passed, coverage] = [0.5, 0];
  forEachRockCell(model, (value, volume, cell) => {
    passed += (SAMPLED_MASSES * Math.abs(value) * volume) / (dense - light || 1);
    if (passed < 1) return;
    const [i, j, k] = indicesOf(model.mesh, cell);
    const share = shareThrough(stations, hull, level, [...toMap(east[i], north[j]), elevation[k]]);
    coverage += (Math.floor(passed) * share) / SAMPLED_MASSES;
    passed %= 1;
  });
  const [, , milligalsPerTonne] = GRAVITY_KERNELS.gz;
  return { dense, light, gauss: integral / (2 * Math.PI * milligalsPerTonne), coverage };
}
