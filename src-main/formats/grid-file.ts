import type { Grid } from '../../native-workers/geometry/grid';

/** A grid as a file holds it, in the file's own coordinates and units. */
export interface GridFile {
  readonly format: string;
  readonly grid: Grid;
  /** What the file calls its values, with their unit in brackets if it gives one. */
  readonly channel?: string;
  /** The coordinate system that the file states, as "EPSG:28350" or a name such as "GDA94 / MGA zone 54". */
  readonly crs?: string;
  /** The file says that its coordinates are longitude and latitude. */
  readonly isGeographic?: boolean;
  /** Metres in one unit of its coordinates, if it says. */
  readonly metresPerUnit?: number;
  readonly warnings: readonly string[];
}
