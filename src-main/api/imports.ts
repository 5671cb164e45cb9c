import type { Mesh } from '../../native-workers/geometry/mesh';
import type { Range } from '../../native-workers/geometry/points';
import type { Proposal } from '../../native-workers/processing/proposals';

export const COLUMN_ROLES = ['x', 'y', 'z', 'value', 'sd', 'line', 'station'] as const;
export const LENGTH_UNITS = ['m', 'km', 'ft', 'us-ft'] as const;
export const POSITION_UNITS = [...LENGTH_UNITS, 'deg'] as const;
export const GRAVITY_UNITS = ['mGal', 'uGal', 'um/s2', 'm/s2'] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];
export type LengthUnit = (typeof LENGTH_UNITS)[number];
export type PositionUnit = (typeof POSITION_UNITS)[number];
export type GravityUnit = (typeof GRAVITY_UNITS)[number];

/** How to read a table. What is left out is detected. */
export interface TableChoices {
  /** A column's name, or its number counted from 1. Null says that the table has none. */
  readonly columns?: Partial<Record<ColumnRole, string | number | null>>;
  readonly lengthUnit?: PositionUnit;
  readonly heightUnit?: LengthUnit;
  readonly gravityUnit?: GravityUnit;
  /** The file's readings are negative over excess mass. */
  readonly positiveUp?: boolean;
  /** The file's coordinate system, by EPSG code or name. Null says that it is unknown or local. */
  readonly crs?: string | null;
  /** The system to work in. Left out, it is the other layers', else the file's own, else the file's UTM zone. */
  readonly toCrs?: string | null;
  /** Two points of a mine grid, each as its x and y in the file and then its east and north in `crs`. */
  readonly mineGrid?: readonly (readonly number[])[] | null;
  /** What the elevations are measured from, once `heightOffset` metres are added. */
  readonly heightDatum?: string | null;
  readonly heightOffset?: number;
}

export interface ResolvedChoices extends Required<TableChoices> {
  readonly columns: Record<ColumnRole, number | null>;
}

/** What a file holds. Ranges are in the file's own coordinates and units. */
export interface Inspection {
  readonly kind: 'survey' | 'grid' | 'surface' | 'mesh' | 'model';
  readonly format: string;
  readonly count: number;
  readonly xRange?: Range;
  readonly yRange?: Range;
  readonly zRange?: Range;
  readonly valueRange?: Range;
  readonly mean?: number;
  /** A grid's columns and rows. */
  readonly size?: readonly [number, number];
  /** The system that the positions are put in. */
  readonly crs?: string;
  readonly channel?: string;
  /** Of a survey that is not gravity, whose readings stay as they are. */
  readonly unit?: string;
  readonly skippedRows?: number;
  readonly warnings: readonly string[];
}

export type InputKind = 'survey' | 'terrain' | 'mesh' | 'constraint';

/** A file as it would be imported, for the user to check. */
export interface Preview {
  readonly kind: InputKind;
  /** Absent while there is a `fault`. */
  readonly inspection?: Inspection;
  /** What must be mended, in the file or by the choices, before it can be imported. */
  readonly fault?: string;
  readonly table?: {
    readonly names: readonly string[];
    readonly sample: readonly (readonly string[])[];
    readonly choices: ResolvedChoices;
  };
  /** Some of the points, in metres, with their readings or elevations. */
  readonly points?: { readonly x: Float64Array; readonly y: Float64Array; readonly values: Float64Array };
  readonly mesh?: Mesh;
  /** Preparation that the readings seem to need. */
  readonly proposal?: Proposal;
}
