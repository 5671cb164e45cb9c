// Minimum-curvature gridding with tension. The grid u minimizes ‖Lu‖² + T·uᵀLu + W‖Bu − z‖², where L is the negative
// Laplacian, B interpolates bilinearly at the readings z, and the tension T damps overshoot between them.
import type { Grid } from '#engine/geometry/grid';
import type { GridShape } from '#engine/geometry/level-grid';
import type { Points } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import { cg } from '#engine/numerics/iterative/cg';
import { solve } from '#engine/numerics/iterative/iteration';
import type { CellVector } from '#engine/numerics/linalg/operator';
import { addScaled } from '#engine/numerics/linalg/vectors';

/** For display only. More tension gives less overshoot but sharper peaks; more weight follows the noise. */
const [TENSION, WEIGHT] = [0.02, 60];
/** Few steps are needed, because it starts from linear interpolation on the readings' triangulation. */
const SOLVER_LIMITS = { maxSteps: 80, tolerance: 2e-3 };

/** With zero normal gradient at the grid's edges. */
function laplacian(columns: number, u: CellVector, out: CellVector): void {
  for (let start = 0; start < u.length; start += columns) {
    const [down, up, last] = [start > 0 ? columns : 0, start + columns < u.length ? columns : 0, start + columns - 1];
    for (let at = start; at <= last; at++)
      out[at] = 4 * u[at] - u[at > start ? at - 1 : at] - u[at < last ? at + 1 : at] - u[at - down] - u[at + up];
  }
}

/** `z` holds the readings, which lie within the grid. */
export function minimumCurvature(points: Points, shape: GridShape): Grid {
  const { columns, rows, origin, spacing } = shape;
  const count = columns * rows;
  const [nodes, shares] = [new Int32Array(4 * points.x.length), new Float64Array(4 * points.x.length)];
  points.x.forEach((east, i) => {
    const [u, v] = [(east - origin[0]) / spacing[0], (points.y[i] - origin[1]) / spacing[1]];
    const [column, row] = [Math.min(columns - 2, Math.floor(u)), Math.min(rows - 2, Math.floor(v))];
    const [at, right, up] = [row * columns + column, u - column, v - row];
    nodes.set([at, at + 1, at + columns, at + columns + 1], 4 * i);
    shares.set([(1 - right) * (1 - up), right * (1 - up), (1 - right) * up, right * up], 4 * i);
  });

  const curvature = new Float64Array(count);
  function apply(u: CellVector, out: CellVector): void {
    laplacian(columns, u, curvature);
    for (let at = 0; at < count; at++) curvature[at] += TENSION * u[at];
    laplacian(columns, curvature, out);
    for (let first = 0; first < nodes.length; first += 4) {
      let value = 0;
      for (let at = first; at < first + 4; at++) value += shares[at] * u[nodes[at]];
      for (let at = first; at < first + 4; at++) out[nodes[at]] += WEIGHT * shares[at] * value;
    }
  }

  const facets = surfaceThrough(points);
  const values = new Float64Array(count).map((_, node) =>
    facets(origin[0] + spacing[0] * (node % columns), origin[1] + spacing[1] * Math.floor(node / columns)),
  );
  const excess = new Float64Array(count);
  apply(values, excess);
  nodes.forEach((node, at) => (excess[node] -= WEIGHT * shares[at] * points.z[at >> 2]));
  addScaled(
    values,
    -1,
    solve(cg, { rows: count, columns: count, apply, applyTranspose: apply }, excess, SOLVER_LIMITS).x,
  );
  return { ...shape, values };
}

/** Each row at `count` even places from its first node to its last, by Catmull–Rom cubics. Rows become columns. */
function stretchedRows(values: Float64Array, columns: number, count: number): Float64Array {
  const rows = values.length / columns;
  const out = new Float64Array(rows * count);
  for (let place = 0; place < count; place++) {
    const u = (place * (columns - 1)) / (count - 1);
    const column = Math.min(columns - 2, Math.floor(u));
    const t = u - column;
    for (let row = 0, at = column; row < rows; row++, at += columns) {
      const b = values[at];
      const c = values[at + 1];
      const a = column > 0 ? values[at - 1] : 2 * b - c;
      const d = column < columns - 2 ? values[at + 2] : 2 * c - b;
      out[place * rows + row] = b + (t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))) / 2;
    }
  }
  return out;
}

/** A grid's values on other nodes over the same ground, with no creases for shading to show. */
export const refined = (grid: Grid, { columns, rows }: GridShape) =>
  stretchedRows(stretchedRows(grid.values, grid.columns, columns), grid.rows, rows);
