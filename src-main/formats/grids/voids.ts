import { plural } from '../source';
import { isDummy } from '../text/numbers';

/** The ends of 16-bit integers, of which SRTM's voids are the first. */
const VOIDS = [-32768, -32767];
/** These could be readings, and are voids only where they stand far from all the rest. */
const SUSPECTS = [-999, 9999, 32767, 65535, 99999];

/** Blanks, in place, the values that stand for no data though the file does not declare them. Returns any warning. */
export function blankVoids(name: string, values: Float64Array): string[] {
  let [low, high] = [Infinity, -Infinity];
  const odd = new Set<number>();
  for (const value of values) {
    if (Math.abs(value) >= 999 && (isDummy(value) || VOIDS.includes(value) || SUSPECTS.includes(value))) odd.add(value);
    else if (!Number.isNaN(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  const standsApart = (value: number) => low <= high && Math.max(low - value, value - high) > (high - low) / 2;
  for (const value of SUSPECTS) if (!standsApart(value)) odd.delete(value);
  if (odd.size === 0) return [];
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (!odd.has(values[i])) continue;
    values[i] = NaN;
    count++;
  }
  return [
    `${name} has ${plural(count, 'node')} with a value such as ${[...odd][0]} that it does not declare as no-data. They were left blank.`,
  ];
}
