// Depth to basement, as a project holds it: its control (wells, outcrop and the like), its settings and its result.
import { z } from 'zod';
import type { BasementFindings, BasementGrids, Estimate, WellFit } from '#engine/basement/result';
import type { BASEMENT_SETTINGS } from '#engine/basement/settings';
import type { ValuesOf } from '#engine/problem/setting';
import { action, id, nothing, query } from './call';
import { LENGTH_UNITS, POSITION_UNITS, type Inspection } from './imports';
import type { ArrayHash } from './packed-array';
import { column, crsName, name, numberWithin, point2D, typedValues } from './schema-parts';

export type { BasementFindings, BasementGrids, Estimate, WellFit };

export const CONTROL_LABELS = {
  wells: 'Wells',
  outcrop: 'Outcrop',
  faults: 'Fault traces',
  layer: 'Known layer',
  contrasts: 'Table of contrasts',
} as const;

export type ControlRole = keyof typeof CONTROL_LABELS;
export const CONTROL_ROLES = Object.keys(CONTROL_LABELS) as ControlRole[];

export const WELL_COLUMN_LABELS = {
  x: 'Easting',
  y: 'Northing',
  elevation: 'Elevation of the basement',
  depth: 'Depth to basement',
  reached: 'Reached basement',
  name: 'Name',
} as const;

export type WellColumn = keyof typeof WELL_COLUMN_LABELS;
export const WELL_COLUMNS = Object.keys(WELL_COLUMN_LABELS) as WellColumn[];

/** How to read a file of control. What is left out is detected. */
export const controlChoices = z.strictObject({
  /** Of wells: a column's name, or its number counted from 1. Null says that the table has none. */
  columns: z.partialRecord(z.enum(WELL_COLUMNS), column.nullable()).optional(),
  crs: crsName.nullish(),
  lengthUnit: z.enum(POSITION_UNITS).optional(),
  /** Of elevations and depths. */
  heightUnit: z.enum(LENGTH_UNITS).optional(),
});

export type ControlChoices = z.infer<typeof controlChoices>;

export const layerContrast = numberWithin('A layer’s contrast', -4, 4, ', in g/cm³ or SI');

/**
 * What an input of control holds beside its arrays. Those are `x`, `y`, `elevation`, `depth` and `reached` for wells;
 * `x`, `y`, `shape` and `part` for outcrop and faults; `x`, `y` and `z` for a layer; `depth` and `contrast` for a table.
 */
export interface ControlRecord {
  readonly role: ControlRole;
  readonly read?: ControlChoices;
  /** A known layer's, less the basement's. */
  readonly contrast?: number;
}

export interface ControlPreview {
  /** Of a table of wells: its columns' titles, and those that were taken, counted from 1. */
  readonly titles?: readonly string[];
  readonly columns?: Partial<Record<WellColumn, number>>;
  readonly inspection?: Inspection;
  /** The error that prevents its import. */
  readonly fault?: string;
}

/** The settings that only a run for basement has. */
export type BasementChoices = ValuesOf<typeof BASEMENT_SETTINGS> & {
  /** The rock types, with commas between them, by which drill holes log the basement. */
  readonly basementRock: string | null;
};

export interface BasementResult {
  readonly findings: BasementFindings;
  readonly grids: Readonly<Record<keyof BasementGrids, ArrayHash>>;
  /** At the stations of each survey. */
  readonly regional: readonly ArrayHash[];
  /** From the top down. `base` is its elevation at each node. */
  readonly layers: readonly { readonly name: string; readonly contrast: number; readonly base: ArrayHash }[];
}

/** The same with its arrays at hand. */
export interface BasementSurface {
  readonly findings: BasementFindings;
  readonly grids: BasementGrids;
  readonly regional: readonly Float64Array[];
  readonly layers: readonly { readonly name: string; readonly contrast: number; readonly base: Float64Array }[];
}

export const basementHashes = ({ grids, regional, layers }: BasementResult) => [
  ...Object.values(grids),
  ...regional,
  ...layers.map(({ base }) => base),
];

export function surfaceOf(result: BasementResult, arrayOf: (hash: ArrayHash) => Float64Array): BasementSurface {
  const grids = Object.entries(result.grids).map(([key, hash]) => [key, arrayOf(hash)]);
  return {
    findings: result.findings,
    grids: Object.fromEntries(grids) as BasementGrids,
    regional: result.regional.map(arrayOf),
    layers: result.layers.map((layer) => ({ ...layer, base: arrayOf(layer.base) })),
  };
}

/** The grids that can be mapped and exported, all in metres. */
export const BASEMENT_GRIDS = {
  depth: 'Depth to basement',
  elevation: 'Elevation of the basement',
  range: 'Width of the 80% range',
  low: 'Elevation, 10th percentile',
  high: 'Elevation, 90th percentile',
} as const;

export type BasementGridName = keyof typeof BASEMENT_GRIDS;

export interface BasementForecast {
  readonly readings: number;
  readonly nodes: readonly [columns: number, rows: number];
  /** In metres. */
  readonly spacing: number;
  readonly seconds: number;
  readonly memory: string;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

const reading = z.object({ role: z.enum(CONTROL_ROLES), choices: controlChoices });

export const BASEMENT_CALLS = {
  /** Chooses what the next run seeks, or changes the settings of one for basement. */
  'basement.update': action(z.object({ isSought: z.boolean().optional(), settings: typedValues.optional() })),
  'basement.forecast': query(nothing).gives<BasementForecast>(),
  /** Makes the next run a 3-D one, with the fill that this run found as fixed regions. */
  'basement.constrain': action(z.object({ run: id })).gives<number[]>(),
  /** These two read the file of `files.stage`. */
  'control.preview': query(reading).gives<ControlPreview>(),
  'control.accept': action(
    reading.extend({ contrast: layerContrast.optional(), replace: id.optional() }),
  ).gives<number>(),
  'control.draw': action(
    z.object({
      role: z.enum(['outcrop', 'faults']),
      name,
      points: z.array(point2D).min(2, 'Click at least two points.').max(5000, 'At most 5,000 points can be drawn.'),
    }),
  ).gives<number>(),
  'control.setContrast': action(z.object({ id, contrast: layerContrast })),
};
