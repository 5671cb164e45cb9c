// The terrain as a regular grid, and as a pyramid of coarser grids for distant zones.
import { InputError } from '#engine/base/input-error';
import { rangeOf, type Points, type Range } from '#engine/geometry/points';
import { coveredArea, hullOf, surfaceThrough } from '#engine/geometry/surface';

const MAX_CELLS = 4_000_000;

/** The mean and variance of elevation in square cells, with east fastest. */
interface Level {
  readonly columns: number;
  readonly rows: number;
  readonly mean: Float64Array;
  readonly variance: Float64Array;
}

const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));

function coarsen(fine: Level): Level {
  const [columns, rows] = [Math.ceil(fine.columns / 2), Math.ceil(fine.rows / 2)];
  const child = (cell: number, corner: number) =>
    Math.min(fine.rows - 1, 2 * Math.floor(cell / columns) + (corner >> 1)) * fine.columns +
    Math.min(fine.columns - 1, 2 * (cell % columns) + (corner & 1));
  const [mean, variance] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  for (let cell = 0; cell < mean.length; cell++) {
    for (let corner = 0; corner < 4; corner++) mean[cell] += fine.mean[child(cell, corner)] / 4;
    for (let corner = 0; corner < 4; corner++) {
      const i = child(cell, corner);
      variance[cell] += (fine.variance[i] + (fine.mean[i] - mean[cell]) ** 2) / 4;
    }
  }
  return { columns, rows, mean, variance };
}

/** Resamples the terrain within these eastings and northings. The grid is level outward where it has no terrain. */
export function terrainGrid(terrain: Points, eastings: Range, northings: Range, mostCells: number) {
  const { x, y } = terrain;
  const shared = (a: Range, b: Range) => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  const [[west, east], [south, north]] = [shared(eastings, rangeOf(x)), shared(northings, rangeOf(y))];
  const hull = hullOf(terrain);
  const sides = Array.from(hull, (a, side) => [a, hull[(side + 1) % hull.length]]);
  const area = coveredArea(terrain, hull);
  if (!(west < east && south < north && area > 0)) {
    throw new InputError('The terrain covers no ground near the stations. Check that both use one coordinate system.');
  }
  // Half the points' spacing, so that resampling takes little off ridges and valleys.
  const cell = Math.max(Math.sqrt(area / x.length) / 2, Math.sqrt(((east - west) * (north - south)) / mostCells));
  const [columns, rows] = [Math.ceil((east - west) / cell), Math.ceil((north - south) / cell)];
  const northingOf = (row: number) => Math.min(north, south + (row + 0.5) * cell);

  const spans = Array.from({ length: rows }, (_, row) => {
    const northing = northingOf(row);
    const crossed = sides.filter(([a, b]) => y[a] !== y[b] && (y[a] - northing) * (y[b] - northing) <= 0);
    return rangeOf(crossed.map(([a, b]) => x[a] + ((x[b] - x[a]) * (northing - y[a])) / (y[b] - y[a])));
  });
  const surface = surfaceThrough(terrain);
  const mean = new Float64Array(columns * rows);
  spans.forEach(([low, high], row) => {
    let [lastEasting, height] = [NaN, NaN];
    for (let step = 0; step < columns; step++) {
      // Back and forth, since the surface is quickest near its last query.
      const column = row & 1 ? columns - 1 - step : step;
      const easting = clamp(west + (column + 0.5) * cell, low, high);
      if (easting !== lastEasting) height = surface((lastEasting = easting), northingOf(row));
      mean[row * columns + column] = height;
    }
  });

  return {
    west,
    south,
    /** In metres. */
    cell,
    columns,
    rows,
    mean,
    covers(easting: number, northing: number) {
      if (northing < south || northing > north) return false;
      const span = spans[Math.min(rows - 1, Math.floor((northing - south) / cell))];
      return easting >= span[0] && easting <= span[1];
    },
    /** The nearest cell. */
    cellAt: (easting: number, northing: number) =>
      clamp(Math.floor((northing - south) / cell), 0, rows - 1) * columns +
      clamp(Math.floor((easting - west) / cell), 0, columns - 1),
  };
}

export type TerrainGrid = ReturnType<typeof terrainGrid>;
export type TerrainPyramid = ReturnType<typeof terrainPyramid>;

/** Grids with cells 1, 2, 4… times as wide, out to `reach` from the stations and the prisms that straddle it. */
export function terrainPyramid(terrain: Points | undefined, { x, y }: Points, reach: number) {
  if (!terrain) throw new InputError('There is no terrain. Import an elevation grid and choose it for the run.');
  const widened = ([low, high]: Range): Range => [low - 1.5 * reach, high + 1.5 * reach];
  const finest = terrainGrid(terrain, widened(rangeOf(x)), widened(rangeOf(y)), MAX_CELLS);
  const { west, south, cell, covers } = finest;
  if (!x.some((easting, i) => covers(easting, y[i])))
    throw new InputError('No station is on the terrain. Check that both use one coordinate system.');
  const levels: Level[] = [{ ...finest, variance: new Float64Array(finest.mean.length) }];

  return {
    cell,
    covers,
    /** Bilinear between the cells' centres at a level, of which 0 is the finest. */
    sample(quantity: 'mean' | 'variance', level: number, easting: number, northing: number) {
      while (levels.length <= level) levels.push(coarsen(levels[levels.length - 1]));
      const grid = levels[level];
      const values = quantity === 'mean' ? grid.mean : grid.variance;
      const size = cell * (1 << level);
      const u = clamp((easting - west) / size - 0.5, 0, grid.columns - 1);
      const v = clamp((northing - south) / size - 0.5, 0, grid.rows - 1);
      const [left, right] = [Math.floor(u), Math.ceil(u)];
      const [lower, upper] = [Math.floor(v) * grid.columns, Math.ceil(v) * grid.columns];
      const southern = values[lower + left] + (u - left) * (values[lower + right] - values[lower + left]);
      const northern = values[upper + left] + (u - left) * (values[upper + right] - values[upper + left]);
      return southern + (v - Math.floor(v)) * (northern - southern);
    },
  };
}

/** The level whose cells are at most this many metres wide, or else the finest. */
export const levelWithin = ({ cell }: TerrainPyramid, width: number) =>
  Math.max(0, Math.floor(Math.log2(width / cell)));

/** East and north of points evenly around a circle of radius 1. */
export const unitCircle = (count: number) =>
  Array.from({ length: count }, (_, i) => [Math.cos((2 * Math.PI * i) / count), Math.sin((2 * Math.PI * i) / count)]);

/** How many stations have the edge of the terrain within this distance. */
export function countNearEdge({ covers }: TerrainPyramid, { x, y }: Points, distance: number): number {
  const around = unitCircle(8).map((unit) => unit.map((part) => 0.99 * distance * part));
  return x.filter((_, i) => around.some(([east, north]) => !covers(x[i] + east, y[i] + north))).length;
}
