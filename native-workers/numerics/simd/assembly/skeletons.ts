// Interpolation from each group's skeleton stations to the rest, and its adjoint. A group is (first row, kept count,
// dropped count, address of its stations with the kept ones first, address of each dropped station's weights). One task
// does the whole tree.
import { floatAt, intAt } from './lanes';

const GROUP: usize = 20;

function placeOf(values: usize, group: usize, index: i32): usize {
  return values + <usize>intAt(<usize>intAt(group, 3), index) * 8;
}

export function interpolateSkeletons(
  _task: i32,
  _thread: i32,
  groups: usize,
  count: i32,
  rows: usize,
  values: usize,
): void {
  for (let group = groups; group < groups + <usize>count * GROUP; group += GROUP) {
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
  _task: i32,
  _thread: i32,
  groups: usize,
  count: i32,
  rows: usize,
  values: usize,
): void {
  for (let index = count - 1; index >= 0; index--) {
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
