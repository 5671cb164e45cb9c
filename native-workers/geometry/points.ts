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
  const pick = (values: Float64Array) => Float64Array.from(indices, (index) => values[index]);
  return { x: pick(x), y: pick(y), z: pick(z) };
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
