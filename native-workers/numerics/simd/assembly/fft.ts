// Stockham transforms of lengths 2ᵃ·3ᵇ, four at a time. An element is 32 bytes: four real parts, four imaginary.
// A plan is the length, as an integer, then from byte 8 the pairs (cos, −sin) of 2πk/length.

export const ELEMENT: usize = 32;

export function lengthOf(plan: usize): usize {
  return <usize>load<i32>(plan);
}

/** Stores (re + i·im) times the twiddle factor at `factor`. */
function storeTwiddled(to: usize, re: v128, im: v128, factor: usize): void {
  const cos = v128.load32_splat(factor);
  const sin = v128.load32_splat(factor, 4);
  v128.store(to, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
  v128.store(to, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)), 16);
}

function butterfly2(from: usize, gap: usize, to: usize, stride: usize, factors: usize, twiddle: usize): void {
  const aRe = v128.load(from);
  const aIm = v128.load(from, 16);
  const bRe = v128.load(from + gap);
  const bIm = v128.load(from + gap, 16);
  v128.store(to, f32x4.add(aRe, bRe));
  v128.store(to, f32x4.add(aIm, bIm), 16);
  inline.always(storeTwiddled(to + stride, f32x4.sub(aRe, bRe), f32x4.sub(aIm, bIm), factors + twiddle));
}

function butterfly3(from: usize, gap: usize, to: usize, stride: usize, factors: usize, twiddle: usize): void {
  const half = f32x4.splat(0.5);
  const sin60 = f32x4.splat(0.8660254);
  const aRe = v128.load(from);
  const aIm = v128.load(from, 16);
  const sumRe = f32x4.add(v128.load(from + gap), v128.load(from + 2 * gap));
  const sumIm = f32x4.add(v128.load(from + gap, 16), v128.load(from + 2 * gap, 16));
  const sideRe = f32x4.mul(sin60, f32x4.sub(v128.load(from + gap), v128.load(from + 2 * gap)));
  const sideIm = f32x4.mul(sin60, f32x4.sub(v128.load(from + gap, 16), v128.load(from + 2 * gap, 16)));
  const restRe = f32x4.sub(aRe, f32x4.mul(half, sumRe));
  const restIm = f32x4.sub(aIm, f32x4.mul(half, sumIm));
  v128.store(to, f32x4.add(aRe, sumRe));
  v128.store(to, f32x4.add(aIm, sumIm), 16);
  inline.always(storeTwiddled(to + stride, f32x4.add(restRe, sideIm), f32x4.sub(restIm, sideRe), factors + twiddle));
  inline.always(
    storeTwiddled(to + 2 * stride, f32x4.sub(restRe, sideIm), f32x4.add(restIm, sideRe), factors + 2 * twiddle),
  );
}

function butterfly4(from: usize, gap: usize, to: usize, stride: usize, factors: usize, twiddle: usize): void {
  const evenRe = f32x4.add(v128.load(from), v128.load(from + 2 * gap));
  const evenIm = f32x4.add(v128.load(from, 16), v128.load(from + 2 * gap, 16));
  const restRe = f32x4.sub(v128.load(from), v128.load(from + 2 * gap));
  const restIm = f32x4.sub(v128.load(from, 16), v128.load(from + 2 * gap, 16));
  const oddRe = f32x4.add(v128.load(from + gap), v128.load(from + 3 * gap));
  const oddIm = f32x4.add(v128.load(from + gap, 16), v128.load(from + 3 * gap, 16));
  const sideRe = f32x4.sub(v128.load(from + gap), v128.load(from + 3 * gap));
  const sideIm = f32x4.sub(v128.load(from + gap, 16), v128.load(from + 3 * gap, 16));
  v128.store(to, f32x4.add(evenRe, oddRe));
  v128.store(to, f32x4.add(evenIm, oddIm), 16);
  inline.always(storeTwiddled(to + stride, f32x4.add(restRe, sideIm), f32x4.sub(restIm, sideRe), factors + twiddle));
  inline.always(
    storeTwiddled(to + 2 * stride, f32x4.sub(evenRe, oddRe), f32x4.sub(evenIm, oddIm), factors + 2 * twiddle),
  );
  inline.always(
    storeTwiddled(to + 3 * stride, f32x4.sub(restRe, sideIm), f32x4.add(restIm, sideRe), factors + 3 * twiddle),
  );
}

/** Transforms the elements at `data`, which has room for twice as many. Returns where the result lies. */
export function transform(plan: usize, data: usize): usize {
  const bytes = lengthOf(plan) * ELEMENT;
  const factors = plan + 8;
  let from = data;
  let to = data + bytes;
  for (let left = lengthOf(plan), stride = ELEMENT; left > 1;) {
    const radix: usize = left % 4 == 0 ? 4 : left % 3 == 0 ? 3 : 2;
    const gap = bytes / radix;
    for (let start: usize = 0; start < gap; start += stride) {
      const twiddle = start / 4;
      const shift = to + radix * start - from - start;
      const end = from + start + stride;
      let at = from + start;
      if (radix == 4)
        for (; at < end; at += ELEMENT) inline.always(butterfly4(at, gap, at + shift, stride, factors, twiddle));
      else if (radix == 3)
        for (; at < end; at += ELEMENT) inline.always(butterfly3(at, gap, at + shift, stride, factors, twiddle));
      else for (; at < end; at += ELEMENT) inline.always(butterfly2(at, gap, at + shift, stride, factors, twiddle));
    }
    left /= radix;
    stride *= radix;
    const spare = from;
    from = to;
    to = spare;
  }
  return from;
}
