import type { Grid } from '#engine/geometry/grid';

/** A grid as a file holds it, in the file's own coordinates and units. */
export interface GridFile {
  readonly format: string;
  readonly grid: Grid;
  /** What the file calls its values, with their unit in brackets if it gives one. */
  readonly channel?: string;
  /** That unit, as it is spelled. */
  readonly unit?: string;
  /** The coordinate system that the file states, as "EPSG:28350", a name or a PROJ string. */
  readonly crs?: string;
  /** The file says that its coordinates are longitude and latitude. */
  readonly isGeographic?: boolean;
  /** Metres in one unit of its coordinates, if it says. */
  readonly metresPerUnit?: number;
  /** Metres in one unit of its values, if it says that they are heights. */
  readonly metresPerHeight?: number;
  /** The file says that its heights are above the ellipsoid. */
  readonly isEllipsoidal?: boolean;
  readonly warnings: readonly string[];
}
