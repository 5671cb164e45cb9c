/** Centre and half-widths along east, north and up. */
export interface Box {
  readonly centre: readonly number[];
  readonly half: readonly number[];
}

export function boxBetween(low: readonly number[], high: readonly number[]): Box {
  return {
    centre: low.map((value, axis) => (value + high[axis]) / 2),
    half: low.map((value, axis) => Math.abs(high[axis] - value) / 2),
  };
}

export function radiusOf({ half }: Box): number {
  return Math.max(half[0], half[1], half[2]);
}

export function gapAlong(a: Box, b: Box, axis: number): number {
  return Math.max(0, Math.abs(a.centre[axis] - b.centre[axis]) - a.half[axis] - b.half[axis]);
}

export function squaredGap(a: Box, b: Box): number {
  return gapAlong(a, b, 0) ** 2 + gapAlong(a, b, 1) ** 2 + gapAlong(a, b, 2) ** 2;
}
