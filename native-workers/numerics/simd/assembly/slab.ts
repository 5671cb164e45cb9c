// The field of a slab between two surfaces, as a quadtree of columns. A near column is an exact prism. A far block is
// four vertical lines, at the Gauss points of its rectangle.
import { cornerColumn } from './field';
import { doubleAt, intAt } from './lanes';

/** A block is 14 doubles: centre, half-widths, reach², the byte offset past its children, and four (top, base). */
const BLOCK: usize = 112;
const GAUSS = 0.5773502691896258;

/** The field of lines of unit section that reach down without end from two depths. */
function lineField(field: usize, east: f64, north: f64, z: v128, isVertical: bool): v128 {
  const one = f64x2.splat(1);
  const r = f64x2.sqrt(f64x2.add(f64x2.splat(east * east + north * north), f64x2.mul(z, z)));
  const inverse = f64x2.div(one, r);
  const vertical = f64x2.mul(f64x2.splat(doubleAt(field, 2)), inverse);
  if (isVertical) return vertical;
  const cube = f64x2.mul(inverse, f64x2.mul(inverse, inverse));
  const overSum = f64x2.div(one, f64x2.add(r, z));
  const level = doubleAt(field, 0) * east + doubleAt(field, 1) * north - doubleAt(field, 3) - doubleAt(field, 6);
  const form =
    doubleAt(field, 3) * east * east + doubleAt(field, 4) * east * north + doubleAt(field, 6) * north * north;
  const slope = f64x2.splat(doubleAt(field, 5) * east + doubleAt(field, 7) * north);
  const bent = f64x2.mul(f64x2.mul(f64x2.splat(form), f64x2.add(f64x2.add(r, r), z)), f64x2.mul(overSum, overSum));
  const second = f64x2.add(f64x2.add(slope, bent), f64x2.mul(f64x2.splat(doubleAt(field, 8)), z));
  return f64x2.add(
    f64x2.add(vertical, f64x2.mul(f64x2.splat(level), f64x2.mul(inverse, overSum))),
    f64x2.mul(second, cube),
  );
}

export function sumSlab(
  station: i32,
  thread: i32,
  field: usize,
  stations: usize,
  blocks: usize,
  blockCount: i32,
  scratch: usize,
  out: usize,
): void {
  const corners = <usize>intAt(scratch, thread);
  const position = stations + <usize>station * 24;
  const elevation = doubleAt(position, 2);
  let isVertical = true;
  for (let weight = 0; weight < 9; weight++) if (weight != 2 && doubleAt(field, weight) != 0) isVertical = false;
  // The lanes are the sums from the top down and from the base down.
  let sum = f64x2.splat(0);
  for (let block = blocks, end = blocks + <usize>blockCount * BLOCK; block < end;) {
    const east = doubleAt(block, 0) - doubleAt(position, 0);
    const north = doubleAt(block, 1) - doubleAt(position, 1);
    const halfEast = doubleAt(block, 2);
    const halfNorth = doubleAt(block, 3);
    const next = blocks + <usize>doubleAt(block, 5);
    if (east * east + north * north >= doubleAt(block, 4)) {
      let lines = f64x2.splat(0);
      for (let point: usize = 0; point < 4; point++) {
        const x = east + (point & 1 ? GAUSS : -GAUSS) * halfEast;
        const y = north + (point & 2 ? GAUSS : -GAUSS) * halfNorth;
        const z = f64x2.sub(f64x2.splat(elevation), v128.load(block + 48 + 16 * point));
        lines = f64x2.add(lines, inline.always(lineField(field, x, y, z, isVertical)));
      }
      sum = f64x2.add(sum, f64x2.mul(lines, f64x2.splat(halfEast * halfNorth)));
      block = next;
      continue;
    }
    if (next == block + BLOCK) {
      for (let corner = 0; corner < 4; corner++) {
        const x = east + (corner & 1 ? halfEast : -halfEast);
        cornerColumn(field, x, north + (corner & 2 ? halfNorth : -halfNorth), elevation, block + 48, 2, corners);
        sum = corner == 0 || corner == 3 ? f64x2.sub(sum, v128.load(corners)) : f64x2.add(sum, v128.load(corners));
      }
    }
    block += BLOCK;
  }
  store<f64>(out + <usize>station * 8, f64x2.extract_lane(sum, 0) - f64x2.extract_lane(sum, 1));
}
