// What the writers are given. Positions are metres east, north and up, on the map.
import type { CellModel } from '#engine/geometry/cell-model';
import type { Grid } from '#engine/geometry/grid';
import type { Points } from '#engine/geometry/points';
import type { Shell } from '#main/figures/isosurface';

export interface ExportCrs {
  readonly label: string;
  readonly code: number;
  /** The system of that code is in some other unit, though the positions are in metres. */
  readonly isRescaled: boolean;
  /** Always in metres. A few systems have none. */
  readonly wkt?: string;
}

export interface Source {
  /** The project and the run, in the user's own words. */
  readonly title: string;
  readonly crs?: ExportCrs;
}

export interface Quantity {
  /** Safe as a name in any format. */
  readonly key: string;
  readonly label: string;
  /** In ASCII. Empty for a share. */
  readonly unit: string;
}

export interface Blocks extends Source, CellModel {
  readonly quantity: Quantity;
  /** Other properties of the same cells. */
  readonly further?: readonly { readonly quantity: Quantity; readonly values: Float32Array }[];
}

export const propertiesIn = ({ mesh, values, quantity, further = [] }: Blocks) =>
  [{ values, quantity }, ...further].map((property) => ({ ...property, mesh }));

export interface Surfaces extends Source {
  /** What they enclose, in ASCII. */
  readonly description: string;
  readonly shells: readonly (Shell & { readonly name: string })[];
  /** Red, green and blue. */
  readonly colour: readonly number[];
}

export interface Raster extends Source {
  /** North-aligned, with square cells. */
  readonly grid: Grid;
  readonly quantity: Quantity;
}

export interface Column {
  /** At most ten letters, which is a shapefile's limit. */
  readonly key: string;
  /** What it holds, with its unit. */
  readonly meaning: string;
  /** NaN is a blank. */
  readonly values: Float64Array | readonly string[];
}

export interface PointTable extends Source {
  readonly name: string;
  readonly points: Points;
  /** Beside x, y and z. */
  readonly columns: readonly Column[];
  readonly remarks: readonly string[];
}

/** A file, and those that go beside it, by extension. */
export type Written = Record<string, Uint8Array>;

export const crsText = ({ crs }: Source) =>
  crs ? `${crs.label}${crs.isRescaled ? ', but in metres' : ''}` : 'not stated';

export const positionsText = (source: Source) => `Metres east, north and up. Coordinate system: ${crsText(source)}.`;

export const quantityText = ({ label, unit }: Quantity) => (unit ? `${label} (${unit})` : label);

export const allColumns = ({ points, columns }: PointTable): Column[] => [
  { key: 'x', meaning: 'East (m)', values: points.x },
  { key: 'y', meaning: 'North (m)', values: points.y },
  { key: 'z', meaning: 'Elevation (m)', values: points.z },
  ...columns,
];

/** The model with up in place of down, and with the axes in another order: `fastest` first. */
export function reordered({ mesh, values }: CellModel, fastest: 'east' | 'up'): Float32Array {
  const [nx, ny, nz] = [mesh.dx.length, mesh.dy.length, mesh.dz.length];
  const [perEast, perNorth, perUp] = fastest === 'east' ? [1, nx, nx * ny] : [ny * nz, nz, 1];
  const result = new Float32Array(values.length);
  for (let j = 0, cell = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      for (let up = nz - 1; up >= 0; up--) result[i * perEast + j * perNorth + up * perUp] = values[cell++];
    }
  }
  return result;
}
