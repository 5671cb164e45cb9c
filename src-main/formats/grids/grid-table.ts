import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { nodeAt } from '#engine/geometry/grid';
import { rangeOf } from '#engine/geometry/points';
import type { Inspection } from '#main/contract/imports';
import { lengthUnitOf, rescaled } from '../crs/proj-terms';
import type { Table } from '../tables/table';
import type { GridFile } from './grid-file';

/** A finer grid is thinned: no mesh could use the rest, and it would only slow every run. */
const MAX_NODES = 2_000_000;

/** The title of a column of heights carries their unit, which is never that of the positions. */
function titleOf({ channel, metresPerHeight }: GridFile, role: 'z' | 'value'): string {
  const unit = role === 'z' && lengthUnitOf(metresPerHeight);
  return unit ? `${channel?.replace(/ \(.*\)$/, '') ?? role} (${unit})` : channel || role;
}

/** The nodes that have a value, as rows of east, north and either an elevation or a reading. */
export function gridTable(name: string, file: GridFile, role: 'z' | 'value'): Table {
  const { grid, isGeographic, metresPerUnit = 1 } = file;
  const step = Math.ceil(Math.sqrt(grid.values.length / MAX_NODES));
  const lists: number[][] = [[], [], []];
  for (let row = 0; row < grid.rows; row += step) {
    for (let column = 0; column < grid.columns; column += step) {
      const value = grid.values[row * grid.columns + column];
      if (Number.isNaN(value)) continue;
      const [x, y] = nodeAt(grid, column, row);
      lists[0].push(x * metresPerUnit);
      lists[1].push(y * metresPerUnit);
      lists[2].push(value);
    }
  }
  if (lists[0].length === 0) throw new InputError(`${name}: no node of this grid has a value.`);
  const across = file.metresPerUnit ? ['x (m)', 'y (m)'] : ['x', 'y'];
  const names = [...(isGeographic ? ['longitude', 'latitude'] : across), titleOf(file, role)];
  return {
    name,
    format: file.format,
    columns: lists.map((list, place) => ({ name: names[place], values: Float64Array.from(list) })),
    lines: new Int32Array(lists[0].length),
    sample: lists[0].slice(0, 8).map((_, row) => lists.map((list) => String(Number(list[row].toPrecision(10))))),
    blankLines: [],
    warnings: [
      ...file.warnings,
      ...(step > 1
        ? [`${name} has over ${integerText(MAX_NODES)} nodes, so one row and column in ${step} is used.`]
        : []),
    ],
    roles: { x: 0, y: 1, z: null, value: null, sd: null, line: null, station: null, [role]: 2 },
    crs: file.crs && file.metresPerUnit ? rescaled(file.crs) : file.crs,
  };
}

/** Over the whole grid, in its own coordinates. */
export function inspectGrid({ grid, format, channel }: GridFile): Omit<Inspection, 'warnings'> {
  const corners = [0, 1, 2, 3].map((bits) =>
    nodeAt(grid, bits & 1 ? grid.columns - 1 : 0, bits & 2 ? grid.rows - 1 : 0),
  );
  const [xRange, yRange] = [0, 1].map((axis) => rangeOf(corners.map((corner) => corner[axis])));
  let [count, sum] = [0, 0];
  for (const value of grid.values) if (!Number.isNaN(value)) [count, sum] = [count + 1, sum + value];
  return {
    kind: 'grid',
    format,
    count,
    size: [grid.columns, grid.rows],
    xRange,
    yRange,
    valueRange: rangeOf(grid.values),
    mean: sum / count,
    channel,
  };
}
