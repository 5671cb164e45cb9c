// Readings gridded for the eye: planar between stations, and blank far from them.
import { contours } from 'd3-contour';
import type { Grid } from '../../native-workers/geometry/grid';
import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import { rangeOf, spanOf, type Points } from '../../native-workers/geometry/points';
import { coveredArea, surfaceThrough } from '../../native-workers/geometry/surface';
import type { ColourScale } from './colour-scale';
import { rasterOf, type Raster } from './slice-raster';

const MAX_SIDE = 320;
/** In mean station spacings. */
const REACH = 2.5;

/** The mean of the points in each of so many square blocks along the longer side. */
export function blockMeans({ x, y, z }: Points, blocks: number): Points {
  const [east, north] = [rangeOf(x), rangeOf(y)];
  const size = Math.max(east[1] - east[0], north[1] - north[0]) / blocks || 1;
  const sums = new Float64Array(4 * (blocks + 1) ** 2);
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(z[i])) continue;
    const at = 4 * (Math.floor((y[i] - north[0]) / size) * (blocks + 1) + Math.floor((x[i] - east[0]) / size));
    sums[at] += x[i];
    sums[at + 1] += y[i];
    sums[at + 2] += z[i];
    sums[at + 3]++;
  }
  const filled = new Int32Array(sums.length / 4).map((_, block) => 4 * block).filter((at) => sums[at + 3] > 0);
  const mean = (part: number) => Float64Array.from(filled, (at) => sums[at + part] / sums[at + 3]);
  return { x: mean(0), y: mean(1), z: mean(2) };
}

/** Each node's distance from the nearest point, in nodes, by two chamfer passes. */
function distances({ x, y }: Points, { columns, rows, origin, spacing }: Omit<Grid, 'values'>): Float32Array {
  const near = new Float32Array(columns * rows).fill(Infinity);
  x.forEach(
    (east, i) =>
      (near[Math.round((y[i] - origin[1]) / spacing[1]) * columns + Math.round((east - origin[0]) / spacing[0])] = 0),
  );
  for (const way of [1, -1]) {
    for (let count = 0; count < near.length; count++) {
      const node = way > 0 ? count : near.length - 1 - count;
      const column = node % columns;
      const from = (across: number, up: number) =>
        column + across < 0 || column + across >= columns ? Infinity : (near[node + across + up * columns] ?? Infinity);
      near[node] = Math.min(
        near[node],
        from(-way, 0) + 1,
        from(0, -way) + 1,
        from(-1, -way) + Math.SQRT2,
        from(1, -way) + Math.SQRT2,
      );
    }
  }
  return near;
}

/** `z` holds the readings. Points on one line make no grid. */
export function gridForDisplay(readings: Points): (Grid & { readonly stationSpacing: number }) | undefined {
  const points = blockMeans(readings, MAX_SIDE);
  const area = points.x.length < 3 ? 0 : coveredArea(points);
  const [east, north] = [rangeOf(points.x), rangeOf(points.y)];
  const [width, height] = [east[1] - east[0], north[1] - north[0]];
  if (!(area > 1e-3 * Math.max(width, height) ** 2)) return undefined;
  const step = Math.max(width, height) / MAX_SIDE;
  const [columns, rows] = [width, height].map((side) => Math.max(2, Math.round(side / step) + 1));
  const frame = {
    columns,
    rows,
    origin: [east[0], north[0]],
    spacing: [width / (columns - 1), height / (rows - 1)],
    rotation: 0,
  } as const;
  const near = distances(points, frame);
  const stationSpacing = Math.sqrt(area / points.x.length);
  const surface = surfaceThrough(points);
  const values = new Float64Array(columns * rows).map((_, node) =>
    near[node] * step > REACH * stationSpacing + step
      ? NaN
      : surface(
          east[0] + frame.spacing[0] * (node % columns),
          north[0] + frame.spacing[1] * Math.floor(node / columns),
        ),
  );
  return { ...frame, values, stationSpacing };
}

/** Bilinear, in a grid that is not rotated. */
export function gridValueAt({ columns, rows, origin, spacing, values }: Grid, east: number, north: number): number {
  const [u, v] = [(east - origin[0]) / spacing[0], (north - origin[1]) / spacing[1]];
  if (!(u >= 0 && v >= 0 && u <= columns - 1 && v <= rows - 1)) return NaN;
  const [i, j] = [Math.min(columns - 2, Math.floor(u)), Math.min(rows - 2, Math.floor(v))];
  const along = (at: number) => values[at] + (u - i) * (values[at + 1] - values[at]);
  return (j + 1 - v) * along(j * columns + i) + (v - j) * along((j + 1) * columns + i);
}

/** A pixel for each node. Shading lights it from the north-west. */
export function gridRaster({ columns, rows, values }: Grid, scale: ColourScale, shaded: boolean): Raster {
  const raster = rasterOf(
    columns,
    rows,
    scale,
    (u, v) => values[Math.floor((1 - v) * rows) * columns + Math.floor(u * columns)],
  );
  if (!shaded) return raster;
  // Differences over several nodes soften the facets between stations.
  const slopes = values.map((_, node) => {
    const room = Math.min(3, node % columns, columns - 1 - (node % columns));
    return (values[node - room * (columns - 1)] - values[node + room * (columns - 1)]) / room || 0;
  });
  const typical = Math.sqrt(slopes.reduce((sum, slope) => sum + slope ** 2, 0) / slopes.length) || 1;
  slopes.forEach((slope, node) => {
    const at = 4 * ((rows - 1 - Math.floor(node / columns)) * columns + (node % columns));
    const light = 1 + 0.22 * Math.tanh(slope / (2 * typical));
    for (let channel = 0; channel < 3; channel++) raster.pixels[at + channel] *= light;
  });
  return raster;
}

/** Open lines on the map, which stop where the grid has no values. */
export function contourLines(grid: Grid, level: number): PlanPoint[][] {
  const { columns, rows, origin, spacing, values } = grid;
  const { coordinates } = contours()
    .size([columns, rows])
    .contour(values as unknown as number[], level);
  const tolerance = 1e-6 * spanOf(values);
  const lines: PlanPoint[][] = [];
  for (const ring of coordinates.flat()) {
    let line: PlanPoint[] | undefined;
    for (const [u, v] of ring) {
      const point = [origin[0] + (u - 0.5) * spacing[0], origin[1] + (v - 0.5) * spacing[1]] as const;
      // d3 closes its rings along the edges of the data, where the grid is not at the level.
      if (!(Math.abs(gridValueAt(grid, ...point) - level) <= tolerance)) line = undefined;
      else if (line) line.push(point);
      else lines.push((line = [point]));
    }
  }
  return lines.filter((line) => line.length > 1);
}
