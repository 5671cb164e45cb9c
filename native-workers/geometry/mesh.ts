/**
 * A tensor mesh. Cell (i, j, k) is the i-th from the west, j-th from the south and k-th from the top,
 * and a model lists cells with k fastest, then i, then j.
 */
export interface Mesh {
  /** East, north and elevation of the top south-west corner, in metres. */
  readonly origin: readonly [number, number, number];
  readonly dx: readonly number[];
  readonly dy: readonly number[];
  /** From the top down. */
  readonly dz: readonly number[];
  /** Degrees clockwise from grid north to the mesh's own north, about its origin. See `frameOf`. */
  readonly rotation?: number;
}

export interface MeshAxes {
  readonly east: Float64Array;
  readonly north: Float64Array;
  /** Descending. */
  readonly elevation: Float64Array;
}

/** Cell indices from the first, included, to the last, left out. */
export type IndexRange = readonly [start: number, end: number];

export const MAX_CELLS = 50_000_000;
export const MAX_CELLS_ALONG = 5000;

export const total = (widths: readonly number[]) => widths.reduce((sum, width) => sum + width, 0);

export function cellCount({ dx, dy, dz }: Mesh): number {
  return dx.length * dy.length * dz.length;
}

export function describeShape({ dx, dy, dz }: Mesh): string {
  return `${dx.length} × ${dy.length} × ${dz.length}`;
}

export function edgesOf({ origin, dx, dy, dz }: Mesh): MeshAxes {
  const along = (start: number, widths: readonly number[], sign: number) => {
    let distance = 0;
    return Float64Array.from([0, ...widths], (width) => start + sign * (distance += width));
  };
  return { east: along(origin[0], dx, 1), north: along(origin[1], dy, 1), elevation: along(origin[2], dz, -1) };
}

export function centresOf(mesh: Mesh): MeshAxes {
  const between = (edges: Float64Array) => edges.slice(1).map((edge, i) => (edge + edges[i]) / 2);
  const { east, north, elevation } = edgesOf(mesh);
  return { east: between(east), north: between(north), elevation: between(elevation) };
}

/** The cell that holds a coordinate, or the nearest one. Edges may ascend or descend. */
export function cellAt(edges: ArrayLike<number>, coordinate: number): number {
  const sign = Math.sign(edges[edges.length - 1] - edges[0]);
  let low = 0;
  let high = edges.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sign * edges[middle] <= sign * coordinate) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The cells that reach into a span of coordinates. Edges may ascend or descend. */
export function cellsWithin(edges: ArrayLike<number>, low: number, high: number): IndexRange {
  const [first, last] = [edges[0], edges[edges.length - 1]];
  if (high < Math.min(first, last) || low > Math.max(first, last)) return [0, 0];
  const [a, b] = [cellAt(edges, low), cellAt(edges, high)];
  return [Math.min(a, b), Math.max(a, b) + 1];
}

/** The core cells of a horizontal axis: all but the padding, whose widths expand toward either end. */
export function coreOf(widths: readonly number[]): IndexRange {
  let start = 0;
  let end = widths.length;
  while (start + 1 < end && widths[start] > 1.01 * widths[start + 1]) start++;
  while (end - 1 > start && widths[end - 1] > 1.01 * widths[end - 2]) end--;
  return end - start >= 2 ? [start, end] : [0, widths.length];
}

/** Whether an index is the first or last of its axis. A profile, with one cell across, has no sides on that axis. */
export const isSide = (at: number, count: number) => count > 1 && (at === 0 || at === count - 1);

/** Whether each cell of a horizontal axis is padding: outside the core, or growing steadily between two cores. */
export function paddingOf(widths: readonly number[]): boolean[] {
  const [start, end] = coreOf(widths);
  const outgrows = (i: number, step: number) => widths[i] > 1.1 * widths[i + step];
  const grows = (i: number, step: number) =>
    outgrows(i, step) && (outgrows(i + step, step) || outgrows(i - step, step));
  return widths.map((_, i) => i < start || i >= end || grows(i, -1) || grows(i, 1));
}

/** Widths that start one step above `width` and grow by `factor`, to the centimetre. */
export function growingWidths(width: number, factor: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => Math.max(width, Math.round(100 * width * factor ** (i + 1)) / 100));
}
