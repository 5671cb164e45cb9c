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
