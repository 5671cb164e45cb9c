// Two properties of the same cells against each other.
import { indicesOf } from '#engine/geometry/cell-model';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { MeshWindow } from './mesh-window';
import { forEachColumn } from './model-values';

export type Pair = readonly [across: number, up: number];
type Models = readonly [across: Float32Array, up: Float32Array];

function forEachPair(window: MeshWindow, [across, up]: Models, visit: (x: number, y: number, cell: number) => void) {
  const layers = window.mesh.dz.length;
  forEachColumn(window, (start) => {
    for (let cell = start; cell < start + layers; cell++)
      if (!Number.isNaN(across[cell] + up[cell])) visit(across[cell], up[cell], cell);
  });
}

const binOf = (value: number, [low, high]: Range, bins: number) =>
  Math.max(0, Math.min(bins - 1, Math.floor((bins * (value - low)) / (high - low || 1))));

/** How many rock cells fall in each bin, across fastest and from the bottom up. */
export function pairCounts(window: MeshWindow, models: Models, ranges: readonly Range[], [columns, rows]: Pair) {
  const counts = new Uint32Array(columns * rows);
  forEachPair(window, models, (x, y) => counts[binOf(y, ranges[1], rows) * columns + binOf(x, ranges[0], columns)]++);
  return counts;
}

const BANDS = 128;

/** Point in polygon, by the even–odd rule. It is called for every cell, so it tests only the sides in the point's band of y. */
function insideTest(corners: readonly Pair[]): (x: number, y: number) => boolean {
  const heights = rangeOf(corners.map(([, y]) => y));
  const bands = Array.from({ length: BANDS }, (): (readonly Pair[])[] => []);
  corners.forEach((to, at) => {
    const from = corners.at(at - 1)!;
    const [first, last] = rangeOf([from[1], to[1]]).map((y) => binOf(y, heights, BANDS));
    for (let band = first; band <= last; band++) bands[band].push([from, to]);
  });
  return (x, y) => {
    let isInside = false;
    for (const [from, to] of bands[binOf(y, heights, BANDS)]) {
      if (from[1] > y !== to[1] > y && x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]))
        isInside = !isInside;
    }
    return isInside;
  };
}

/** The cells whose pair of values lies within a polygon: 1 for each in `chosen`, their volume in m³ and their means. */
export function cellsInLasso(window: MeshWindow, models: Models, corners: readonly Pair[]) {
  const { mesh } = window;
  const isInside = insideTest(corners);
  const chosen = new Float32Array(models[0].length);
  let [count, volume, across, up] = [0, 0, 0, 0];
  forEachPair(window, models, (x, y, cell) => {
    if (!isInside(x, y)) return;
    const [i, j, k] = indicesOf(mesh, cell);
    const size = mesh.dx[i] * mesh.dy[j] * mesh.dz[k];
    chosen[cell] = 1;
    count++;
    volume += size;
    across += size * x;
    up += size * y;
  });
  return { chosen, count, volume, means: [across / volume, up / volume] as const };
}
