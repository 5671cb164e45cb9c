// A domain as the kernels see it, and the statistics of a model on it. `priors/cell-grid.ts` lays it out.
import { floatAt, intAt } from './lanes';

@unmanaged
export class CellGrid {
  columns: i32;
  rows: i32;
  layers: i32;
  topLayers: usize;
  columnStarts: usize;
  dx: usize;
  dy: usize;
  dz: usize;
  /** Of each layer, in metres below the mesh's top. */
  tops: usize;
}

export function areaOf(grid: CellGrid, i: i32, j: i32): f32 {
  return floatAt(grid.dx, i) * floatAt(grid.dy, j);
}

/** Of the centre of layer k, below the top of layer `top`. */
export function depthOf(grid: CellGrid, top: i32, k: i32): f32 {
  return floatAt(grid.tops, k) + floatAt(grid.dz, k) / 2 - floatAt(grid.tops, top);
}

export function setFloat(array: usize, index: i32, value: f32): void {
  store<f32>(array + <usize>index * 4, value);
}

/** Each column's greatest |m|, and the row's Σ m²·V and Σ m²·V·depth. */
export function measureRow(row: i32, _thread: i32, grid: CellGrid, model: usize, peaks: usize, sums: usize): void {
  let weight: f64 = 0;
  let moment: f64 = 0;
  for (let i = 0, column = row * grid.columns; i < grid.columns; i++, column++) {
    const top = intAt(grid.topLayers, column);
    const area = <f64>areaOf(grid, i, row);
    let peak = 0;
    for (let k = top, cell = intAt(grid.columnStarts, column); k < grid.layers; k++, cell++) {
      const value = <f64>floatAt(model, cell);
      const own = value * value * area * <f64>floatAt(grid.dz, k);
      // Magnitudes compare as their bits do.
      peak = max(peak, intAt(model, cell) & 0x7fffffff);
      weight += own;
      moment += own * <f64>depthOf(grid, top, k);
    }
    setFloat(peaks, column, reinterpret<f32>(peak));
  }
  v128.store(sums + <usize>row * 16, f64x2(weight, moment));
}
