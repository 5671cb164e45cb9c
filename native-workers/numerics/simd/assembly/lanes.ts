/** As in `../kernels.ts`. */
export const CELL_RUN = 4096;
export const BLOCK_RUN = 32;

export function sumF32(lanes: v128): f64 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
}

export function sumF64(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function lowToF64(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(lanes);
}

export function highToF64(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(lanes, lanes, 2, 3, 2, 3));
}

/** sum + a·b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + <usize>index * 4);
}

export function floatAt(array: usize, index: i32): f32 {
  return load<f32>(array + <usize>index * 4);
}

export function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + <usize>index * 8);
}

/** Keeps the tails of a blur above the range of denormal numbers, which are slow. */
export const TINY: f32 = 1e-15;

/** One instruction each, where `min` and `max` take several to pass on a NaN. */
export function lesser(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)), 0);
}

export function greater(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)), 0);
}

export function dotF64(a: usize, b: usize, bytes: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 32 <= bytes; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  let sum = sumF64(f64x2.add(even, odd));
  for (; at < bytes; at += 8) sum += load<f64>(a + at) * load<f64>(b + at);
  return sum;
}

export function addScaledF64(to: usize, factor: f64, other: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16)
    v128.store(to + at, f64x2.add(v128.load(to + at), f64x2.mul(factors, v128.load(other + at))));
  if (at < bytes) store<f64>(to + at, load<f64>(to + at) + factor * load<f64>(other + at));
}
