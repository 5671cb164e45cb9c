// Readings gridded for display, blanked far from the stations, with sun shading and contours.
import { contours } from 'd3-contour';
import { quantileOf } from '#engine/base/statistics';
import type { Grid } from '#engine/geometry/grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { pickPoints, rangeOf, spanOf, type Points } from '#engine/geometry/points';
import { coveredArea, triangulate } from '#engine/geometry/surface';
import { sampleIndices } from '#engine/survey/field/coverage';
import { fitTrend, type Trend } from '#engine/survey/field/trend';
import { scaleTicks, type ColourScale } from './colour-scale';
import { minimumCurvature, refined } from './minimum-curvature';
import type { Raster } from './model-raster';
import { roundTicks } from './number-text';
import { rasterOf } from './slice-raster';

/** Nodes along the longer side: of a grid for the screen, and the most that are solved for. */
const [SCREEN_SIDE, SOLVED_SIDE] = [320, 220];
/** Nodes that are solved for, across a typical gap between stations. */
const NODES_IN_GAP = 5;
const TREND_SAMPLE = 2000;
const CONTOUR_LEVELS = 12;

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

/** The median gap between stations or lines, and the blanking distance. */
function gapsAmong(points: Points): { gap: number; reach: number } {
  const [{ x, y }, { triangles }] = [points, triangulate(points)];
  const side = (a: number, b: number) =>
    Math.hypot(x[triangles[a]] - x[triangles[b]], y[triangles[a]] - y[triangles[b]]);
  const longest = new Float64Array(triangles.length / 3).map((_, i) =>
    Math.max(side(3 * i, 3 * i + 1), side(3 * i + 1, 3 * i + 2), side(3 * i + 2, 3 * i)),
  );
  const [gap, wide] = [0.5, 0.9].map((fraction) => quantileOf(longest, fraction));
  return { gap, reach: Math.min(wide, 4 * gap) };
}

/** Of the readings in `z`. A robust one passes under an anomaly, and is not tilted by it. */
function trendOf(readings: Points, degree: number, isRobust: boolean): Trend {
  const sample = pickPoints(readings, sampleIndices(readings.x.length, TREND_SAMPLE));
  return fitTrend({ ...sample, values: sample.z }, degree, isRobust);
}

/** At each station, the polynomial in east and north that most of the readings in `z` lie on. */
export function regionalTrend(readings: Points, degree: number): Float64Array {
  const trend = trendOf(readings, degree, true);
  return readings.x.map((east, i) => trend.at(east, readings.y[i]));
}

/** By minimum curvature, with `side` nodes along its longer side. `z` holds the readings. One line makes no grid. */
export function gridForDisplay(
  readings: Points,
  side = SCREEN_SIDE,
): (Grid & { readonly stationSpacing: number }) | undefined {
  const points = blockMeans(readings, SCREEN_SIDE);
  const area = points.x.length < 3 ? 0 : coveredArea(points);
  const [east, north] = [rangeOf(points.x), rangeOf(points.y)];
  const [width, height] = [east[1] - east[0], north[1] - north[0]];
  const length = Math.max(width, height);
  if (!(area > 1e-3 * length ** 2)) return undefined;
  const shapeAt = (step: number) => {
    const [columns, rows] = [width, height].map((metres) => Math.max(2, Math.round(metres / step) + 1));
    const spacing = [width / (columns - 1), height / (rows - 1)] as const;
    return { columns, rows, origin: [east[0], north[0]] as const, spacing, rotation: 0 };
  };
  const { gap, reach } = gapsAmong(points);
  // The solution flattens toward the grid's edges, so a plane is removed first and restored afterwards.
  const plane = trendOf(points, 1, false);
  const anomaly = { ...points, z: points.z.map((value, i) => value - plane.at(points.x[i], points.y[i])) };
  const solved = minimumCurvature(anomaly, shapeAt(Math.max(length / SOLVED_SIDE, gap / NODES_IN_GAP)));

  const [step, shape] = [length / side, shapeAt(length / side)];
  const [{ columns, spacing }, near, corner] = [shape, distances(points, shape), plane.at(east[0], north[0])];
  const [perColumn, perRow] = plane.slope.map((slope, axis) => slope * spacing[axis]);
  const values = refined(solved, shape).map((value, node) =>
    (near[node] - 1) * step > reach
      ? NaN
      : value + corner + perColumn * (node % columns) + perRow * Math.floor(node / columns),
  );
  return { ...shape, values, stationSpacing: Math.sqrt(area / points.x.length) };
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
  const slopes = values.map((_, node) => {
    const [column, row] = [node % columns, Math.floor(node / columns)];
    const rise = (before: number, after: number) => values[node + after] - values[node - before];
    const eastward = rise(Math.min(1, column), Math.min(1, columns - 1 - column));
    return eastward - rise(row > 0 ? columns : 0, row < rows - 1 ? columns : 0) || 0;
  });
  // The mean size, since a few steep anomalies would set a mean square and leave the rest flat.
  const typical = slopes.reduce((sum, slope) => sum + Math.abs(slope), 0) / slopes.length || 1;
  slopes.forEach((slope, node) => {
    const at = 4 * ((rows - 1 - Math.floor(node / columns)) * columns + (node % columns));
    const light = Math.tanh(slope / (3 * typical));
    for (let channel = at; channel < at + 3; channel++)
      raster.pixels[channel] +=
        light * (light > 0 ? 0.35 * (255 - raster.pixels[channel]) : 0.4 * raster.pixels[channel]);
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

export interface Contour {
  readonly level: number;
  readonly lines: PlanPoint[][];
}

/** At round levels: evenly spaced, or at the numbers on an equalized scale's bar. */
export const contoursOf = (grid: Grid, scale: ColourScale): Contour[] =>
  (scale.stops ? scaleTicks(scale, CONTOUR_LEVELS) : roundTicks(...scale.range, CONTOUR_LEVELS)).map((level) => ({
    level,
    lines: contourLines(grid, level),
  }));

/** Where to write every other level: on its longest line, clear of the others. `toPixel` places a point on the page. */
export function contourLabels<P extends readonly number[]>(all: readonly Contour[], toPixel: (point: PlanPoint) => P) {
  const placed: { level: number; at: P }[] = [];
  for (const { level, lines } of all.filter((_, i) => i % 2 === 1)) {
    const longest = lines.reduce((best, line) => (line.length > best.length ? line : best), []).map(toPixel);
    const isClear = ([x, y]: P) => placed.every(({ at }) => Math.hypot(at[0] - x, at[1] - y) > 40);
    const at = longest.find((pixel, i) => i > longest.length / 3 && isClear(pixel));
    const isLong = at && longest.some(([x, y]) => Math.hypot(x - at[0], y - at[1]) > 40);
    if (isLong) placed.push({ level, at });
  }
  return placed;
}
