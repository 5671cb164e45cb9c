// The fill and the known layers as a model of cells, with one column for each node.
import { cellCount } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import type { Steps } from './fill';
import type { BasementPlan } from './plan';
import type { Basement } from './result';
import { meshOver, thinCells } from './surface-forward';

const LAYERS = 40;

/** A field on the grid that covers the stations. */
export function unpadded({ shape, padded, padding }: BasementPlan, field: Float64Array): Float64Array {
  return new Float64Array(shape.columns * shape.rows).map(
    (_, node) =>
      field[(Math.floor(node / shape.columns) + padding) * padded.columns + (node % shape.columns) + padding],
  );
}

/** Each cell has its mean contrast. One whose centre is above the top is air, and NaN. */
export function basementCells({ shape, layers }: BasementPlan, { findings, grids, layerBases }: Basement) {
  const highest = rangeOf(grids.top)[1];
  const thickness = (1.1 * Math.max(highest - rangeOf(grids.low)[0], shape.spacing[0])) / LAYERS;
  const mesh = meshOver(shape, highest, Array<number>(LAYERS).fill(thickness));
  const edges = Array.from({ length: LAYERS + 1 }, (_, k) => k * thickness);
  const heights = grids.top.map((top) => highest - top);
  const values = new Float32Array(cellCount(mesh));
  let above = heights.map(() => 0);
  const addSlab = (steps: Steps, base: Float64Array) => {
    const depths = base.map((elevation, node) => grids.top[node] - elevation);
    const [upper, lower] = [above, depths].map((to) => thinCells(steps, edges, heights).toCells(to));
    for (let cell = 0; cell < values.length; cell++) values[cell] += lower[cell] - upper[cell];
    above = depths;
  };
  layers.forEach(({ contrast }, i) => addSlab([[0, contrast]], layerBases[i]));
  addSlab(findings.contrastSteps, grids.elevation);
  heights.forEach((height, node) => values.fill(NaN, node * LAYERS, node * LAYERS + Math.round(height / thickness)));
  return { mesh, values, ground: Float32Array.from(grids.top) };
}
