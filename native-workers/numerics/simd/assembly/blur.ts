// The recursive Gaussian filter of `priors/blur.ts`, on a model of the whole mesh.
import { addProduct, floatAt, intAt } from './lanes';

/** Moves each of a line's values by `share` of the way to those of the line at `from`, or to zero if there is none. */
function relax(line: usize, from: usize, bytes: usize, share: f32): void {
  const shares = f32x4.splat(share);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const own = v128.load(line + at);
    v128.store(line + at, addProduct(own, shares, f32x4.sub(from ? v128.load(from + at) : f32x4.splat(0), own)));
  }
  for (; at < bytes; at += 4) {
    const own = load<f32>(line + at);
    store<f32>(line + at, own + share * ((from ? load<f32>(from + at) : 0) - own));
  }
}

/** Forward and back, twice, over `count` lines of `bytes` each, which lie `stride` apart. */
function sweep(start: usize, count: i32, stride: usize, bytes: usize, coefficients: usize): void {
  for (let pass = 0; pass < 2; pass++) {
    let line = start;
    relax(line, 0, bytes, floatAt(coefficients, 0));
    for (let i = 1; i < count; i++, line += stride)
      inline.always(relax(line + stride, line, bytes, floatAt(coefficients, i)));
    relax(line, 0, bytes, floatAt(coefficients, count - 1));
    for (let i = count - 2; i >= 0; i--, line -= stride)
      inline.always(relax(line - stride, line, bytes, floatAt(coefficients, i)));
  }
}

/** `from` has `outer` runs of `inner` floats. */
function transpose(from: usize, to: usize, outer: i32, inner: i32): void {
  const stride = <usize>outer * 4;
  for (const end = to + stride; to < end; to += 4)
    for (let left = inner, at = to; left > 0; left--, at += stride, from += 4) store<f32>(at, load<f32>(from));
}

/** Blurs one row of columns from `from` into `to`: down, unless it has no coefficients, and east. */
export function blurRow(
  row: i32,
  thread: i32,
  from: usize,
  to: usize,
  columns: i32,
  layers: i32,
  east: usize,
  down: usize,
  scratch: usize,
): void {
  const bytes = <usize>(columns * layers) * 4;
  const own = to + <usize>row * bytes;
  if (down) {
    const work = <usize>intAt(scratch, thread);
    transpose(from + <usize>row * bytes, work, columns, layers);
    sweep(work, layers, <usize>columns * 4, <usize>columns * 4, down);
    transpose(work, own, layers, columns);
  } else if (from != to) memory.copy(own, from + <usize>row * bytes, bytes);
  sweep(own, columns, <usize>layers * 4, <usize>layers * 4, east);
}

/** Blurs one strip of every row northward, in place. */
export function blurStrip(
  strip: i32,
  _thread: i32,
  values: usize,
  rows: i32,
  rowBytes: usize,
  stripBytes: usize,
  north: usize,
): void {
  const start = <usize>strip * stripBytes;
  sweep(values + start, rows, rowBytes, min(stripBytes, rowBytes - start), north);
}
