import { rangeOf } from '#engine/geometry/points';

/** The ranges of an inspection. A column that is absent, or has no value, has none. */
export function rangesOf({ x, y, z, values }: Partial<Record<'x' | 'y' | 'z' | 'values', Float64Array>>) {
  const [xRange, yRange, zRange, valueRange] = [x, y, z, values].map((column = new Float64Array()) => {
    const range = rangeOf(column);
    return range[0] <= range[1] ? range : undefined;
  });
  return { xRange, yRange, zRange, valueRange };
}
