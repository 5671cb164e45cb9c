// Two-lane logarithm and arctangent, good to about two units in the last place.

// 1/(2k+1): the series of both atanh and atan. Loading beats V8's way of building vector constants.
// prettier-ignore
const ODD_RECIPROCALS = memory.data<f64>([
  1.0, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21, 1.0 / 23,
]);

function termPair(index: usize, q: v128): v128 {
  const first = v128.load64_splat(ODD_RECIPROCALS + index * 8);
  return f64x2.add(first, f64x2.mul(q, v128.load64_splat(ODD_RECIPROCALS + index * 8 + 8)));
}

/** Σ qᵏ/(2k+1) for |q| < 0.04, in Estrin's order so that the products overlap. */
function oddSeries(q: v128): v128 {
  const q2 = f64x2.mul(q, q);
  const q4 = f64x2.mul(q2, q2);
  const low = f64x2.add(inline.always(termPair(0, q)), f64x2.mul(q2, inline.always(termPair(2, q))));
  const middle = f64x2.add(inline.always(termPair(4, q)), f64x2.mul(q2, inline.always(termPair(6, q))));
  const high = f64x2.add(inline.always(termPair(8, q)), f64x2.mul(q2, inline.always(termPair(10, q))));
  return f64x2.add(low, f64x2.mul(q4, f64x2.add(middle, f64x2.mul(q4, high))));
}

/** Natural logarithm of positive, normal numbers. */
export function logarithm(x: v128): v128 {
  // x = 2ᵉ·f with f in [√½, √2); then log f = 2 atanh((f − 1)/(f + 1)).
  const biasedExponent = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x3ff0000000000000 - 0x3fe6a09e667f3bcd)), 52);
  const one = f64x2.splat(1);
  const fraction = i64x2.add(i64x2.sub(x, i64x2.shl(biasedExponent, 52)), one);
  const twoTo52: f64 = 4503599627370496;
  const exponent = f64x2.sub(v128.or(biasedExponent, f64x2.splat(twoTo52)), f64x2.splat(twoTo52 + 1023));
  const t = f64x2.div(f64x2.sub(fraction, one), f64x2.add(fraction, one));
  const series = inline.always(oddSeries(f64x2.mul(t, t)));
  return f64x2.add(f64x2.mul(exponent, f64x2.splat(Math.LN2)), f64x2.mul(f64x2.add(t, t), series));
}

/** atan(top/bottom). A bottom of +0 gives ±π/2 by the sign of top; 0/0 gives 0. */
export function arctangent(top: v128, bottom: v128): v128 {
  const a = f64x2.abs(top);
  const b = f64x2.abs(bottom);
  const small = f64x2.pmin(a, b);
  const large = f64x2.pmax(f64x2.pmax(a, b), f64x2.splat(1e-290));
  // Turn by 0, π/8 or π/4, which leaves an angle within π/16 of zero.
  const pastFirst = f64x2.gt(small, f64x2.mul(large, f64x2.splat(0.198912367379658)));
  const pastSecond = f64x2.gt(small, f64x2.mul(large, f64x2.splat(0.668178637919299)));
  const slope = v128.bitselect(f64x2.splat(1), v128.and(pastFirst, f64x2.splat(0.41421356237309503)), pastSecond);
  const eighth = f64x2.splat(Math.PI / 8);
  const turn = f64x2.add(v128.and(pastFirst, eighth), v128.and(pastSecond, eighth));
  const t = f64x2.div(f64x2.sub(small, f64x2.mul(slope, large)), f64x2.add(large, f64x2.mul(slope, small)));
  const angle = f64x2.add(turn, f64x2.mul(t, inline.always(oddSeries(f64x2.neg(f64x2.mul(t, t))))));
  const magnitude = v128.bitselect(f64x2.sub(f64x2.splat(Math.PI / 2), angle), angle, f64x2.gt(a, b));
  return v128.xor(magnitude, v128.and(v128.xor(top, bottom), i64x2.splat(i64.MIN_VALUE)));
}
