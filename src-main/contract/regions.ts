// Geological constraints other than drill holes, as they are stored: regions and imported models.
import { z } from 'zod';
import type { Range } from '#engine/geometry/points';
import { LENGTH_UNITS } from './imports';
import { PROPERTIES, type PropertyName } from './quantities';
import {
  coordinate,
  hasStrikeIfUneven,
  numberWithin,
  polygonOf,
  positiveNumber,
  sectionStrike,
  textUpTo,
} from './schema-parts';

const size = (label: string) => positiveNumber(label, 'metres').max(1e8, `${label} can be at most 100,000,000 m.`);
const elevation = numberWithin('An elevation', -1e8, 1e8, ' m');
const span = z
  .tuple([coordinate, coordinate])
  .refine(([low, high]) => low < high, 'A box goes from west to east, and from south to north.');
const inPlan = z.tuple([coordinate, coordinate]).readonly();
const inSpace = z.tuple([coordinate, coordinate, elevation]).readonly();
const side = z.enum(['above', 'below']);
const levels = { top: elevation.nullable().default(null), base: elevation.nullable().default(null) };
const MAX_CORNERS = 5000;
const stroke = z.array(inSpace).min(1).max(2000, 'A brush stroke can have at most 2,000 points.').readonly();

export const shape = z
  .discriminatedUnion('type', [
    z.strictObject({ type: z.literal('box'), east: span.readonly(), north: span.readonly(), ...levels }),
    z.strictObject({ type: z.literal('polygon'), corners: polygonOf(inPlan, MAX_CORNERS), ...levels }),
    z.strictObject({
      type: z.literal('section'),
      corners: polygonOf(inSpace, MAX_CORNERS),
      width: size('The width'),
      ...sectionStrike,
    }),
    z.strictObject({
      type: z.literal('brush'),
      strokes: z.array(stroke).min(1).max(200, 'A region can have at most 200 brush strokes.').readonly(),
      radius: size('The brush radius'),
    }),
    z.strictObject({ type: z.literal('level'), side, elevation }),
    z.strictObject({ type: z.literal('depth'), side, depth: numberWithin('A depth', 0, 1e8, ' m') }),
    z.strictObject({ type: z.literal('surface'), side: z.enum(['above', 'below', 'inside']) }),
  ])
  .refine(...hasStrikeIfUneven)
  .refine(
    (given) => !('top' in given) || (given.base ?? -Infinity) < (given.top ?? Infinity),
    'The top must be above the base. Both are elevations.',
  );

function effectOn(noun: string, unit: string) {
  const value = numberWithin(`A ${noun}`, -25, 25, ` ${unit}`).nullish();
  return z
    .strictObject({
      value,
      firm: z.boolean().optional(),
      lower: value,
      upper: value,
      weight: numberWithin('A weight', 1e-3, 1e4).nullish(),
    })
    .refine(
      ({ lower, upper }) => (lower ?? -Infinity) <= (upper ?? Infinity),
      `The lower bound on ${noun} is above the upper bound.`,
    );
}

/** A region's reference value (fixed if `firm`), bounds and weight: for density, and again for susceptibility. */
export const effect = effectOn('density contrast', 'g/cm³').safeExtend({
  susceptibility: effectOn('susceptibility', 'SI').optional(),
});

export const surfaceChoices = z.strictObject({
  /** The object or layer, where the file has several. */
  part: z.string().max(500).optional(),
  lengthUnit: z.enum(LENGTH_UNITS).optional(),
  /** The file has y up and z south, as graphics programs do. */
  yUp: z.boolean().optional(),
  crs: textUpTo('The coordinate system', 200).min(1, 'The coordinate system cannot be empty.').nullish(),
});

export const MODEL_ROLES = ['known', 'reference', 'lower', 'upper', 'weights'] as const;

export type StoredRegionShape = z.infer<typeof shape>;
export type Effect = z.infer<typeof effect>;
export type SurfaceChoices = z.infer<typeof surfaceChoices>;
export type ModelRole = (typeof MODEL_ROLES)[number];

/** A constraint model's physical property: as set, else density unless its file is named as one of susceptibility. */
export function modelProperty({ property, fileName }: { property?: PropertyName; fileName?: string }): PropertyName {
  const named = new RegExp(`\\.${PROPERTIES.susceptibility.extension}(\\.gz|\\.zip)?$`, 'i').test(fileName ?? '');
  return property ?? (named ? 'susceptibility' : 'density');
}

export interface RegionRecord {
  readonly shape: StoredRegionShape;
  readonly effect: Effect;
}

/** What a file of surfaces holds, in metres. */
export interface SurfacePreview {
  readonly parts: readonly {
    readonly name: string;
    /** None, for a grid or points. */
    readonly triangles: number;
    readonly isClosed: boolean;
    readonly extent: readonly [east: Range, north: Range, elevation: Range];
  }[];
}
