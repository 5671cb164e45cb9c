// Drill holes, as they are read, kept and shown.
import { z } from 'zod';
import type { Position } from '#engine/geometry/desurvey';
import { LENGTH_UNITS, POSITION_UNITS } from './imports';
import { PROPERTIES, PROPERTY_NAMES, type PropertyName } from './quantities';
import {
  column,
  crsName,
  heightOffset,
  mineGrid,
  name,
  numberWithin,
  positiveNumber,
  requiredText,
} from './schema-parts';

const HOLE_TABLE_ROLES = ['collars', 'deviations', 'intervals', 'lithology', 'unused'] as const;
export const DIP_CONVENTIONS = ['negative-down', 'positive-down', 'from-vertical'] as const;
const NORTHS = ['grid', 'true', 'magnetic'] as const;
const DENSITY_UNITS = ['g/cm3', 'kg/m3'] as const;
export const SUSCEPTIBILITY_UNITS = ['SI', '1e-3SI', '1e-5SI', '1e-6SI', 'cgs', '1e-6cgs'] as const;
export type SusceptibilityUnit = (typeof SUSCEPTIBILITY_UNITS)[number];

/** The keys of a rock type's typical, minimum and maximum value of each property. */
export const ROCK_KEYS = {
  density: ['density', 'least', 'greatest'],
  susceptibility: ['susceptibility', 'leastSusceptibility', 'greatestSusceptibility'],
} as const;

/** The columns that each kind of table may have. */
export const HOLE_COLUMNS = {
  collars: ['hole', 'x', 'y', 'z', 'length', 'azimuth', 'dip'],
  deviations: ['hole', 'depth', 'azimuth', 'dip'],
  intervals: ['hole', 'from', 'to', 'depth', 'density', 'susceptibility', 'rock'],
  lithology: ['rock', ...ROCK_KEYS.density, ...ROCK_KEYS.susceptibility],
  unused: [],
} as const;

export type HoleTableRole = (typeof HOLE_TABLE_ROLES)[number];
export type HoleColumn = (typeof HOLE_COLUMNS)[HoleTableRole][number];

export const HOLE_COLUMN_LABELS: Readonly<Record<HoleColumn, string>> = {
  hole: 'Hole',
  x: 'Easting',
  y: 'Northing',
  z: 'Elevation',
  length: 'Length',
  depth: 'Depth',
  azimuth: 'Azimuth',
  dip: 'Dip',
  from: 'From',
  to: 'To',
  density: 'Density',
  rock: 'Rock type',
  least: 'Minimum density',
  greatest: 'Maximum density',
  susceptibility: 'Susceptibility',
  leastSusceptibility: 'Minimum susceptibility',
  greatestSusceptibility: 'Maximum susceptibility',
};

/**
 * In g/cm³ and SI. Outside these a value is a mistake. Densities run from about that of ice to that of galena, and
 * susceptibilities from a meter's drift below zero to beyond pure magnetite.
 */
export const PHYSICAL_RANGE = { density: [0.9, 8], susceptibility: [-0.001, 20] } as const;
export const physicalRangeText = (property: PropertyName) =>
  `${PHYSICAL_RANGE[property].join(' to ')} ${PROPERTIES[property].unit}`;

/** How to read one table. What is left out is detected. */
const tableReading = z.strictObject({
  /** A column's name, or its number counted from 1. Null says that the table has none. */
  columns: z.partialRecord(z.enum(Object.keys(HOLE_COLUMN_LABELS) as HoleColumn[]), column.nullable()).optional(),
  lengthUnit: z.enum(POSITION_UNITS).optional(),
  heightUnit: z.enum(LENGTH_UNITS).optional(),
  depthUnit: z.enum(LENGTH_UNITS).optional(),
  dip: z.enum(DIP_CONVENTIONS).optional(),
  north: z.enum(NORTHS).optional(),
  densityUnit: z.enum(DENSITY_UNITS).optional(),
  susceptibilityUnit: z.enum(SUSCEPTIBILITY_UNITS).optional(),
  /** The hole that a table with no column of names is about. */
  hole: requiredText('A hole’s name').optional(),
});

/** The top-level choices apply to every table, unless its entry in `tables` overrides them. */
export const holeChoices = tableReading.extend({
  tables: z
    .array(tableReading.extend({ name: z.string(), role: z.enum(HOLE_TABLE_ROLES).optional() }))
    .max(1000)
    .optional(),
  crs: crsName.nullish(),
  mineGrid: mineGrid.nullish(),
  heightOffset: heightOffset.optional(),
  /** The collar elevations are ellipsoidal heights, to be converted to orthometric. */
  ellipsoidalHeights: z.boolean().optional(),
  /** Degrees from true north to magnetic north, positive to the east. */
  declination: numberWithin('The declination', -180, 180, '°').nullish(),
});

