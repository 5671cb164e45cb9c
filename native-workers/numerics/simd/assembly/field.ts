// The field of a prism and of a point. A field is nine weights on the derivatives of the potential ∫ dV/r,
// in the order of `forward/fields/field-kernel.ts`. Offsets run from the station to the source: east, north, down.
import { arctangent, logarithm } from './elementary';
import { addProduct, doubleAt } from './lanes';

enum Weight {
  East,
  North,
  Down,
  EastEast,
  EastNorth,
  EastDown,
  NorthNorth,
  NorthDown,
  DownDown,
}

function weight(field: usize, which: Weight): v128 {
  return v128.load64_splat(field + <usize>which * 8);
}

function uses(field: usize, a: Weight, b: Weight, c: Weight): bool {
  return doubleAt(field, a) != 0 || doubleAt(field, b) != 0 || doubleAt(field, c) != 0;
}

/** log(a + r). For negative a that sum cancels, so take log((r² − a²)/(r − a)); on the axis, drop the zero factor. */
function logOfSum(a: v128, r: v128, othersSquared: v128): v128 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const sum = f64x2.add(f64x2.abs(a), r);
  const mirrored = f64x2.div(v128.bitselect(one, othersSquared, f64x2.eq(othersSquared, zero)), sum);
  const argument = v128.bitselect(mirrored, sum, f64x2.lt(a, zero));
  return inline.always(logarithm(v128.bitselect(one, argument, f64x2.eq(sum, zero))));
}

/** The term of the corner function that holds atan(b·c/(a·r)). */
function angleTerm(field: usize, along: Weight, twice: Weight, a: v128, b: v128, c: v128, r: v128): v128 {
  const factor = f64x2.sub(f64x2.mul(weight(field, along), a), weight(field, twice));
  return f64x2.mul(factor, inline.always(arctangent(f64x2.mul(b, c), f64x2.mul(a, r))));
}

/** The term of the corner function that holds log(a + r). */
function logTerm(
  field: usize,
  alongB: Weight,
  alongC: Weight,
  mixed: Weight,
  a: v128,
  b: v128,
  c: v128,
  r: v128,
): v128 {
  const linear = f64x2.add(f64x2.mul(weight(field, alongB), c), f64x2.mul(weight(field, alongC), b));
  const othersSquared = f64x2.add(f64x2.mul(b, b), f64x2.mul(c, c));
  return f64x2.mul(f64x2.sub(weight(field, mixed), linear), inline.always(logOfSum(a, r, othersSquared)));
}

/**
 * Writes the corner function (Nagy, Papp and Benedek 2000, doi:10.1007/s001900000116) at `count` nodes of one vertical
 * line, rounded up to an even count. A prism's field is its triple difference, far corner minus near corner along each
 * axis.
 */
export function cornerColumn(
  field: usize,
  east: f64,
  north: f64,
  stationElevation: f64,
  elevations: usize,
  count: i32,
  out: usize,
): void {
  const x = f64x2.splat(east);
  const y = f64x2.splat(north);
  const level = f64x2.splat(stationElevation);
  const planSquared = f64x2.splat(east * east + north * north);
  const angleX = uses(field, Weight.East, Weight.EastEast, Weight.EastEast);
  const angleY = uses(field, Weight.North, Weight.NorthNorth, Weight.NorthNorth);
  const angleZ = uses(field, Weight.Down, Weight.DownDown, Weight.DownDown);
  const logX = uses(field, Weight.North, Weight.Down, Weight.NorthDown);
  const logY = uses(field, Weight.East, Weight.Down, Weight.EastDown);
  const logZ = uses(field, Weight.East, Weight.North, Weight.EastNorth);
  for (let at: usize = 0; at < <usize>count * 8; at += 16) {
    const z = f64x2.sub(level, v128.load(elevations + at));
    const r = f64x2.sqrt(f64x2.add(planSquared, f64x2.mul(z, z)));
    let sum = f64x2.splat(0);
    if (angleZ) sum = inline.always(angleTerm(field, Weight.Down, Weight.DownDown, z, x, y, r));
    if (logX)
      sum = f64x2.add(sum, inline.always(logTerm(field, Weight.North, Weight.Down, Weight.NorthDown, x, y, z, r)));
    if (logY)
      sum = f64x2.add(sum, inline.always(logTerm(field, Weight.East, Weight.Down, Weight.EastDown, y, x, z, r)));
    if (angleX) sum = f64x2.add(sum, angleTerm(field, Weight.East, Weight.EastEast, x, y, z, r));
    if (angleY) sum = f64x2.add(sum, angleTerm(field, Weight.North, Weight.NorthNorth, y, x, z, r));
    if (logZ) sum = f64x2.add(sum, logTerm(field, Weight.East, Weight.North, Weight.EastNorth, z, x, y, r));
    v128.store(out + at, sum);
  }
}

/** The field, in 32 bits, of unit volumes at four points of one vertical line. */
export function pointColumn(field: usize, x: f64, y: f64, down: v128): v128 {
  const ee = doubleAt(field, Weight.EastEast);
  const nn = doubleAt(field, Weight.NorthNorth);
  const dd = doubleAt(field, Weight.DownDown);
  const level = doubleAt(field, Weight.East) * x + doubleAt(field, Weight.North) * y;
  const linear = addProduct(
    f32x4.splat(<f32>(level - ee - nn - dd)),
    f32x4.splat(<f32>doubleAt(field, Weight.Down)),
    down,
  );
  const plan = ee * x * x + doubleAt(field, Weight.EastNorth) * x * y + nn * y * y;
  const slope = doubleAt(field, Weight.EastDown) * x + doubleAt(field, Weight.NorthDown) * y;
  const rising = addProduct(f32x4.splat(<f32>(3 * slope)), f32x4.splat(<f32>(3 * dd)), down);
  const quadratic = addProduct(f32x4.splat(<f32>(3 * plan)), rising, down);
  const inverseSquare = f32x4.div(f32x4.splat(1), addProduct(f32x4.splat(<f32>(x * x + y * y)), down, down));
  const inverseCube = f32x4.mul(inverseSquare, f32x4.sqrt(inverseSquare));
  return f32x4.mul(inverseCube, addProduct(linear, quadratic, inverseSquare));
}
