import Flatbush from 'flatbush';

/** A spatial index of points in plan. */
export class Neighbours {
  /** Flatbush cannot be empty. */
  private readonly index?: Flatbush;

  constructor(x: Float64Array, y: Float64Array) {
    if (x.length === 0) return;
    this.index = new Flatbush(x.length);
    for (let i = 0; i < x.length; i++) this.index.add(x[i], y[i]);
    this.index.finish();
  }

  /** Up to `count` points, nearest first, leaving out the one at index `except`. */
  nearest(east: number, north: number, count: number, except = -1): number[] {
    return this.index?.neighbors(east, north, count, Infinity, (index) => index !== except) ?? [];
  }

  /** Includes those at `distance` itself, to within rounding. */
  within(east: number, north: number, distance: number): number[] {
    return this.index?.neighbors(east, north, Infinity, Math.sqrt(distance ** 2 + 1e-9)) ?? [];
  }
}
