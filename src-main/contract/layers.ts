// Documents that are displayed beside a run: map layers and other programs' models.
import { z } from 'zod';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { COMPONENT_NAMES, PLACEMENTS, PROPERTY_NAMES } from './quantities';
import { meshSchema, numberWithin } from './schema-parts';

const range = z.tuple([z.number(), z.number()]);

/** A layer's file `shapes` is a JSON list of these, in the project's metres. */
export interface MapShape {
  readonly type: 'point' | 'line' | 'area';
  readonly parts: readonly (readonly PlanPoint[])[];
  readonly fields: Readonly<Record<string, string>>;
}

/** A picture is cut into this many tiles each way, so that it can be warped to another projection. */
export const PICTURE_TILES = 8;

export const MAP_LAYER = z.object({
  east: range,
  north: range,
  opacity: numberWithin('The opacity', 0, 1),
  colour: z.string().regex(/^#[0-9a-f]{6}$/i, 'A colour is written as #RRGGBB.'),
  fields: z.array(z.string()),
  colourBy: z.string().nullable(),
  labelBy: z.string().nullable(),
  warnings: z.array(z.string()),
  /** For a file that states no coordinate system, the one assumed before the working projection changed. */
  assumedCrs: z.string().optional(),
  /**
   * Its file `picture` is a PNG or JPEG, or else bare RGBA. `nodes` are the tiles' corners, by rows from the top left.
   */
  picture: z.object({ width: z.number(), height: z.number(), isBare: z.boolean(), nodes: z.array(range) }).optional(),
});

/** Its file `values` is the model. Once it has been forward modelled it also has the columns of a `SurveyResult`. */
export const OTHER_MODEL = z.object({
  mesh: meshSchema,
  warnings: z.array(z.string()),
  /** Left out, it is density. */
  property: z.enum(PROPERTY_NAMES).optional(),
  fit: z.object({ chiSquared: z.number(), target: z.number() }).optional(),
  /** The surveys for which it was forward modelled, each with its range of rows. */
  surveys: z
    .array(
      z.object({
        name: z.string(),
        file: z.number(),
        component: z.enum(COMPONENT_NAMES),
        placement: z.enum(PLACEMENTS).optional(),
        start: z.number(),
        end: z.number(),
      }),
    )
    .optional(),
});
