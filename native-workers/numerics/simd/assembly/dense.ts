// Products with a row-major 32-bit matrix whose rows and columns are padded with zeros to multiples of four.
// Short runs are summed in 32 bits and the runs in 64, in an order that does not depend on the threads.
import { addProduct, highToF64, lowToF64, sumF32, sumF64 } from './lanes';

const RUN_BYTES: usize = 1024;
const RUN_ROWS = 64;

/** Four rows of y = A x. */
export function denseApply(task: i32, _thread: i32, matrix: usize, rowBytes: usize, x: usize, y: usize): void {
  const row0 = matrix + <usize>task * 4 * rowBytes;
  const row1 = row0 + rowBytes;
  const row2 = row1 + rowBytes;
  const row3 = row2 + rowBytes;
  let first = f64x2.splat(0);
  let second = first;
  for (let start: usize = 0; start < rowBytes; start += RUN_BYTES) {
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at = start, end = min(start + RUN_BYTES, rowBytes); at < end; at += 16) {
      const values = v128.load(x + at);
      sum0 = addProduct(sum0, values, v128.load(row0 + at));
      sum1 = addProduct(sum1, values, v128.load(row1 + at));
      sum2 = addProduct(sum2, values, v128.load(row2 + at));
      sum3 = addProduct(sum3, values, v128.load(row3 + at));
    }
    first = f64x2.add(first, f64x2(sumF32(sum0), sumF32(sum1)));
    second = f64x2.add(second, f64x2(sumF32(sum2), sumF32(sum3)));
  }
  v128.store(y + <usize>task * 32, first);
  v128.store(y + <usize>task * 32, second, 16);
}

/** One strip of columns of x = Aᵀ y. `partial` (32-bit) and `total` (64-bit) are working rows, left zero. */
export function denseApplyTranspose(
  strip: i32,
  _thread: i32,
  matrix: usize,
  rowBytes: usize,
  rowCount: i32,
  stripBytes: usize,
  y: usize,
  partial: usize,
  total: usize,
  x: usize,
): void {
  const start = <usize>strip * stripBytes;
  const end = min(start + stripBytes, rowBytes);
  for (let run = 0; run < rowCount; run += RUN_ROWS) {
    for (let row = run; row < min(run + RUN_ROWS, rowCount); row += 4) {
      const row0 = matrix + <usize>row * rowBytes;
      const row1 = row0 + rowBytes;
      const row2 = row1 + rowBytes;
      const row3 = row2 + rowBytes;
      const y0 = v128.load32_splat(y + <usize>row * 4);
      const y1 = v128.load32_splat(y + <usize>row * 4, 4);
      const y2 = v128.load32_splat(y + <usize>row * 4, 8);
      const y3 = v128.load32_splat(y + <usize>row * 4, 12);
      for (let at = start; at < end; at += 16) {
        const upper = addProduct(f32x4.mul(y0, v128.load(row0 + at)), y1, v128.load(row1 + at));
        const lower = addProduct(f32x4.mul(y2, v128.load(row2 + at)), y3, v128.load(row3 + at));
        v128.store(partial + at, f32x4.add(v128.load(partial + at), f32x4.add(upper, lower)));
      }
    }
    for (let at = start; at < end; at += 16) {
      const sums = v128.load(partial + at);
      v128.store(total + 2 * at, f64x2.add(v128.load(total + 2 * at), lowToF64(sums)));
      v128.store(total + 2 * at, f64x2.add(v128.load(total + 2 * at, 16), highToF64(sums)), 16);
      v128.store(partial + at, f32x4.splat(0));
    }
  }
  for (let at = start; at < end; at += 8) {
    v128.store64_lane(x + at, f32x4.demote_f64x2_zero(v128.load(total + 2 * at)), 0);
    v128.store(total + 2 * at, f64x2.splat(0));
  }
}

function addWidened(sum: v128, weighted: v128, pair: usize): v128 {
  return f64x2.add(sum, f64x2.mul(weighted, lowToF64(v128.load64_zero(pair))));
}

/** One row of A diag(w) Aᵀ up to the diagonal, wholly in 64 bits, since this matrix squares the condition number. */
export function denseGram(
  row: i32,
  _thread: i32,
  matrix: usize,
  rowBytes: usize,
  rowCount: i32,
  weights: usize,
  out: usize,
): void {
  const own = matrix + <usize>row * rowBytes;
  for (let other = 0; other <= row; other += 4) {
    const row0 = matrix + <usize>other * rowBytes;
    const row1 = row0 + rowBytes;
    const row2 = row1 + rowBytes;
    const row3 = row2 + rowBytes;
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at: usize = 0; at < rowBytes; at += 8) {
      const weighted = f64x2.mul(v128.load(weights + 2 * at), lowToF64(v128.load64_zero(own + at)));
      sum0 = inline.always(addWidened(sum0, weighted, row0 + at));
      sum1 = inline.always(addWidened(sum1, weighted, row1 + at));
      sum2 = inline.always(addWidened(sum2, weighted, row2 + at));
      sum3 = inline.always(addWidened(sum3, weighted, row3 + at));
    }
    const place = out + (<usize>row * <usize>rowCount + <usize>other) * 8;
    v128.store(place, f64x2(sumF64(sum0), sumF64(sum1)));
    v128.store(place, f64x2(sumF64(sum2), sumF64(sum3)), 16);
  }
}
