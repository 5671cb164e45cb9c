import { counted } from '#engine/base/wording';
import { isDummy } from '../text/numbers';
import type { GridFile } from './grid-file';

/** Turns the no-data values to NaN, and only then scales the rest, in place. */
export function unpackValues(values: Float64Array, blanks: readonly number[], scale = 1, offset = 0): Float64Array {
  for (let i = 0; i < values.length; i++) {
    // Every format's own blank for floats is beyond 1e30, and writers round it in different ways.
    const isBlank = !(Math.abs(values[i]) < 1e30) || blanks.includes(values[i]);
    values[i] = isBlank ? NaN : values[i] * scale + offset;
  }
  return values;
}

export interface StorageOrder {
  /** Consecutive values run along a column, not a row. */
  readonly byColumns?: boolean;
  readonly fromEast?: boolean;
  readonly fromNorth?: boolean;
}

/** Stored values in a Grid's order: row by row from the south, each from the west. */
export function fromSouthWest(stored: Float64Array, columns: number, rows: number, order: StorageOrder): Float64Array {
  const { byColumns, fromEast, fromNorth } = order;
  if (!byColumns && !fromEast && !fromNorth) return stored;
  const values = new Float64Array(stored.length);
  for (let row = 0; row < rows; row++) {
    const storedRow = fromNorth ? rows - 1 - row : row;
    for (let column = 0; column < columns; column++) {
      const storedColumn = fromEast ? columns - 1 - column : column;
      values[row * columns + column] =
        stored[byColumns ? storedColumn * rows + storedRow : storedRow * columns + storedColumn];
    }
  }
  return values;
}

const NO_UNIT = /^\W*(|1|z|none|unknown|undefined|unspecified|unitless|dimensionless|n\/a)\W*$/i;

export function channelOf(title: string | undefined, unit = ''): Pick<GridFile, 'channel' | 'unit'> {
  return NO_UNIT.test(unit) ? { channel: title || undefined } : { channel: `${title || 'Value'} (${unit})`, unit };
}

export const firstBandWarnings = (name: string, bands: number) =>
  bands > 1 ? [`${name} has ${bands} bands. Only the first was read.`] : [];

/** The ends of 16-bit integers, of which SRTM's voids are the first. */
const VOIDS = [-32768, -32767];

/** These could be readings, so they are voids only if they lie over half the range outside all other values. */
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
    `${name} has ${counted(count, 'node')} with a value such as ${[...odd][0]} that it does not declare as no-data. They were left blank.`,
  ];
}
