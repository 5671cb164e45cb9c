// The field of a slab of unit contrast between two gridded surfaces, by a tree code (Barnes and Hut 1986). Each node
// is the centre of a column with a flat top and base.
import type { GridShape } from '#engine/geometry/level-grid';
import { interleave, type Points, type Range } from '#engine/geometry/points';
import { inSlices, type Pool } from '#engine/numerics/simd/pool';
import { hasSecondDerivatives, type FieldKernel } from './field-kernel';

/** A prism that is always summed exactly. */
export interface Prism {
  readonly east: Range;
  readonly north: Range;
  readonly top: number;
  readonly base: number;
}

export interface Slab {
  readonly shape: GridShape;
  /** Elevations at the nodes. */
  readonly top: Float64Array;
  readonly base: Float64Array;
}

/** As `sumSlab` reads it. */
const BLOCK = 14;
/** A block is far beyond this many times its width, or its relief. The error is then under 10⁻³ of the field. */
const [FAR, FAR_FOR_GRADIENTS] = [2, 3.5];

/**
 * Writes a surface's elevations at a block's four Gauss points, which keep its mean, slopes and variance. Returns its
 * relief.
 */
function writeElevations(out: Float64Array, at: number, z: Float64Array, columns: number, box: readonly number[]) {
  const [west, east, south, north] = box;
  const [wide, long] = [east - west, north - south];
  const datum = z[south * columns + west];
  let [mean, eastward, northward, twist, squares, low, high] = [0, 0, 0, 0, 0, 0, 0];
  for (let j = south; j < north; j++) {
    const v = (Math.sqrt(3) * (2 * j + 1 - south - north)) / long;
    for (let i = west; i < east; i++) {
      const u = (Math.sqrt(3) * (2 * i + 1 - west - east)) / wide;
      const value = z[j * columns + i] - datum;
      mean += value;
      eastward += u * value;
      northward += v * value;
      twist += u * v * value;
      squares += value * value;
      if (value < low) low = value;
      else if (value > high) high = value;
    }
  }
  const count = wide * long;
  const rest = squares / count - (mean * mean + eastward * eastward + northward * northward) / count ** 2;
  const saddle = (twist < 0 ? -1 : 1) * Math.sqrt(Math.max(0, rest));
  for (let point = 0; point < 4; point++) {
    const [u, v] = [point & 1 ? 1 : -1, point & 2 ? 1 : -1];
    out[at + 2 * point] = datum + (mean + u * eastward + v * northward) / count + u * v * saddle;
  }
  return high - low;
}

/** Depth first, without the blocks that have no thickness. Returns the place after the last. */
function writeTree(
  out: Float64Array,
  { shape: { columns, rows, origin, spacing }, top, base }: Slab,
  far: number,
): number {
  function write(at: number, west: number, east: number, south: number, north: number): number {
    let next = at + BLOCK;
    const [wide, long] = [east - west, north - south];
    if (wide * long === 1) {
      if (top[south * columns + west] === base[south * columns + west]) return at;
    } else {
      const i = 2 * wide > long ? west + Math.ceil(wide / 2) : east;
      const j = 2 * long > wide ? south + Math.ceil(long / 2) : north;
      next = write(next, west, i, south, j);
      if (i < east) next = write(next, i, east, south, j);
      if (j < north) next = write(next, west, i, j, north);
      if (i < east && j < north) next = write(next, i, east, j, north);
      if (next === at + BLOCK) return at;
    }
    const box = [west, east, south, north];
    const relief = Math.max(
      writeElevations(out, at + 6, top, columns, box),
      writeElevations(out, at + 7, base, columns, box),
    );
    out[at] = origin[0] + (spacing[0] * (west + east - 1)) / 2;
    out[at + 1] = origin[1] + (spacing[1] * (south + north - 1)) / 2;
    out[at + 2] = (spacing[0] * wide) / 2;
    out[at + 3] = (spacing[1] * long) / 2;
    out[at + 4] = (far * Math.max(spacing[0] * wide, spacing[1] * long, relief)) ** 2;
    out[at + 5] = 8 * next;
    return next;
  }
  return write(0, 0, columns, 0, rows);
}

/** Of a slab, of prisms, or of both. Stations may be anywhere. */
export function slabField(
  pool: Pool,
  kernel: FieldKernel,
  stations: Points,
  { slab, prisms = [] }: { slab?: Slab; prisms?: readonly Prism[] },
): Float64Array {
  return pool.withArena((arena) => {
    const blocks = arena.array(Float64Array, BLOCK * (2 * (slab?.top.length ?? 0) + prisms.length));
    let end = slab ? writeTree(blocks, slab, hasSecondDerivatives(kernel) ? FAR_FOR_GRADIENTS : FAR) : 0;
    for (const { east, north, top, base } of prisms.filter((prism) => prism.top !== prism.base)) {
      const [middles, halves] = [1, -1].map((sign) => [east, north].map(([low, high]) => (high + sign * low) / 2));
      blocks.set([...middles, ...halves, Infinity, 8 * (end + BLOCK), top, base], end);
      end += BLOCK;
    }
    const [field, positions] = [arena.copy(Float64Array, kernel), arena.copy(Float64Array, interleave(stations))];
    const [scratch, out] = [arena.scratch(16), arena.array(Float64Array, stations.x.length)];
    inSlices(pool, out.length, Math.min(end, 1000), (first, count) => {
      const [from, to] = [positions + 24 * first, out.byteOffset + 8 * first];
      arena.run('sumSlab', count, field, from, blocks.byteOffset, end / BLOCK, scratch, to);
    });
    return out.slice();
  });
}
