// The cell-by-cell work of `linalg/bounded-least-norm.ts`. A cell's value is clip(centre + variance·backProjection),
// where the back-projection is Aᵀy, and a step moves it along `change`. The arrays are padded with zeros to whole
// vectors.
import { addProduct, CELL_RUN, sumF32 } from './lanes';

function runStart(run: i32): usize {
  return <usize>(run * CELL_RUN) * 4;
}

function runEnd(run: i32, count: i32): usize {
  return <usize>min((run + 1) * CELL_RUN, count) * 4;
}

function clip(value: v128, lower: usize, upper: usize): v128 {
  return f32x4.pmin(f32x4.pmax(value, v128.load(lower)), v128.load(upper));
}

/** Σ change·(value after the step − value before), and its derivative by the step. */
export function boundedSlope(
  run: i32,
  _thread: i32,
  count: i32,
  backProjection: usize,
  change: usize,
  variance: usize,
  centre: usize,
  lower: usize,
  upper: usize,
  step: usize,
  sums: usize,
): void {
  const length = v128.load32_splat(step);
  let slope = f32x4.splat(0);
  let curvature = slope;
  for (let at = runStart(run), end = runEnd(run, count); at < end; at += 16) {
    const direction = v128.load(change + at);
    const rate = f32x4.mul(v128.load(variance + at), direction);
    const before = addProduct(v128.load(centre + at), v128.load(variance + at), v128.load(backProjection + at));
    const free = addProduct(before, length, rate);
    const after = inline.always(clip(free, lower + at, upper + at));
    slope = addProduct(slope, direction, f32x4.sub(after, inline.always(clip(before, lower + at, upper + at))));
    curvature = addProduct(curvature, direction, v128.and(rate, f32x4.eq(free, after)));
  }
  v128.store(sums + <usize>run * 16, f64x2(sumF32(slope), sumF32(curvature)));
}

export function boundedAdvance(
  run: i32,
  _thread: i32,
  count: i32,
  backProjection: usize,
  change: usize,
  variance: usize,
  centre: usize,
  lower: usize,
  upper: usize,
  step: usize,
  model: usize,
): void {
  const length = v128.load32_splat(step);
  for (let at = runStart(run), end = runEnd(run, count); at < end; at += 16) {
    const moved = addProduct(v128.load(backProjection + at), length, v128.load(change + at));
    v128.store(backProjection + at, moved);
    const free = addProduct(v128.load(centre + at), v128.load(variance + at), moved);
    v128.store(model + at, inline.always(clip(free, lower + at, upper + at)));
  }
}

/** Moves the back-projection to `change`, and returns to y = 0. The sum is Σ change·value there. */
export function boundedRewind(
  run: i32,
  _thread: i32,
  count: i32,
  backProjection: usize,
  change: usize,
  _variance: usize,
  centre: usize,
  lower: usize,
  upper: usize,
  sums: usize,
): void {
  let sum = f32x4.splat(0);
  for (let at = runStart(run), end = runEnd(run, count); at < end; at += 16) {
    const projected = v128.load(backProjection + at);
    v128.store(change + at, projected);
    v128.store(backProjection + at, f32x4.splat(0));
    sum = addProduct(sum, projected, inline.always(clip(v128.load(centre + at), lower + at, upper + at)));
  }
  v128.store(sums + <usize>run * 16, f64x2(sumF32(sum), 0));
}

/** The maximum of Σ backProjection·value within the bounds: the support function of the box. */
export function boundedSupport(
  run: i32,
  _thread: i32,
  count: i32,
  backProjection: usize,
  _change: usize,
  _variance: usize,
  _centre: usize,
  lower: usize,
  upper: usize,
  sums: usize,
): void {
  let most = f32x4.splat(0);
  for (let at = runStart(run), end = runEnd(run, count); at < end; at += 16) {
    const projected = v128.load(backProjection + at);
    most = f32x4.add(
      most,
      f32x4.pmax(f32x4.mul(projected, v128.load(lower + at)), f32x4.mul(projected, v128.load(upper + at))),
    );
  }
  v128.store(sums + <usize>run * 16, f64x2(sumF32(most), 0));
}
