// Fields on the grid's nodes, row by row from the south: sampling them at points, and smoothing them.
import type { GridShape } from '#engine/geometry/level-grid';
import type { Plan } from '#engine/geometry/points';

export const nodeCount = ({ columns, rows }: GridShape) => columns * rows;

export function atNodes(shape: GridShape, valueAt: (east: number, north: number) => number): Float64Array {
  const { columns, origin, spacing } = shape;
  return new Float64Array(nodeCount(shape)).map((_, node) =>
    valueAt(origin[0] + spacing[0] * (node % columns), origin[1] + spacing[1] * Math.floor(node / columns)),
  );
}

/** Bilinear interpolation at some points. One beyond the grid takes the value at its edge. */
export class Sampler {
  readonly count: number;
  private readonly corners: Int32Array;
  private readonly east: Float64Array;
  private readonly north: Float64Array;

  constructor(
    private readonly shape: GridShape,
    { x, y }: Plan,
  ) {
    const { columns, rows, origin, spacing } = shape;
    const within = (metres: number, axis: 0 | 1, count: number) =>
      Math.min(Math.max((metres - origin[axis]) / spacing[axis], 0), count - 1 - 1e-9);
    const [u, v] = [x.map((east) => within(east, 0, columns)), y.map((north) => within(north, 1, rows))];
    this.count = x.length;
    this.corners = Int32Array.from(u, (_, i) => Math.floor(v[i]) * columns + Math.floor(u[i]));
    [this.east, this.north] = [u, v].map((axis) => axis.map((place) => place % 1));
  }

  nearestNode(point: number): number {
    return this.corners[point] + Math.round(this.east[point]) + Math.round(this.north[point]) * this.shape.columns;
  }

  sample(field: Float64Array, out: Float64Array = new Float64Array(this.count)): Float64Array {
    const { corners, east, north } = this;
    const { columns } = this.shape;
    for (let i = 0; i < corners.length; i++) {
      const at = corners[i];
      const south = field[at] + east[i] * (field[at + 1] - field[at]);
      const above = field[at + columns] + east[i] * (field[at + columns + 1] - field[at + columns]);
      out[i] = south + north[i] * (above - south);
    }
    return out;
  }

  /** The transpose of `sample`, added to `field`. */
  spread(values: Float64Array, field: Float64Array = new Float64Array(nodeCount(this.shape))): Float64Array {
    const { corners, east, north } = this;
    const { columns } = this.shape;
    for (let i = 0; i < corners.length; i++) {
      const at = corners[i];
      const above = north[i] * values[i];
      const south = values[i] - above;
      field[at] += (1 - east[i]) * south;
      field[at + 1] += east[i] * south;
      field[at + columns] += (1 - east[i]) * above;
      field[at + columns + 1] += east[i] * above;
    }
    return field;
  }
}

/** A nearly Gaussian blur, whose standard deviation is `radius` nodes: a first-order recursion, twice each way. */
export function blurred({ columns, rows }: GridShape, field: Float64Array, radius: number): Float64Array {
  const out = field.slice();
  if (radius === 0) return out;
  const variance = radius ** 2 / 4;
  const kept = 1 + (1 - Math.sqrt(1 + 4 * variance)) / (2 * variance);
  for (let pass = 0; pass < 2; pass++) {
    for (let row = 0; row < out.length; row += columns) {
      for (let at = row + 1; at < row + columns; at++) out[at] += kept * (out[at - 1] - out[at]);
      for (let at = row + columns - 2; at >= row; at--) out[at] += kept * (out[at + 1] - out[at]);
    }
    for (let at = columns; at < columns * rows; at++) out[at] += kept * (out[at - columns] - out[at]);
    for (let at = columns * (rows - 1) - 1; at >= 0; at--) out[at] += kept * (out[at + columns] - out[at]);
  }
  return out;
}

/** Values at points as a smooth field, by normalized convolution. Gaps are filled from farther away. */
export function gridded(
  shape: GridShape,
  sampler: Sampler,
  values: Float64Array,
  radius: number,
  isUsed?: Uint8Array,
): Float64Array {
  const used = values.map((_, i) => isUsed?.[i] ?? 1);
  const spread = [values.map((value, i) => value * used[i]), used].map((one) => sampler.spread(one));
  const [sums, weights] = spread.map((one) => one.map(() => 0));
  for (let wide = radius, share = 1; share === 1 || wide < shape.columns + shape.rows; wide *= 3, share /= 30) {
    const [sum, weight] = spread.map((one) => blurred(shape, one, wide));
    for (let node = 0; node < sums.length; node++) {
      sums[node] += share * sum[node];
      weights[node] += share * weight[node];
    }
  }
  return sums.map((sum, node) => sum / weights[node] || 0);
}
