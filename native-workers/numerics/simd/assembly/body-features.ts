// The inputs of the body networks, which `priors/learned/features.ts` names and prepares, and the prior that they give.
// A change to any feature or constant here needs the networks trained again.
import { areaOf, CellGrid, depthOf, setFloat } from './cell-grid';
import { floatAt, greater, intAt, lesser, TINY } from './lanes';
import { perceptron } from './perceptron';

/** Addresses first, and then numbers, in the order of `features.ts`. */
@unmanaged
class ModelSummary {
  grid: CellGrid;
  /** The addresses of the model and its four blurs, on the whole mesh and in units of its peak. */
  levels: usize;
  /** Each level's blur, over the scale. */
  blurs: usize;
  /** `STATISTICS` floats for each column. */
  bodies: usize;
  model: usize;
  first: usize;
  expected: usize;
  lower: usize;
  upper: usize;
  sensorHeight: f32;
  headroom: f32;
  measured: f32;
  noiseLevel: f32;
  peak: f32;
  scale: f32;
  overallContrast: f32;
  greatestMass: f32;
}

/** A column's integrals of m² times each of these, blurred in plan. `Mass` is that of m² alone. */
const enum Body {
  Mass,
  Square,
  Fine,
  Coarse,
  Coarsest,
  Range,
  SquareRange,
  FirstRatio,
  UpdateRatio,
  BoundRatio,
}
const STATISTICS = 12;
const FEATURES = 44;
/** The last features are of the bodies nearby, and so are the same down a column. */
const OF_COLUMN = 11;
/** The taper rises from 0 to 1 as the envelope rises between these values. */
const TAPER_START: f32 = 0.02;
const TAPER_END: f32 = 0.1;
/** The least standard deviation, as a fraction of the local contrast, so that any cell can still fit the data. */
const LEAST_DEVIATION: f32 = 0.04;

function clamp(value: f32, least: f32, most: f32): f32 {
  return lesser(most, greater(least, value));
}

function levelAt(summary: ModelSummary, level: i32, at: i32): f32 {
  return floatAt(<usize>intAt(summary.levels, level), at);
}

function meanOf(sums: usize, which: Body): f32 {
  return floatAt(sums, which) / floatAt(sums, Body.Mass);
}

/** Fills the first level. */
export function firstLevelRow(row: i32, _thread: i32, summary: ModelSummary): void {
  const grid = summary.grid;
  for (let column = row * grid.columns; column < (row + 1) * grid.columns; column++) {
    const top = intAt(grid.topLayers, column);
    const start = intAt(grid.columnStarts, column) - top;
    for (let k = 0; k < grid.layers; k++) {
      const share: f32 = k < top ? 0 : floatAt(summary.model, start + k) / summary.peak;
      setFloat(<usize>intAt(summary.levels, 0), column * grid.layers + k, TINY + share);
    }
  }
}

/** Fills `bodies`, and the row's `totals` of them by area. */
export function bodyStatisticsRow(row: i32, _thread: i32, summary: ModelSummary, totals: usize): void {
  const grid = summary.grid;
  const zero = f32x4.splat(0);
  const own = totals + <usize>(row * STATISTICS) * 4;
  for (let at: usize = 0; at < 48; at += 16) v128.store(own + at, zero);
  for (let i = 0, column = row * grid.columns; i < grid.columns; i++, column++) {
    const top = intAt(grid.topLayers, column);
    let a = zero;
    let b = zero;
    let c = zero;
    for (let k = top, cell = intAt(grid.columnStarts, column); k < grid.layers; k++, cell++) {
      const at = column * grid.layers + k;
      const share = levelAt(summary, 0, at);
      if (abs(share) < 1e-6) continue;
      const weight = f32x4.splat((share * share * floatAt(grid.dz, k)) / summary.scale);
      const value = floatAt(summary.model, cell);
      const range = (depthOf(grid, top, k) + summary.sensorHeight) / summary.scale;
      const first = clamp(floatAt(summary.first, cell) / value, -1, 2);
      const update = clamp(1 - floatAt(summary.expected, cell) / value, -1, 1);
      const nearness = lesser(1, abs(value / floatAt(value > 0 ? summary.upper : summary.lower, cell)));
      const sizes = f32x4(1, share * share, levelAt(summary, 1, at), levelAt(summary, 3, at));
      a = f32x4.add(a, f32x4.mul(weight, f32x4.abs(sizes)));
      b = f32x4.add(b, f32x4.mul(weight, f32x4(abs(levelAt(summary, 4, at)), range, range * range, first)));
      c = f32x4.add(c, f32x4.mul(weight, f32x4(update, nearness * nearness * nearness * nearness, 0, 0)));
    }
    const sums = summary.bodies + <usize>(column * STATISTICS) * 4;
    v128.store(sums, a);
    v128.store(sums, b, 16);
    v128.store(sums, c, 32);
    const area = f32x4.splat(areaOf(grid, i, row));
    for (let at: usize = 0; at < 48; at += 16)
      v128.store(own + at, f32x4.add(v128.load(own + at), f32x4.mul(area, v128.load(sums + at))));
  }
}