export type TableReading = z.infer<typeof tableReading>;
export type HoleChoices = z.infer<typeof holeChoices>;

/** A table with what was chosen or detected. A unit or convention that does not apply, or is ambiguous, is absent. */
export interface ReadTable extends Omit<TableReading, 'columns'> {
  readonly name: string;
  readonly role: HoleTableRole;
  /** Counted from 1. */
  readonly columns: Partial<Record<HoleColumn, number>>;
  readonly titles: readonly string[];
  readonly sample: readonly (readonly string[])[];
  readonly rowCount: number;
}

/**
 * How a hole constrains its cells: fixed, bounded within a tolerance, or fixed with a pull that decays with distance.
 */
export const hold = z.discriminatedUnion('mode', [
  z.strictObject({ mode: z.literal('firm') }),
  z.strictObject({
    mode: z.literal('tolerance'),
    tolerance: positiveNumber('The density tolerance', 'g/cm³').optional(),
    susceptibilityTolerance: positiveNumber('The susceptibility tolerance', 'SI').optional(),
  }),
  z.strictObject({ mode: z.literal('fade'), distance: positiveNumber('The distance of influence', 'metres') }),
]);

const [density, susceptibility] = PROPERTY_NAMES.map((property) =>
  numberWithin(
    `A rock's ${property}`,
    PHYSICAL_RANGE[property][0],
    PHYSICAL_RANGE[property][1],
    ` ${PROPERTIES[property].unit}`,
  ),
);

const rockType = z
  .strictObject({
    name,
    density: density.nullish(),
    least: density.nullish(),
    greatest: density.nullish(),
    susceptibility: susceptibility.nullish(),
    leastSusceptibility: susceptibility.nullish(),
    greatestSusceptibility: susceptibility.nullish(),
  })
  .superRefine((rock, context) => {
    for (const property of PROPERTY_NAMES) {
      const [value, least, greatest] = ROCK_KEYS[property].map((key) => rock[key] ?? NaN);
      if (least > value || value > greatest)
        context.addIssue(`A rock's ${property} must lie between its minimum and its maximum.`);
    }
  });

/** How a set of holes enters a run. */
export const holeUse = z.strictObject({
  hold: hold.optional(),
  /** The holes that differ from the rest. */
  each: z.array(z.strictObject({ name, off: z.boolean().optional(), hold: hold.optional() })).optional(),
  rocks: z.array(rockType).optional(),
  /** In SI. It is subtracted from every susceptibility, since an anomaly comes from the excess over the host rock. */
  hostSusceptibility: susceptibility.nullish(),
});

export type Hold = z.infer<typeof hold>;
export type RockType = z.infer<typeof rockType>;
export type HoleUse = z.infer<typeof holeUse>;

export interface RowIssue {
  readonly table: string;
  readonly line: number;
  readonly kind:
    'unmatched name' | 'overlap' | 'gap' | `impossible ${PropertyName}` | 'collar off the ground' | 'other fault';
  readonly text: string;
}

export const isAboutRow = (warning: string, issues: readonly RowIssue[] = []) =>
  issues.some(({ table, line }) => warning.startsWith(`${table}, line ${line}:`));

/** What an input of holes holds beside its arrays. */
export interface HoleRecord {
  /** The arrays `surveyHole` and `sampleHole` index these. */
  readonly collars: readonly { readonly name: string; readonly table: string; readonly line: number }[];
  /** The array `rock` indexes these. */
  readonly rockNames: readonly string[];
  readonly choices: HoleChoices;
  readonly use: HoleUse;
  /** The first few hundred. */
  readonly issues: readonly RowIssue[];
}

/** A hole as it is drawn. */
export interface HoleTrace {
  readonly name: string;
  readonly used: boolean;
  readonly length: number;
  /** How many have a value of each property. */
  readonly samples: Readonly<Record<PropertyName, number>>;
  readonly points: readonly Position[];
  /** The contrast between each point and the next, or NaN. */
  readonly values: Readonly<Record<PropertyName, readonly number[]>>;
}

export interface HolePreview {
  readonly tables: readonly ReadTable[];
  /** The error that prevents their import. */
  readonly fault?: string;
  readonly crs?: string;
  readonly traces: readonly HoleTrace[];
  readonly issues: readonly RowIssue[];
  readonly warnings: readonly string[];
}
