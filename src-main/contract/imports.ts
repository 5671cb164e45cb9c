import type { Mesh } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';
import type { Proposal } from '#engine/survey/proposals';
import type { Step } from '#engine/survey/step';
import type { Component, Placement } from './quantities';

export const COLUMN_ROLES = ['x', 'y', 'z', 'value', 'sd', 'line', 'station', 'altimeter', 'ground', 'base'] as const;
export const LENGTH_UNITS = ['m', 'km', 'ft', 'us-ft', 'dm', 'cm', 'mm'] as const;
export const POSITION_UNITS = [...LENGTH_UNITS, 'deg'] as const;
export const GRAVITY_UNITS = ['mGal', 'uGal', 'um/s2', 'm/s2', 'Gal'] as const;
export const GRADIENT_UNITS = ['E', 'mGal/km', 'mGal/m', 'uGal/m', 's-2'] as const;
export const MAGNETIC_UNITS = ['nT', 'pT', 'uT', 'T'] as const;
/** Where x, y and z point in the names of a file's components: east, north, west, south, down or up. */
export const AXES = ['END', 'NED', 'ENU', 'NEU', 'NWU', 'ESD'] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];
export type LengthUnit = (typeof LENGTH_UNITS)[number];
export type PositionUnit = (typeof POSITION_UNITS)[number];
export type GravityUnit = (typeof GRAVITY_UNITS)[number];
export type GradientUnit = (typeof GRADIENT_UNITS)[number];
export type MagneticUnit = (typeof MAGNETIC_UNITS)[number];
export type Axes = (typeof AXES)[number];

export const COLUMN_FLAGS: Readonly<Record<ColumnRole, string>> = {
  x: 'x-column',
  y: 'y-column',
  z: 'z-column',
  value: 'channel',
  sd: 'sd-column',
  line: 'line-column',
  station: 'station-column',
  altimeter: 'altimeter-column',
  ground: 'ground-column',
  base: 'base-column',
};

/** A further component in a table. Columns that are left out are found by their names. */
interface OtherReading<Column = string | number> {
  readonly component: Component;
  readonly column?: Column;
  readonly sd?: Column | null;
}

/** How to read a table. What is left out is detected. */
export interface TableChoices {
  /** A column's name, or its number counted from 1. Null says that the table has none. */
  readonly columns?: Partial<Record<ColumnRole, string | number | null>>;
  /** What the column of readings holds, named along the file's `axes`. */
  readonly component?: Component | null;
  /** Left out, they are the table's other gradients, unless one column or component was asked for. */
  readonly others?: readonly OtherReading[] | null;
  readonly axes?: Axes | null;
  readonly lengthUnit?: PositionUnit;
  readonly heightUnit?: LengthUnit;
  readonly gravityUnit?: GravityUnit;
  readonly gradientUnit?: GradientUnit;
  readonly magneticUnit?: MagneticUnit;
  /** The inducing field: nT, inclination, and declination from true north. Else it is the file's, else the IGRF. */
  readonly field?: readonly number[] | null;
  /** The survey's date, such as 1990 or 1990-06-15. Else it is the file's. */
  readonly date?: string | null;
  /** The magnetic readings are already reduced to the pole. */
  readonly atPole?: boolean | null;
  /** The type of survey. By default it is detected from the stations. */
  readonly placement?: Placement | null;
  /** This survey's flying height in metres, which overrides the run's. */
  readonly clearance?: number | null;
  /** The file's readings are negative over excess mass. */
  readonly positiveUp?: boolean;
  /** The file's coordinate system, by EPSG code or name. Null says that it is unknown or local. */
  readonly crs?: string | null;
  /** The working projection. Left out, it is the other layers', else the file's own, else the file's UTM zone. */
  readonly toCrs?: string | null;
  /** Two points of a mine grid, each as its x and y in the file and then its east and north in `crs`. */
  readonly mineGrid?: readonly (readonly number[])[] | null;
  /** The vertical datum of the elevations, once `heightOffset` metres are added. */
  readonly heightDatum?: string | null;
  readonly heightOffset?: number;
  /** The elevations are ellipsoidal heights, to be converted to orthometric. */
  readonly ellipsoidalHeights?: boolean;
}

/** `choices`, overridden by `changes`. */
export const withChanges = (choices: TableChoices = {}, changes: TableChoices = {}): TableChoices => ({
  ...choices,
  ...changes,
  columns: { ...choices.columns, ...changes.columns },
});

/** An ambiguity in a file, which the user must settle because each answer gives a different model. */
export interface Question {
  /** Names the file, and says what is ambiguous. */
  readonly text: string;
  /** Two or more. Each has a short label, such as "gravity in mGal", and the choices that read the file so. */
  readonly answers: readonly { readonly label: string; readonly choices: TableChoices }[];
}

export interface ResolvedChoices extends Required<TableChoices> {
  readonly columns: Record<ColumnRole, number | null>;
  readonly component: Component;
  readonly others: readonly Required<OtherReading<number>>[];
  readonly axes: Axes;
  readonly atPole: boolean;
}

/** What a file holds. Ranges are in the file's own coordinates and units. */
export interface Inspection {
  readonly kind: 'survey' | 'grid' | 'surface' | 'mesh' | 'model' | 'holes' | 'region' | 'control';
  readonly format: string;
  readonly count: number;
  readonly xRange?: Range;
  readonly yRange?: Range;
  readonly zRange?: Range;
  readonly valueRange?: Range;
  readonly mean?: number;
  /** A table's or grid's ranges once the choices are applied: metres in `crs`, and the first component's unit. */
  readonly taken?: Pick<Inspection, 'xRange' | 'yRange' | 'zRange' | 'valueRange'> & {
    /** The file's units that had to be converted. */
    readonly from: readonly (PositionUnit | GravityUnit | GradientUnit | MagneticUnit)[];
  };
  /** A grid's columns and rows. */
  readonly size?: readonly [number, number];
  /** The working projection. */
  readonly crs?: string;
  readonly channel?: string;
  /** The unit of the values in a set of drill holes. */
  readonly unit?: string;
  /** A survey's components as Plumbline names them, with x east, y north and z down. */
  readonly components?: readonly Component[];
  /** How its columns were turned into those, and which inducing field it has, as labelled lines of text. */
  readonly details?: readonly (readonly [label: string, text: string])[];
  readonly skippedRows?: number;
  readonly warnings: readonly string[];
}

/** What one file can be imported as. A constraint is a UBC-GIF model. */
export type FileKind = 'survey' | 'terrain' | 'mesh' | 'constraint';
/** Control is what a run for basement is tied to: wells, outcrop, faults, known layers and tables of contrasts. */
export type InputKind = FileKind | 'holes' | 'region' | 'control';

/** A file as it would be imported, for the user to check. */
export interface Preview {
  readonly kind: FileKind;
  /** Absent while there is a `fault`. */
  readonly inspection?: Inspection;
  /** The error, in the file or in the choices, that prevents its import. */
  readonly fault?: string;
  /** The same error as a question, if an answer resolves it. */
  readonly question?: Question;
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
  /** Steps of the survey that is being replaced which do not suit these readings. */
  readonly outdated?: readonly Step[];
}

/** The labels of the lines, among an inspection's details, that say how its positions and heights were converted. */
export const PLACEMENT_LABELS = { stated: 'System', shift: 'Datum shift', geoid: 'Geoid' } as const;
