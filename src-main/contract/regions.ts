// Regions and imported models, as they are kept.
import { z } from 'zod';
import type { Range } from '#engine/geometry/points';
import { LENGTH_UNITS } from './imports';
import { PROPERTIES, type PropertyName } from './quantities';

const metres = z.number('A position or length must be a number.').min(-1e8).max(1e8);
const reach = metres.positive('A width or radius must be above zero.');
const span = z
  .tuple([metres, metres])
  .refine(([low, high]) => low < high, 'A box goes from west to east, and from south to north.');
const inPlan = z.tuple([metres, metres]).readonly();
const inSpace = z.tuple([metres, metres, metres]).readonly();
const side = z.enum(['above', 'below']);
const levels = { top: metres.nullable().default(null), base: metres.nullable().default(null) };
const corners = <T extends z.ZodType>(point: T) =>
  z.array(point).min(3, 'A polygon needs three corners.').max(5000).readonly();

export const shape = z
  .discriminatedUnion('type', [
    z.strictObject({ type: z.literal('box'), east: span.readonly(), north: span.readonly(), ...levels }),
    z.strictObject({ type: z.literal('polygon'), corners: corners(inPlan), ...levels }),
    z.strictObject({ type: z.literal('section'), corners: corners(inSpace), width: reach }),
    z.strictObject({
      type: z.literal('brush'),
      strokes: z.array(z.array(inSpace).min(1).max(2000).readonly()).min(1).max(200).readonly(),
      radius: reach,
    }),
    z.strictObject({ type: z.literal('level'), side, elevation: metres }),
    z.strictObject({ type: z.literal('depth'), side, depth: metres.min(0, 'A depth cannot be negative.') }),
    z.strictObject({ type: z.literal('surface'), side: z.enum(['above', 'below', 'inside']) }),
  ])
  .refine(
    (given) => !('top' in given) || (given.base ?? -Infinity) < (given.top ?? Infinity),
    'The top must be above the base. Both are elevations.',
  );

function effectOn(noun: string, unit: string) {
  const fault = `A ${noun} is in ${unit}.`;
  const value = z.number(`A ${noun} must be a number.`).min(-25, fault).max(25, fault).nullish();
  return z
    .strictObject({
      value,
      firm: z.boolean().optional(),
      lower: value,
      upper: value,
      weight: z
        .number('A weight must be a number.')
        .min(1e-3, 'A weight is from 0.001 to 10,000.')
        .max(1e4, 'A weight is from 0.001 to 10,000.')
        .nullish(),
    })
    .refine(
      ({ lower, upper }) => (lower ?? -Infinity) <= (upper ?? Infinity),
      `The least ${noun} is above the greatest.`,
    );
}

/** On density, with the same fields again for susceptibility. */
export const effect = effectOn('contrast', 'g/cm³').safeExtend({
  susceptibility: effectOn('susceptibility', 'SI').optional(),
});

export const surfaceChoices = z.strictObject({
  /** The object or layer, where the file has several. */
  part: z.string().max(500).optional(),
  lengthUnit: z.enum(LENGTH_UNITS).optional(),
  /** The file has y up and z south, as graphics programs do. */
  yUp: z.boolean().optional(),
  crs: z.string().min(1).max(200).nullish(),
});

export const MODEL_ROLES = ['known', 'reference', 'lower', 'upper', 'weights'] as const;

export type Shape = z.infer<typeof shape>;
export type Effect = z.infer<typeof effect>;
export type SurfaceChoices = z.infer<typeof surfaceChoices>;
export type ModelRole = (typeof MODEL_ROLES)[number];

/** What a model gives values of: as set, else density unless its file is named as one of susceptibility. */
export function modelProperty({ property, fileName }: { property?: PropertyName; fileName?: string }): PropertyName {
  const named = new RegExp(`\\.${PROPERTIES.susceptibility.extension}(\\.gz|\\.zip)?$`, 'i').test(fileName ?? '');
  return property ?? (named ? 'susceptibility' : 'density');
}

export interface RegionRecord {
  readonly shape: Shape;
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
