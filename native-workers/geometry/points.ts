/** Positions in metres: x east, y north, z up. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

export type Range = readonly [low: number, high: number];

/** Least and greatest value, leaving out NaN. */
export function rangeOf(values: ArrayLike<number>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

export function spanOf(values: ArrayLike<number>): number {
  const [low, high] = rangeOf(values);
  return high - low;
}

export function pointsFrom(triples: readonly (readonly number[])[]): Points {
  const column = (axis: number) => Float64Array.from(triples, (triple) => triple[axis]);
  return { x: column(0), y: column(1), z: column(2) };
}

export function pickPoints({ x, y, z }: Points, indices: ArrayLike<number>): Points {
  return { x: picked(x, indices), y: picked(y, indices), z: picked(z, indices) };
}

/** x, y, z of each point in turn. */
export function interleave({ x, y, z }: Points): Float64Array {
  const triples = new Float64Array(3 * x.length);
  for (let i = 0; i < x.length; i++) {
    triples[3 * i] = x[i];
    triples[3 * i + 1] = y[i];
    triples[3 * i + 2] = z[i];
  }
  return triples;
}

export interface Plan {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export function picked(values: ArrayLike<number>, places: ArrayLike<number>): Float64Array {
  const result = new Float64Array(places.length);
  for (let i = 0; i < result.length; i++) result[i] = values[places[i]];
  return result;
}

/** Tests whether a place is within the box around some points, in plan. */
export function covers(points: Points) {
  const [east, north] = [rangeOf(points.x), rangeOf(points.y)];
  return (x: number, y: number) => x >= east[0] && x <= east[1] && y >= north[0] && y <= north[1];
}
