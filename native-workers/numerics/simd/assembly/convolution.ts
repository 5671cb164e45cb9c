// 2-D convolution of layers, in groups of eight: four in an element's real lanes and four in its imaginary lanes.
// Rows are transformed first; one task then takes one column of the half-transformed planes.
import { ELEMENT, lengthOf, transform } from './fft';
import { intAt } from './lanes';

/** Swapping real and imaginary parts before and after a transform makes it the inverse. */
function copyElements(from: usize, fromStep: usize, to: usize, toStep: usize, count: usize, swap: bool): void {
  const real: usize = swap ? 16 : 0;
  for (let left = count; left > 0; left--, from += fromStep, to += toStep) {
    v128.store(to + real, v128.load(from));
    v128.store(to + 16 - real, v128.load(from, 16));
  }
}

function transformPadded(plan: usize, from: usize, step: usize, count: usize, inverse: bool, work: usize): usize {
  copyElements(from, step, work, ELEMENT, count, inverse);
  memory.fill(work + count * ELEMENT, 0, (lengthOf(plan) - count) * ELEMENT);
  return transform(plan, work);
}

/** Sets or adds to `to` the product of `values` and `kernel`, or of `values` and the kernel's conjugate. */
function multiply(values: usize, kernel: usize, to: usize, bytes: usize, conjugate: bool, add: bool): void {
  const sign = f32x4.splat(conjugate ? -1 : 1);
  const keep = i32x4.splat(add ? -1 : 0);
  for (let at: usize = 0; at < bytes; at += ELEMENT) {
    const re = v128.load(values + at);
    const im = v128.load(values + at, 16);
    const kernelRe = v128.load(kernel + at);
    const kernelIm = f32x4.mul(sign, v128.load(kernel + at, 16));
    const productRe = f32x4.sub(f32x4.mul(re, kernelRe), f32x4.mul(im, kernelIm));
    const productIm = f32x4.add(f32x4.mul(re, kernelIm), f32x4.mul(im, kernelRe));
    v128.store(to + at, f32x4.add(v128.and(keep, v128.load(to + at)), productRe));
    v128.store(to + at, f32x4.add(v128.and(keep, v128.load(to + at, 16)), productIm), 16);
  }
}

/** Pads one row with zeros, transforms it, and keeps its first `toLength` elements. */
export function fftRows(
  row: i32,
  thread: i32,
  plan: usize,
  from: usize,
  fromLength: usize,
  to: usize,
  toLength: usize,
  inverse: bool,
  scratch: usize,
): void {
  const source = from + <usize>row * fromLength * ELEMENT;
  const result = transformPadded(plan, source, ELEMENT, fromLength, inverse, <usize>intAt(scratch, thread));
  copyElements(result, ELEMENT, to + <usize>row * toLength * ELEMENT, ELEMENT, toLength, inverse);
}

/** Finishes the transform of one group's kernel plane. The spectrum is ordered by column, group, row. */
export function fftSpectrum(
  column: i32,
  thread: i32,
  plan: usize,
  width: usize,
  groups: usize,
  spectrum: usize,
  plane: usize,
  group: usize,
  scratch: usize,
): void {
  const height = lengthOf(plan);
  const source = plane + <usize>column * ELEMENT;
  const result = transformPadded(plan, source, width * ELEMENT, height, false, <usize>intAt(scratch, thread));
  memory.copy(spectrum + (<usize>column * groups + group) * height * ELEMENT, result, height * ELEMENT);
}

/** Cells to data. The groups are summed as spectra, so there is one inverse transform. */
export function fftConvolve(
  column: i32,
  thread: i32,
  plan: usize,
  width: usize,
  groups: usize,
  spectrum: usize,
  cells: usize,
  cellRows: usize,
  data: usize,
  dataRows: usize,
  scratch: usize,
): void {
  const bytes = lengthOf(plan) * ELEMENT;
  const step = width * ELEMENT;
  const work = <usize>intAt(scratch, thread);
  const total = work + 2 * bytes;
  for (let group: usize = 0; group < groups; group++) {
    const source = cells + group * cellRows * step + <usize>column * ELEMENT;
    const result = transformPadded(plan, source, step, cellRows, false, work);
    multiply(result, spectrum + (<usize>column * groups + group) * bytes, total, bytes, false, group > 0);
  }
  const result = transformPadded(plan, total, ELEMENT, lengthOf(plan), true, work);
  copyElements(result, ELEMENT, data + <usize>column * ELEMENT, step, dataRows, true);
}

/** Data to cells: the adjoint of `fftConvolve`. */
export function fftCorrelate(
  column: i32,
  thread: i32,
  plan: usize,
  width: usize,
  groups: usize,
  spectrum: usize,
  cells: usize,
  cellRows: usize,
  data: usize,
  dataRows: usize,
  scratch: usize,
): void {
  const bytes = lengthOf(plan) * ELEMENT;
  const step = width * ELEMENT;
  const work = <usize>intAt(scratch, thread);
  const product = work + 2 * bytes;
  const values = transformPadded(plan, data + <usize>column * ELEMENT, step, dataRows, false, work + 3 * bytes);
  for (let group: usize = 0; group < groups; group++) {
    multiply(values, spectrum + (<usize>column * groups + group) * bytes, product, bytes, true, false);
    const result = transformPadded(plan, product, ELEMENT, lengthOf(plan), true, work);
    copyElements(result, ELEMENT, cells + group * cellRows * step + <usize>column * ELEMENT, step, cellRows, true);
  }
}
