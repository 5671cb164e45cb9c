import { z } from 'zod';
import { PADDING_GROWTH } from '#engine/geometry/mesh-design';
import { stepList } from '#main/contract/contract';
import { holeChoices, holeUse } from '#main/contract/holes';
import { SENT_AS } from '#main/contract/profile';
import { PROPERTY_NAMES } from '#main/contract/quantities';
import { effect, MODEL_ROLES, shape, surfaceChoices } from '#main/contract/regions';
import { meshRotation, meshSchema, typedValues } from '#main/contract/schema-parts';
import { tableChoices } from '#main/contract/table-choices';

const path = z.string().min(1);
const paths = z.union([path, z.array(path)]).optional();
const pair = z.tuple([z.number(), z.number()]);

const meshLayout = z.strictObject({
  centre: pair,
  size: pair,
  cell: pair,
  rotation: meshRotation.default(0),
  padding: z.number().default(0),
  paddingGrowth: z.number().default(PADDING_GROWTH),
  top: z.number(),
  depth: z.number(),
  thickness: z.number(),
  evenLayers: z.number().int().positive().default(1),
  growth: z.number().default(1),
});

const holes = holeUse.extend({
  collars: paths,
  deviations: paths,
  intervals: paths,
  lithology: paths,
  read: holeChoices.optional(),
});

const constraint = z
  .strictObject({
    name: z.string().min(1).max(200).optional(),
    shape: shape.optional(),
    file: path.optional(),
    read: surfaceChoices.optional(),
    role: z.enum(MODEL_ROLES).optional(),
    property: z.enum(PROPERTY_NAMES).optional(),
    mesh: path.optional(),
    effect: effect.optional(),
  })
  .refine(
    (given) =>
      given.shape
        ? given.effect &&
          !given.role &&
          !given.property &&
          !given.mesh &&
          (given.shape.type === 'surface') === Boolean(given.file)
        : given.file && given.role && !given.effect,
    'A region has a "shape" and an "effect", with a "file" if the shape is a surface. A model has a "file" and a "role".',
  );

const survey = z.strictObject({ file: path, table: tableChoices.optional(), steps: stepList.optional() });

export type HoleSpec = z.infer<typeof holes>;
export type ConstraintSpec = z.infer<typeof constraint>;

/** A settings file or a plan. Any other key is a setting, and is checked as one. */
export const specFile = z.looseObject({
  surveys: z
    .preprocess(
      (given) => [given].flat().map((one) => (typeof one === 'string' ? { file: one } : one)),
      z.array(survey),
    )
    .optional(),
  mesh: z
    .union(
      [path, meshSchema, meshLayout],
      'A mesh is a path, or has origin, dx, dy and dz, or has centre, size, cell, top, depth and thickness.',
    )
    .nullish(),
  holes: holes.optional(),
  constraints: z.array(constraint).max(1000).optional(),
  topography: path.nullish(),
  known: path.nullish(),
  basement: path.optional(),
  profile: path.optional(),
  profileAs: z.enum(SENT_AS).optional(),
  table: tableChoices.optional(),
  simulated: z.boolean().optional(),
  topographyTable: tableChoices.optional(),
  steps: stepList.optional(),
  settings: typedValues.optional(),
  sweep: z.record(z.string(), z.array(z.unknown())).optional(),
});
