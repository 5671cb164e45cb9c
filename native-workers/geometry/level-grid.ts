// Models and readings as regular, north-aligned grids of square cells.
import { medianOf } from '#engine/base/statistics';
import { columnFinder, coreMesh, cornersOf, type CellModel } from './cell-model';
import type { Grid } from './grid';
import { cellAt, edgesOf, type Mesh } from './mesh';
import { boxAround } from './north-aligned';
import { rangeOf, type Points, type Range } from './points';
import { triangulate } from './surface';

export type GridShape = Omit<Grid, 'values'>;

const MAX_NODES_ALONG = 4000;

/** Cells of one width over a box, with an edge through `anchor`. */
export function gridOver(box: readonly Range[], width: number, anchor = box.map(([low]) => low)): GridShape {
  const [across, along] = box.map(([low, high], axis) => {
    const first = Math.floor((low - anchor[axis]) / width + 1e-6);
    const count = Math.max(1, Math.ceil((high - anchor[axis]) / width - 1e-6) - first);
    return { start: anchor[axis] + (first + 0.5) * width, count };
  });
  const origin = [across.start, along.start] as const;
  return { columns: across.count, rows: along.count, origin, spacing: [width, width], rotation: 0 };
}

/** Each node has the value of the cell that it lies in. Nodes lie on the core's centres. */
export function sliceGrid({ mesh, values }: CellModel, elevation: number): Grid {
  const core = coreMesh(mesh);
  const box = boxAround(cornersOf(mesh));
  const finest = Math.max(...box.map(([low, high]) => (high - low) / MAX_NODES_ALONG));
  const width = Math.max(Math.min(medianOf(core.dx), medianOf(core.dy)), finest);
  const shape = gridOver(box, width, core.origin.slice(0, 2));
  const [layer, layers] = [cellAt(edgesOf(mesh).elevation, elevation), mesh.dz.length];
  return columnGrid(mesh, shape, (column) => values[column * layers + layer]);
}

/** Each node has a value for the mesh's column of cells that it lies in, counted with east fastest. */
export function columnGrid(mesh: Mesh, shape: GridShape, valueOf: (column: number) => number): Grid {
  const { columns, rows, origin, spacing } = shape;
  const columnAt = columnFinder(mesh);
  const values = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const column = columnAt(origin[0] + i * spacing[0], origin[1] + j * spacing[1]);
      values[j * columns + i] = column < 0 ? NaN : valueOf(column);
    }
  }
  return { ...shape, values };
}

/** Linear interpolation on the stations' Delaunay triangles, and NaN outside their convex hull. */
export function stationGrid(stations: Pick<Points, 'x' | 'y'>, readings: Float64Array, shape: GridShape): Grid {
  const { columns, rows, origin, spacing } = shape;
  const values = new Float64Array(columns * rows).fill(NaN);
  const u = stations.x.map((east) => (east - origin[0]) / spacing[0]);
  const v = stations.y.map((north) => (north - origin[1]) / spacing[1]);
  const { triangles } = triangulate(stations);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    const area = (u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a]);
    const [[left, right], [bottom, top]] = [rangeOf([u[a], u[b], u[c]]), rangeOf([v[a], v[b], v[c]])];
    for (let j = Math.max(0, Math.ceil(bottom - 1e-9)); j <= Math.min(rows - 1, top + 1e-9); j++) {
      for (let i = Math.max(0, Math.ceil(left - 1e-9)); i <= Math.min(columns - 1, right + 1e-9); i++) {
        const ofB = ((i - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (j - v[a])) / area;
        const ofC = ((u[b] - u[a]) * (j - v[a]) - (i - u[a]) * (v[b] - v[a])) / area;
        if (Math.min(ofB, ofC, 1 - ofB - ofC) >= -1e-9)
          values[j * columns + i] = (1 - ofB - ofC) * readings[a] + ofB * readings[b] + ofC * readings[c];
      }
    }
  }
  return { ...shape, values };
}
