// The two loops of `linalg/quasi-newton.ts`. Pairs are listed by their places, oldest first.
import { addScaledF64, dotF64, doubleAt, intAt } from './lanes';

/** The first loop goes from the newest pair, and leaves its `weights` for the second. */
export function twoLoop(
  _task: i32,
  _thread: i32,
  isSecond: bool,
  count: i32,
  places: usize,
  steps: usize,
  changes: usize,
  curvatures: usize,
  weights: usize,
  vector: usize,
  bytes: usize,
): void {
  for (let i = 0; i < count; i++) {
    const place = intAt(places, isSecond ? i : count - 1 - i);
    const step = steps + <usize>place * bytes;
    const change = changes + <usize>place * bytes;
    const part = dotF64(isSecond ? change : step, vector, bytes) / doubleAt(curvatures, place);
    if (isSecond) addScaledF64(vector, doubleAt(weights, place) - part, step, bytes);
    else {
      store<f64>(weights + <usize>place * 8, part);
      addScaledF64(vector, -part, change, bytes);
    }
  }
}
