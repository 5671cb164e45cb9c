import type { Mesh } from '../../native-workers/geometry/mesh';
import type { Range } from '../../native-workers/geometry/points';

export const COLUMN_ROLES = ['x', 'y', 'z', 'value', 'sd'] as const;
export const LENGTH_UNITS = ['m', 'km', 'ft', 'us-ft'] as const;
export const GRAVITY_UNITS = ['mGal', 'uGal', 'um/s2', 'm/s2'] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];
export type LengthUnit = (typeof LENGTH_UNITS)[number];
export type GravityUnit = (typeof GRAVITY_UNITS)[number];

/** How to read a table. What is left out is detected. */
export interface TableChoices {
  /** A column's name, or its number counted from 1. Null says that the table has none. */
  readonly columns?: Partial<Record<ColumnRole, string | number | null>>;
  readonly lengthUnit?: LengthUnit;
  readonly heightUnit?: LengthUnit;
  readonly gravityUnit?: GravityUnit;
  /** The file's readings are negative over excess mass. */
  readonly positiveUp?: boolean;
}

export interface ResolvedChoices extends Required<TableChoices> {
  readonly columns: Record<ColumnRole, number | null>;
}

/** What a file holds. Ranges are in the file's own coordinates and units. */
export interface Inspection {
  readonly kind: 'survey' | 'surface' | 'mesh' | 'model';
  readonly format: string;
  readonly count: number;
  readonly xRange?: Range;
  readonly yRange?: Range;
  readonly zRange?: Range;
  readonly valueRange?: Range;
  readonly channel?: string;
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
}
