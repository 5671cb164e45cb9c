// The cell-by-cell work of `priors/adaptive-variance.ts`, a row of columns at a time.
import { areaOf, CellGrid, depthOf, setFloat } from './cell-grid';
import { floatAt, greater, intAt, lesser, TINY } from './lanes';

/** The least s², so that any cell can still fit data that the bodies found so far cannot. */
const FLOOR: f32 = 1e-4;

/** s = min(1, |m|·scale) on the whole mesh, with a scale for each column. The sums are Σ s²·V times 1, depth and V/w². */
export function supportRow(
  row: i32,
  _thread: i32,
  grid: CellGrid,
  model: usize,
  scales: usize,
  neutral: usize,
  support: usize,
  sums: usize,
): void {
  let weight: f64 = 0;
  let moment: f64 = 0;
  let variance: f64 = 0;
  for (let i = 0, column = row * grid.columns; i < grid.columns; i++, column++) {
    const top = intAt(grid.topLayers, column);
    for (let k = top, cell = intAt(grid.columnStarts, column); k < grid.layers; k++, cell++) {
      const share = lesser(1, abs(floatAt(model, cell)) * floatAt(scales, column));
      const volume = <f64>areaOf(grid, i, row) * <f64>floatAt(grid.dz, k);
      const own = <f64>share * <f64>share * volume;
      setFloat(support, column * grid.layers + k, share + TINY);
      weight += own;
      moment += own * <f64>depthOf(grid, top, k);
      variance += own * volume * <f64>floatAt(neutral, cell);
    }
  }
  v128.store(sums + <usize>row * 24, f64x2(weight, moment));
  store<f64>(sums + <usize>row * 24, variance, 16);
}

/** `floors` has each column's least V/w². `toUnit` points to the factor that scales s to 1. */
export function focusedRow(
  row: i32,
  _thread: i32,
  grid: CellGrid,
  support: usize,
  toUnit: usize,
  floors: usize,
  neutral: usize,
  out: usize,
): void {
  for (let i = 0, column = row * grid.columns; i < grid.columns; i++, column++) {
    const floor = floatAt(floors, column) / areaOf(grid, i, row);
    for (let k = intAt(grid.topLayers, column), cell = intAt(grid.columnStarts, column); k < grid.layers; k++, cell++) {
      const share = floatAt(support, column * grid.layers + k) * load<f32>(toUnit);
      const own = floatAt(neutral, cell);
      setFloat(out, cell, own ? share * share * greater(own, floor / floatAt(grid.dz, k)) + FLOOR * own : 0);
    }
  }
}
