// A grid of any format, with its sidecars applied and its geometry checked.
import type { Grid } from '#engine/geometry/grid';
import { requireSize } from '../archive';
import { Candidate } from '../format';
import { MAX_COORDINATE } from '../limits';
import { formatOf } from '../registry';
import type { SourceFile } from '../source';
import { errorIn } from './faults';
import type { GridFile } from './grid-file';
import { withSidecars } from './sidecars';
import { blankVoids } from './values';

/** Longitudes of 0 to 360 as -180 to 180, unless that would cut the grid in two. */
function withSignedLongitudes(grid: Grid): Grid {
  const { columns, rows, origin, spacing } = grid;
  const [west, south] = origin;
  if (west >= 180) return { ...grid, origin: [west - 360, south] };
  const period = Math.round(360 / spacing[0]);
  const circlesGlobe = columns >= period && Math.abs(period * spacing[0] - 360) < spacing[0] / 100;
  if (!circlesGlobe || grid.rotation !== 0 || west < -spacing[0]) return grid;
  const shift = Math.ceil((180 - west) / spacing[0] - 1e-6);
  const values = new Float64Array(grid.values.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      values[row * columns + column] = grid.values[row * columns + ((column + shift) % period)];
  }
  return { ...grid, origin: [west + shift * spacing[0] - 360, south], values };
}

/** The checks and conventions that hold for a grid of any format. */
function validated(name: string, file: GridFile): GridFile {
  const { columns, rows, origin, spacing, rotation, values } = file.grid;
  if (!spacing.every(Number.isFinite)) throw errorIn(name, 'header', 'the spacing between nodes is not a number.');
  if (!spacing.every((step) => step > 0))
    throw errorIn(name, 'header', `the spacing between nodes is ${spacing.join(' by ')}, and must be above zero.`);
  if (![...origin, rotation].every(Number.isFinite))
    throw errorIn(name, 'header', 'the position or rotation of the grid is not a number.');
  if (Math.max(...origin.map(Math.abs), columns * spacing[0], rows * spacing[1]) > MAX_COORDINATE)
    throw errorIn(name, 'header', 'the origin or spacing of the grid puts it beyond any map.');
  return {
    ...file,
    grid: file.isGeographic ? withSignedLongitudes(file.grid) : file.grid,
    warnings: [...file.warnings, ...blankVoids(name, values)],
  };
}

/** The grid that a file holds, or undefined if it is no grid. */
export async function readGrid(source: SourceFile): Promise<GridFile | undefined> {
  const file = new Candidate(source);
  const format = formatOf(file, 'grid');
  if (!format) return undefined;
  requireSize(file.name, file.bytes.length);
  return validated(file.name, await withSidecars(file, await format.read(file)));
}
