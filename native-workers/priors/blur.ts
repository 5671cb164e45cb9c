import { cellDepths, meanDepthOf, type Domain } from '#engine/geometry/domain';
import { cellCount, type Mesh } from '#engine/geometry/mesh';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Address } from '#engine/numerics/simd/kernels';
import type { Pool } from '#engine/numerics/simd/pool';

/** The coefficient of a first-order recursive filter whose four passes have a standard deviation of `length`. */
function filterCoefficient(width: number, length: number): number {
  const variance = (length / width) ** 2 / 2;
  return variance / (variance + 1 + Math.sqrt(2 * variance + 1));
}

/** A part of every row that stays in the cache while it is swept northward. */
const STRIP_BYTES = 512;

/** Blurs the arena's arrays in place, nearly as a Gaussian whose standard deviation is `length` metres. Beyond the mesh lies zero. */
export class Blur {
  private readonly coefficients: Float32Array[];
  private readonly scratch: Address;

  constructor(
    private readonly arena: Arena,
    private readonly mesh: Mesh,
  ) {
    this.coefficients = [mesh.dx, mesh.dy, mesh.dz].map(({ length }) => arena.array(Float32Array, length));
    this.scratch = arena.scratch(4 * mesh.dx.length * mesh.dz.length);
  }

  /** A model of the whole mesh, which is first taken `from` another if one is given. */
  apply(values: Float32Array, length: number, from = values): void {
    this.sweep(from, values, length, this.coefficients[2].byteOffset);
  }

  /** Horizontally only, with any number of values in each column. */
  applyInPlan(values: Float32Array, length: number): void {
    this.sweep(values, values, length, 0);
  }

  private sweep(from: Float32Array, to: Float32Array, length: number, down: Address): void {
    const { dx, dy, dz } = this.mesh;
    [dx, dy, dz].forEach((widths, axis) =>
      this.coefficients[axis].set(widths.map((width) => filterCoefficient(width, length))),
    );
    const [east, north] = this.coefficients.map(({ byteOffset }) => byteOffset);
    const [layers, rowBytes] = [to.length / (dx.length * dy.length), to.byteLength / dy.length];
    this.arena.run('blurRow', dy.length, from.byteOffset, to.byteOffset, dx.length, layers, east, down, this.scratch);
    this.arena.run(
      'blurStrip',
      Math.ceil(rowBytes / STRIP_BYTES),
      to.byteOffset,
      dy.length,
      rowBytes,
      STRIP_BYTES,
      north,
    );
  }
}

/** `Blur.applyInPlan`, on any array. */
export function blurInPlan(pool: Pool, mesh: Mesh, values: Float32Array, length: number): void {
  pool.withArena((arena) => {
    const copy = arena.array(Float32Array, values.length);
    copy.set(values);
    new Blur(arena, mesh).applyInPlan(copy, length);
    values.set(copy);
  });
}

/** A vector of rock cells, blurred over a number of core cells. */
export function blurredRock(pool: Pool, domain: Domain, values: Float32Array, cells: number): Float32Array {
  const { mesh, topLayers, columnStarts } = domain;
  const copy = (from: Float32Array, to: Float32Array, isToMesh: boolean) => {
    for (let column = 0; column < topLayers.length; column++) {
      const shift = (column + 1) * mesh.dz.length - columnStarts[column + 1];
      const [read, write] = isToMesh ? [0, shift] : [shift, 0];
      for (let cell = columnStarts[column]; cell < columnStarts[column + 1]; cell++)
        to[cell + write] = from[cell + read];
    }
    return to;
  };
  return pool.withArena((arena) => {
    const whole = copy(values, arena.array(Float32Array, cellCount(mesh)), true);
    new Blur(arena, mesh).apply(whole, cells * Math.min(...mesh.dx, ...mesh.dy));
    return copy(whole, new Float32Array(domain.count), false);
  });
}

/** Blurs over a number of core cells. Unlike `blurredRock`, it takes the mean of the rock alone, and not of air too. */
export function rockMeans(pool: Pool, domain: Domain, cells: number): (values: Float32Array) => Float32Array {
  const rock = blurredRock(pool, domain, new Float32Array(domain.count).fill(1), cells);
  return (values) => blurredRock(pool, domain, values, cells).map((sum, cell) => sum / rock[cell]);
}

/** The depths, as multiples of a typical one, at which `blurByDepth` blurs exactly. It interpolates between them. */
const LEVELS = [0, 0.5, 1, 2.5];

/** Blurs over `share` of each cell's depth, since resolution falls with depth. `model` gives the typical depth. */
export function blurByDepth(
  pool: Pool,
  domain: Domain,
  share: number,
  model: Float32Array,
): (values: Float32Array) => Float32Array {
  const width = Math.min(...domain.mesh.dx, ...domain.mesh.dy);
  const typical = meanDepthOf(domain, model) || width;
  const blurs = LEVELS.slice(1).map((level) => rockMeans(pool, domain, (share * level * typical) / width));
  const depths = cellDepths(domain).map((depth) => Math.min(LEVELS.at(-1)!, depth / typical));
  return (values) => {
    const levels = [values, ...blurs.map((blur) => blur(values))];
    return depths.map((depth, cell) => {
      let upper = 1;
      while (depth > LEVELS[upper]) upper++;
      const part = (depth ** 2 - LEVELS[upper - 1] ** 2) / (LEVELS[upper] ** 2 - LEVELS[upper - 1] ** 2);
      return levels[upper - 1][cell] + part * (levels[upper][cell] - levels[upper - 1][cell]);
    });
  };
}
