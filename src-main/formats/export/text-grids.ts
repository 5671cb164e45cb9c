import { nodeAt, type Grid } from '#engine/geometry/grid';
import { rangeOf } from '#engine/geometry/points';
import { coordinate, projectionFile, float32Digits, textFile } from './bytes';
import type { ExportGrid, Writers, Written } from './content';

const rowsFromSouth = ({ columns, rows, values }: Grid, blank: string) =>
  Array.from({ length: rows }, (_, row) =>
    Array.from(values.subarray(row * columns, (row + 1) * columns), (value) =>
      Number.isNaN(value) ? blank : float32Digits(value),
    ).join(' '),
  );

/** Surfer's text grid, whose limits are nodes. */
export function writeSurfer(raster: ExportGrid): Written {
  const { grid } = raster;
  const last = nodeAt(grid, grid.columns - 1, grid.rows - 1);
  const limits = [0, 1].map((axis) => [grid.origin[axis], last[axis]].map(coordinate));
  const header = [['DSAA'], [grid.columns, grid.rows], ...limits, rangeOf(grid.values).map(float32Digits)];
  return {
    grd: textFile([...header.map((line) => line.join(' ')), ...rowsFromSouth(grid, '1.70141e38')]),
    ...projectionFile(raster),
  };
}

export function writeEsriAscii(raster: ExportGrid): Written {
  const { columns, rows, origin, spacing } = raster.grid;
  const [xllcorner, yllcorner] = origin.map((centre) => coordinate(centre - spacing[0] / 2));
  // The decimal point keeps a reader from taking a grid of zeros for integers.
  const header = { ncols: columns, nrows: rows, xllcorner, yllcorner, cellsize: spacing[0], NODATA_value: '-99999.0' };
  return {
    asc: textFile([
      ...Object.entries(header).map((line) => line.join(' ')),
      ...rowsFromSouth(raster.grid, header.NODATA_value).reverse(),
    ]),
    ...projectionFile(raster),
  };
}

export const WRITERS: Writers = {
  grd: (content) => writeSurfer(content.grid()),
  asc: (content) => writeEsriAscii(content.grid()),
};
