// One station's sensitivity to the 64 sources of one block: north, east, then down fastest.
import { cornerColumn, pointColumn } from './field';
import { doubleAt } from './lanes';
import { planDifference } from './prism-sums';

/** A shape is 18 doubles: five east, five north and six vertical coordinates, then a leaf's longest cell side or 0. */
export const SHAPE: usize = 144;

function prismEntries(field: usize, shape: usize, station: usize, corners: usize, out: usize): void {
  const lineBytes: usize = 48;
  for (let j = 0; j < 5; j++) {
    const north = doubleAt(shape, 5 + j) - doubleAt(station, 1);
    for (let i = 0; i < 5; i++) {
      const line = corners + <usize>(j * 5 + i) * lineBytes;
      cornerColumn(field, doubleAt(shape, i) - doubleAt(station, 0), north, doubleAt(station, 2), shape + 80, 5, line);
    }
  }
  for (let column = 0; column < 16; column++) {
    const southWest = corners + <usize>(column + (column >> 2)) * lineBytes;
    let above = inline.always(planDifference(southWest, southWest + 5 * lineBytes, lineBytes, 0));
    for (let k = 1; k < 5; k++, out += 4) {
      const below = inline.always(planDifference(southWest, southWest + 5 * lineBytes, lineBytes, k));
      store<f32>(out, <f32>(below - above));
      above = below;
    }
  }
}

/** Depths below the station of four consecutive elevations. */
function depthsBelow(station: usize, elevations: usize): v128 {
  const level = v128.load64_splat(station, 16);
  const upper = f32x4.demote_f64x2_zero(f64x2.sub(level, v128.load(elevations)));
  const lower = f32x4.demote_f64x2_zero(f64x2.sub(level, v128.load(elevations, 16)));
  return v128.shuffle<f32>(upper, lower, 0, 1, 4, 5);
}

function pointEntries(field: usize, shape: usize, station: usize, out: usize): void {
  const down = depthsBelow(station, shape + 80);
  for (let column = 0; column < 16; column++) {
    const east = doubleAt(shape, column & 3) - doubleAt(station, 0);
    const north = doubleAt(shape, 5 + (column >> 2)) - doubleAt(station, 1);
    v128.store(out + <usize>column * 16, inline.always(pointColumn(field, east, north, down)));
  }
}

/** Cells by two-point Gauss quadrature along each axis: several times cheaper than their corner functions. */
function quadratureEntries(field: usize, shape: usize, station: usize, out: usize): void {
  const inset = 0.5 - 0.5 / Math.sqrt(3);
  const tops = depthsBelow(station, shape + 80);
  const bottoms = depthsBelow(station, shape + 88);
  const heights = f32x4.sub(bottoms, tops);
  const upper = f32x4.add(tops, f32x4.mul(heights, f32x4.splat(<f32>inset)));
  const lower = f32x4.sub(bottoms, f32x4.mul(heights, f32x4.splat(<f32>inset)));
  for (let column = 0; column < 16; column++) {
    const west = doubleAt(shape, column & 3);
    const south = doubleAt(shape, 5 + (column >> 2));
    const width = doubleAt(shape, 1 + (column & 3)) - west;
    const length = doubleAt(shape, 6 + (column >> 2)) - south;
    let sum = f32x4.splat(0);
    for (let point = 0; point < 4; point++) {
      const east = west - doubleAt(station, 0) + width * select<f64>(1 - inset, inset, point & 1);
      const north = south - doubleAt(station, 1) + length * select<f64>(1 - inset, inset, point & 2);
      sum = f32x4.add(sum, inline.always(pointColumn(field, east, north, upper)));
      sum = f32x4.add(sum, inline.always(pointColumn(field, east, north, lower)));
    }
    v128.store(out + <usize>column * 16, f32x4.mul(sum, f32x4.mul(heights, f32x4.splat(<f32>((width * length) / 8)))));
  }
}

function squaredGap(low: f64, high: f64, coordinate: f64): f64 {
  const gap = max(0, max(low - coordinate, coordinate - high));
  return gap * gap;
}

/** Cells within `exactReach` cell sides of the station are exact prisms. */
export function blockEntries(
  field: usize,
  shape: usize,
  station: usize,
  exactReach: i32,
  work: usize,
  out: usize,
): void {
  const reach = <f64>exactReach * doubleAt(shape, 16);
  const gap =
    squaredGap(doubleAt(shape, 0), doubleAt(shape, 4), doubleAt(station, 0)) +
    squaredGap(doubleAt(shape, 5), doubleAt(shape, 9), doubleAt(station, 1)) +
    squaredGap(doubleAt(shape, 14), doubleAt(shape, 10), doubleAt(station, 2));
  if (reach == 0) pointEntries(field, shape, station, out);
  else if (gap > reach * reach) quadratureEntries(field, shape, station, out);
  else prismEntries(field, shape, station, work, out);
}