function describeColumn(summary: ModelSummary, sums: usize, amplitude: f32, out: usize): void {
  const range = meanOf(sums, Body.Range);
  setFloat(out, 0, lesser(1.5, (amplitude * summary.peak) / summary.overallContrast));
  setFloat(out, 1, sqrt(floatAt(sums, Body.Mass) / summary.greatestMass));
  setFloat(out, 2, meanOf(sums, Body.Fine) / amplitude);
  setFloat(out, 3, meanOf(sums, Body.Coarse) / amplitude);
  setFloat(out, 4, meanOf(sums, Body.Coarsest) / amplitude);
  setFloat(out, 5, meanOf(sums, Body.FirstRatio));
  setFloat(out, 6, clamp(10 * meanOf(sums, Body.UpdateRatio), -1, 1));
  setFloat(out, 7, meanOf(sums, Body.BoundRatio));
  setFloat(out, 8, summary.noiseLevel);
  setFloat(out, 9, lesser(2, range));
  setFloat(out, 10, lesser(1.5, sqrt(greater(0, meanOf(sums, Body.SquareRange) - range * range))));
}

/** One over the distance between the centres of the cells on each side of cell i, which are `back` and `ahead` of it. */
function perSpan(widths: usize, i: i32, back: i32, ahead: i32): f32 {
  const own = floatAt(widths, i);
  const span = <f32>back * (floatAt(widths, i - back) + own) + <f32>ahead * (floatAt(widths, i + ahead) + own);
  return span ? 2 / span : 1;
}

/** Slopes and curvatures of the three middle levels, each over its own length: 3, 5 and 5 features. */
function describeDerivatives(summary: ModelSummary, i: i32, j: i32, k: i32, unit: f32, out: usize): void {
  const grid = summary.grid;
  const northward = grid.layers * grid.columns;
  const at = j * northward + i * grid.layers + k;
  // At the mesh's sides a cell stands in for its missing neighbour.
  const west = at - i32(i > 0) * grid.layers;
  const east = at + i32(i + 1 < grid.columns) * grid.layers;
  const south = at - i32(j > 0) * northward;
  const north = at + i32(j + 1 < grid.rows) * northward;
  const up = i32(k > 0);
  const down = i32(k + 1 < grid.layers);
  const perEast = perSpan(grid.dx, i, i32(west != at), i32(east != at));
  const perNorth = perSpan(grid.dy, j, i32(south != at), i32(north != at));
  const perDown = perSpan(grid.dz, k, up, down);

  // The horizontal direction toward the body's centre, from the coarse level.
  let inEast: f32 = 0;
  let inNorth: f32 = 0;
  for (let level = 3; level > 0; level--) {
    const values = <usize>intAt(summary.levels, level);
    const length = floatAt(summary.blurs, level) * summary.scale * 2;
    const slopeEast = (floatAt(values, east) - floatAt(values, west)) * perEast * length * unit;
    const slopeNorth = (floatAt(values, north) - floatAt(values, south)) * perNorth * length * unit;
    const slope = sqrt(slopeEast * slopeEast + slopeNorth * slopeNorth);
    const above = floatAt(values, at - up);
    const below = floatAt(values, at + down);
    const curvature = <f32>(up & down) * (below - 2 * floatAt(values, at) + above);
    const perLength = perDown * length;
    setFloat(out, 0, slope);
    setFloat(out, 1, (below - above) * perLength * unit);
    setFloat(out, 2, clamp(curvature * unit * perLength * perLength, -2, 2));
    if (level == 3) {
      inEast = slopeEast / (slope + 0.02);
      inNorth = slopeNorth / (slope + 0.02);
      out += 12;
      continue;
    }
    const lower = values + <usize>down * 4;
    const upper = values - <usize>up * 4;
    const mixedEast = floatAt(lower, east) - floatAt(lower, west) - floatAt(upper, east) + floatAt(upper, west);
    const mixedNorth = floatAt(lower, north) - floatAt(lower, south) - floatAt(upper, north) + floatAt(upper, south);
    setFloat(out, 3, slopeEast * inEast + slopeNorth * inNorth);
    setFloat(out, 4, (mixedEast * perEast * inEast + mixedNorth * perNorth * inNorth) * perLength * length * unit);
    out += 20;
  }
}

