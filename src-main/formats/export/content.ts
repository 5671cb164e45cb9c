// What the writers are given. Positions are metres east, north and up, on the map.
import type { CellModel } from '#engine/geometry/cell-model';
import type { Grid } from '#engine/geometry/grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Points } from '#engine/geometry/points';
import type { ExportOptions } from '#main/contract/run-outputs';
import type { Extension } from '#main/contract/export-formats';
import type { Component, InducingField } from '#main/contract/quantities';
import type { Shell } from '#main/figures/isosurface';
import { oneLine } from '../text/markup';

export interface ExportCrs {
  readonly label: string;
  readonly code: number;
  /** The system of that code is in some other unit, though the positions are in metres. */
  readonly isRescaled: boolean;
  /** Always in metres. A few systems have none. */
  readonly wkt?: string;
}

export interface Provenance {
  /** The project and the run, in the user's own words. */
  readonly title: string;
  readonly crs?: ExportCrs;
  /** The title says so too. CSV and shapefiles, which have none, get a column. */
  readonly isSimulated?: boolean;
}

/** A rock unit. Its colour is red, green and blue. */
export interface Category {
  readonly number: number;
  readonly name: string;
  readonly colour: readonly number[];
}

export interface Quantity {
  /** Safe as a name in any format. */
  readonly key: string;
  readonly label: string;
  /** In ASCII. Empty if it is dimensionless. */
  readonly unit: string;
  /** What its values stand for, if they are numbers of rock units. In order, from 1. */
  readonly categories?: readonly Category[];
}

export interface Blocks extends Provenance, CellModel {
  readonly quantity: Quantity;
  /** Other properties of the same cells. */
  readonly further?: readonly { readonly quantity: Quantity; readonly values: Float32Array }[];
}

export const propertiesIn = ({ mesh, values, quantity, further = [] }: Blocks) =>
  [{ values, quantity }, ...further].map((property) => ({ ...property, mesh }));

export interface Surfaces extends Provenance {
  /** What they enclose, in ASCII. */
  readonly description: string;
  readonly shells: readonly (Shell & Partial<Category> & { readonly name: string })[];
  /** Red, green and blue, of the shells that have no colour of their own. */
  readonly colour: readonly number[];
}

export interface ExportGrid extends Provenance {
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

export interface PointTable extends Provenance {
  readonly name: string;
  readonly points: Points;
  /** Beside x, y and z. */
  readonly columns: readonly Column[];
  readonly remarks: readonly string[];
}

/** A file, and those that go beside it, by extension. */
export type Written = Record<string, Uint8Array>;

/** The run that is being exported, in each form that a format may hold. A form is computed when it is asked for. */
export interface ExportContent {
  readonly options: ExportOptions;
  /** For a format that cannot store a rotation, a rotated model is resampled. */
  blocks(format: { storesRotation: boolean }): Blocks;
  surfaces(): Surfaces;
  grid(): ExportGrid;
  table(): PointTable;
  /** WGS 84 longitude and latitude. With no coordinate system, GeoJSON gets metres and a warning, and KML is refused. */
  lonLat(table: PointTable, format: 'geojson' | 'kml'): Promise<PlanPoint[]>;
  /** The readings that one UBC-GIF file can hold. */
  observations(): Observations[];
}

export type Writer = (content: ExportContent) => Written | Promise<Written>;
export type Writers = Partial<Record<Extension, Writer>>;

export const crsText = ({ crs }: Provenance) =>
  crs ? `${crs.label}${crs.isRescaled ? ', but in metres' : ''}` : 'not stated';

export const positionsText = (source: Provenance) =>
  `Metres east, north and up. Coordinate system: ${crsText(source)}.`;

export function quantityText({ label, unit, categories }: Quantity): string {
  if (categories) return `${label}: ${categories.map(({ number, name }) => `${number} ${oneLine(name)}`).join('; ')}`;
  return unit ? `${label} (${unit})` : label;
}

export const allColumns = ({ points, columns, isSimulated }: PointTable): Column[] => [
  { key: 'x', meaning: 'Easting (m)', values: points.x },
  { key: 'y', meaning: 'Northing (m)', values: points.y },
  { key: 'z', meaning: 'Elevation (m)', values: points.z },
  ...columns,
  ...(isSimulated
    ? [{ key: 'simulated', meaning: 'From simulated data', values: Array.from(points.x, () => 'yes') }]
    : []),
];

/** The values from the bottom layer up, with the axis `fastest` varying fastest and north second. */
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

export interface Observations {
  readonly component: Component;
  /** With its declination from grid north. */
  readonly field?: InducingField;
  readonly stations: Points;
  readonly values: Float64Array;
  readonly deviations: Float64Array;
}
