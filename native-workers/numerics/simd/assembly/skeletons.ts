// Each group's skeleton stations, the interpolation from them to the rest, and its adjoint. A group is (first row, kept count,
// dropped count, address of its stations with the kept ones first, address of each dropped station's weights). A task
// does a run of groups, from one of `starts` to the next.
import { addScaledF64, dotF64, doubleAt, floatAt, intAt } from './lanes';

const GROUP: usize = 20;

function placeOf(values: usize, group: usize, index: i32): usize {
  return values + <usize>intAt(<usize>intAt(group, 3), index) * 8;
}

export function interpolateSkeletons(
  task: i32,
  _thread: i32,
  starts: usize,
  groups: usize,
  rows: usize,
  values: usize,
): void {
  for (let index = intAt(starts, task); index < intAt(starts, task + 1); index++) {
    const group = groups + <usize>index * GROUP;
    const kept = intAt(group, 1);
    const own = rows + <usize>intAt(group, 0) * 4;
    for (let i = 0; i < kept; i++) {
      const total = load<f64>(placeOf(values, group, i)) + <f64>floatAt(own, i);
      store<f64>(placeOf(values, group, i), total);
      store<f32>(own + <usize>i * 4, <f32>total);
    }
    for (let row = 0, weights = <usize>intAt(group, 4); row < intAt(group, 2); row++, weights += <usize>kept * 4) {
      let sum: f64 = 0;
      for (let i = 0; i < kept; i++) sum += <f64>floatAt(weights, i) * <f64>floatAt(own, i);
      store<f64>(placeOf(values, group, kept + row), sum);
    }
  }
}

export function anterpolateSkeletons(
  task: i32,
  _thread: i32,
  starts: usize,
  groups: usize,
  rows: usize,
  values: usize,
): void {
  for (let index = intAt(starts, task + 1) - 1; index >= intAt(starts, task); index--) {
    const group = groups + <usize>index * GROUP;
    const kept = intAt(group, 1);
    const dropped = intAt(group, 2);
    const weights = <usize>intAt(group, 4);
    for (let i = 0; i < kept; i++) {
      let sum = load<f64>(placeOf(values, group, i));
      for (let row = 0; row < dropped; row++) {
        sum += <f64>floatAt(weights, row * kept + i) * load<f64>(placeOf(values, group, kept + row));
      }
      store<f64>(placeOf(values, group, i), sum);
      store<f32>(rows + <usize>(intAt(group, 0) + i) * 4, <f32>sum);
    }
  }
}

/** A group whose skeleton is to be found. */
@unmanaged
class Candidates {
  /** Six doubles: its centre and half-widths. Then the proxies' distance from it, and the tolerance. */
  box: usize;
  count: i32;
  /** The candidates' indices. They are put in order, with the kept ones first. */
  stations: usize;
  /** Receives each dropped station's weight on each kept one. */
  weights: usize;
  kept: i32;
}

/** Each candidate's potentials from proxy sources all round the group, on a Fibonacci spiral. */
function proxyPotentials(group: Candidates, positions: usize, proxies: i32, rows: usize, rowBytes: usize): void {
  const box = group.box;
  const distance = doubleAt(box, 6);
  let cos: f64 = 1;
  let sin: f64 = 0;
  for (let proxy = 0; proxy < proxies; proxy++) {
    const up = 1 - <f64>(2 * proxy + 1) / <f64>proxies;
    const level = sqrt(1 - up * up);
    const toCube = 1 / max(abs(up), level * max(abs(cos), abs(sin)));
    const x = doubleAt(box, 0) + level * cos * (toCube * doubleAt(box, 3) + distance);
    const y = doubleAt(box, 1) + level * sin * (toCube * doubleAt(box, 4) + distance);
    const z = doubleAt(box, 2) + up * (toCube * doubleAt(box, 5) + distance);
    for (let i = 0; i < group.count; i++) {
      const station = positions + <usize>intAt(group.stations, i) * 24;
      const east = x - doubleAt(station, 0);
      const north = y - doubleAt(station, 1);
      const above = z - doubleAt(station, 2);
      store<f64>(rows + <usize>i * rowBytes + <usize>proxy * 8, 1 / sqrt(east * east + north * north + above * above));
    }
    // By the golden angle.
    const next = cos * -0.7373688780783197 - sin * 0.6754902942615238;
    sin = cos * 0.6754902942615238 + sin * -0.7373688780783197;
    cos = next;
  }
}

/**
 * Picks stations by Gram–Schmidt with pivoting. A candidate's row of scratch holds its potentials, then its coefficient
 * on each pivot, then the energy that is left. A spare row follows them.
 */
export function findSkeleton(task: i32, thread: i32, groups: usize, positions: usize, scratch: usize): void {
  const group = changetype<Candidates>(groups + <usize>task * offsetof<Candidates>());
  const count = group.count;
  const proxies = count + 32;
  const bytes = <usize>proxies * 8;
  const energy = bytes + <usize>count * 8;
  const rowBytes = energy + 8;
  const rows = <usize>intAt(scratch, thread);
  const end = rows + <usize>count * rowBytes;
  proxyPotentials(group, positions, proxies, rows, rowBytes);
  for (let row = rows; row < end; row += rowBytes) store<f64>(row + energy, dotF64(row, row, bytes));

  let kept = 0;
  for (let pivot = rows, floor: f64 = 0; pivot < end; pivot += rowBytes, kept++) {
    let best = pivot;
    for (let row = pivot; row < end; row += rowBytes)
      if (load<f64>(row + energy) > load<f64>(best + energy)) best = row;
    if (kept == 0) floor = doubleAt(group.box, 7) * doubleAt(group.box, 7) * load<f64>(best + energy);
    if (load<f64>(best + energy) < floor) break;
    memory.copy(end, best, rowBytes);
    memory.copy(best, pivot, rowBytes);
    memory.copy(pivot, end, rowBytes);
    const place = group.stations + ((best - rows) / rowBytes) * 4;
    const station = load<i32>(place);
    store<i32>(place, intAt(group.stations, kept));
    store<i32>(group.stations + <usize>kept * 4, station);
    const square = dotF64(pivot, pivot, bytes);
    for (let row = pivot + rowBytes; row < end; row += rowBytes) {
      const coefficient = dotF64(pivot, row, bytes) / square;
      addScaledF64(row, -coefficient, pivot, bytes);
      store<f64>(row + bytes + <usize>kept * 8, coefficient);
      store<f64>(row + energy, load<f64>(row + energy) - coefficient * coefficient * square);
    }
  }

  group.kept = kept;
  for (let dropped = kept; dropped < count; dropped++) {
    const own = rows + <usize>dropped * rowBytes + bytes;
    for (let i = kept - 1; i >= 0; i--) {
      const weight = doubleAt(own, i);
      store<f32>(group.weights + <usize>((dropped - kept) * kept + i) * 4, <f32>weight);
      for (let j = 0, pivot = rows + <usize>i * rowBytes + bytes; j < i; j++)
        store<f64>(own + <usize>j * 8, doubleAt(own, j) - weight * doubleAt(pivot, j));
    }
  }
}
