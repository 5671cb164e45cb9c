// Statistics of a model, and operations on all its cells, for the views.
import type { CellModel } from '#engine/geometry/cell-model';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { Range } from '#engine/geometry/points';
import { windowOn, type Extent, type MeshWindow } from './mesh-window';
import { probeOf } from './model-probe';

/** Visits each column with its centre on the map and the place of its top cell in a model. */
export function forEachColumn(
  { mesh, columns, rows }: MeshWindow,
  visit: (start: number, east: number, north: number) => void,
): void {
  const { east, north } = centresOf(mesh);
  const { toMap } = frameOf(mesh);
  for (let j = rows[0]; j < rows[1]; j++)
    for (let i = columns[0]; i < columns[1]; i++)
      visit((j * east.length + i) * mesh.dz.length, ...toMap(east[i], north[j]));
}

/** An even sample of the rock cells' values. */
export function sampleOf(window: MeshWindow, values: Float32Array, most = 200_000): Float32Array {
  const layers = window.mesh.dz.length;
  const step = Math.ceil(values.length / most);
  const sample: number[] = [];
  let column = 0;
  forEachColumn(window, (start) => {
    for (let k = column++ % step; k < layers; k += step)
      if (!Number.isNaN(values[start + k])) sample.push(values[start + k]);
  });
  return Float32Array.from(sample);
}

export function histogramOf(values: ArrayLike<number>, [low, high]: Range, bins: number): number[] {
  const counts = new Array<number>(bins).fill(0);
  for (let i = 0; i < values.length; i++)
    if (values[i] >= low && values[i] <= high)
      counts[Math.min(bins - 1, Math.floor((bins * (values[i] - low)) / (high - low)))]++;
  return counts;
}

/**
 * Where to slice at first: the median depth of the column with the most contrast of one sign. Also the lowest elevation at
 * which that sign reaches a quarter of its peak.
 */
export function defaultSlicePoint(window: MeshWindow, values: Float32Array, peak: number) {
  const { dz } = window.mesh;
  const { elevation } = centresOf(window.mesh);
  let [most, deepest] = [0, 0];
  let point: [number, number, number] | undefined;
  forEachColumn(window, (start, east, north) => {
    let [mass, best] = [0, 0];
    for (let k = 0; k < dz.length; k++) {
      const share = values[start + k] / peak;
      if (!(share > 0.25)) continue;
      mass += share ** 2 * dz[k];
      deepest = Math.max(deepest, k);
    }
    if (mass <= most) return;
    for (let above = 0; above < mass / 2; best++)
      if (values[start + best] / peak > 0.25) above += (values[start + best] / peak) ** 2 * dz[best];
    [most, point] = [mass, [east, north, elevation[best - 1]]];
  });
  return point && { point, base: elevation[deepest] - dz[deepest] / 2 };
}

/** With NaN in the cells whose centres lie outside a box. */
export function clippedTo([east, north, height]: Extent, window: MeshWindow, values: Float32Array): Float32Array {
  const { elevation } = centresOf(window.mesh);
  const kept = new Float32Array(values.length).fill(NaN);
  forEachColumn(window, (start, x, y) => {
    if (x < east[0] || x > east[1] || y < north[0] || y > north[1]) return;
    for (let k = 0; k < elevation.length; k++)
      if (elevation[k] >= height[0] && elevation[k] <= height[1]) kept[start + k] = values[start + k];
  });
  return kept;
}

/** One model less another, which is read at the first's cell centres. Where either has no rock, it is NaN. */
export function differenceOf(model: CellModel, other: CellModel): Float32Array {
  const { valueAt } = probeOf(windowOn(other.mesh, true), other.values);
  const { elevation } = centresOf(model.mesh);
  const difference = new Float32Array(model.values.length);
  forEachColumn(windowOn(model.mesh, true), (start, east, north) => {
    for (let k = 0; k < elevation.length; k++)
      difference[start + k] = model.values[start + k] - valueAt(east, north, elevation[k]);
  });
  return difference;
}

const DEFAULT_CUT_OFF = 0.4;
const CUT_STEPS = 50;

/** A default cut-off, as a fraction of the peak. It is lowered until the cells beyond it hold half of Σ value². */
export function defaultCutOffFraction(sample: Float32Array, peak: number): number {
  const squares = new Float64Array(CUT_STEPS + 1);
  for (const value of sample) squares[Math.floor(CUT_STEPS * Math.min(1, Math.abs(value) / peak))] += value ** 2;
  let [left, step] = [squares.reduce((sum, part) => sum + part) / 2, CUT_STEPS];
  while (step > 1 && (left -= squares[step]) > 0) step--;
  return Math.min(DEFAULT_CUT_OFF, step / CUT_STEPS);
}