/** The cell's size and depth, and its bounds: 9 features. */
function describePlace(summary: ModelSummary, i: i32, j: i32, k: i32, cell: i32, contrast: f32, out: usize): void {
  const grid = summary.grid;
  const scale = summary.scale;
  const depth = depthOf(grid, intAt(grid.topLayers, j * grid.columns + i), k);
  const size = abs(contrast);
  const upper = floatAt(summary.upper, cell);
  const lower = -floatAt(summary.lower, cell);
  const bound = summary.headroom * greater(TINY, contrast > 0 ? upper : lower);
  const nearness = lesser(1, abs(floatAt(summary.model, cell)) / bound);
  setFloat(out, 0, lesser(4, (depth + summary.sensorHeight) / scale));
  setFloat(out, 1, scale / (scale + 5 * depth));
  setFloat(out, 2, lesser(0.8, greater(floatAt(grid.dx, i), floatAt(grid.dy, j)) / scale));
  setFloat(out, 3, lesser(0.8, floatAt(grid.dz, k) / scale));
  setFloat(out, 4, nearness * nearness);
  setFloat(out, 5, lesser(1.5, size / bound));
  setFloat(out, 6, lesser(1.5, summary.overallContrast / bound));
  setFloat(out, 7, clamp((contrast > 0 ? lower : upper) / size, 0, 1));
  setFloat(out, 8, summary.measured ? lesser(1.5, size / summary.measured) : 0);
}

/**
 * With a network's `weights`, it writes each cell's prior mean to `centre`, and multiplies its `variance` by the prior's.
 * With none, it writes each cell's features, local contrast and taper to `centre`.
 */
export function learnedRow(
  row: i32,
  thread: i32,
  summary: ModelSummary,
  weights: usize,
  centre: usize,
  variance: usize,
  scratch: usize,
): void {
  const grid = summary.grid;
  const out = <usize>intAt(scratch, thread);
  const outputs = out + FEATURES * 4;
  for (let i = 0, column = row * grid.columns; i < grid.columns; i++, column++) {
    const sums = summary.bodies + <usize>(column * STATISTICS) * 4;
    const amplitude = sqrt(meanOf(sums, Body.Square));
    const top = intAt(grid.topLayers, column);
    const start = intAt(grid.columnStarts, column);
    describeColumn(summary, sums, amplitude, out + (FEATURES - OF_COLUMN) * 4);
    let above: f32 = 0;
    let below: f32 = 0;
    for (let k = top; k < grid.layers; k++)
      below += levelAt(summary, 0, column * grid.layers + k) * floatAt(grid.dz, k);
    for (let k = top, cell = start, at = column * grid.layers + top; k < grid.layers; k++, cell++, at++) {
      const own = levelAt(summary, 0, at);
      const middle = levelAt(summary, 2, at);
      const coarse = levelAt(summary, 3, at);
      const integral = own * floatAt(grid.dz, k);
      const envelope = greater(abs(own), greater(abs(middle), abs(coarse))) / amplitude;
      // It scales the network's outputs, so that cells far from any body need no evaluation.
      const taper = clamp((envelope - TAPER_START) / (TAPER_END - TAPER_START), 0, 1);
      const isLight = levelAt(summary, 1, at) + middle + coarse + levelAt(summary, 4, at) < 0;
      const contrast = summary.peak * (isLight ? -amplitude : amplitude);
      const value = floatAt(summary.model, cell);
      below -= integral;
      if (taper > 0 || !weights) {
        const unit = summary.peak / contrast;
        for (let level = 0; level < 5; level++) setFloat(out, level, levelAt(summary, level, at) * unit);
        describeDerivatives(summary, i, row, k, unit, out + 5 * 4);
        setFloat(out, 18, clamp((above * unit) / summary.scale, -3, 3));
        setFloat(out, 19, clamp((below * unit) / summary.scale, -3, 3));
        setFloat(out, 20, floatAt(summary.model, start) / contrast);
        setFloat(out, 21, floatAt(summary.first, cell) / contrast);
        setFloat(out, 22, clamp((4 * (value - floatAt(summary.expected, cell))) / contrast, -2, 2));
        setFloat(out, 23, envelope);
        describePlace(summary, i, row, k, cell, contrast, out + 24 * 4);
      }
      above += integral;
      if (!weights) {
        setFloat(outputs, 0, contrast);
        setFloat(outputs, 1, taper);
        memory.copy(centre + <usize>cell * (FEATURES + 2) * 4, out, (FEATURES + 2) * 4);
        continue;
      }
      let mean: f32 = 0;
      let deviation: f32 = 0;
      if (taper > 0) {
        perceptron(weights, out, FEATURES, outputs);
        mean = taper * (value + contrast * floatAt(outputs, 0));
        deviation = taper * greater(0, floatAt(outputs, 1));
      }
      setFloat(centre, cell, mean);
      const share = deviation * deviation + LEAST_DEVIATION * LEAST_DEVIATION;
      setFloat(variance, cell, floatAt(variance, cell) * contrast * contrast * share);
    }
  }
}
