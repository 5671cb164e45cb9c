// The user's interpretation of a run: cut-offs, named bodies and planned holes. Every view, export and report reads it.
import { z } from 'zod';
import { PLANNED_HOLES } from './drill-plan';
import { PROPERTY_NAMES } from './quantities';
import { cutOff, point3D, textUpTo } from './schema-parts';

/** Contrasts in the property's unit, at most one of each sign. Without one, each body's is automatic. */
export const CUT_OFFS = z
  .array(cutOff.refine(Boolean, 'The cut-off cannot be zero.'))
  .refine((all) => new Set(all.map(Math.sign)).size === all.length, 'There can be one cut-off of each sign.')
  .readonly();

/** It is pinned to a point, and belongs to whichever body holds that point at the cut-off in use. */
const BODY_NOTE = z.object({
  at: point3D.readonly(),
  name: textUpTo('A body’s name', 80),
  note: textUpTo('A note on a body', 2000),
});

export const INTERPRETATION = z.object({
  cutOffs: z.partialRecord(z.enum(PROPERTY_NAMES), CUT_OFFS),
  notes: z.array(BODY_NOTE).max(1000, 'At most 1,000 bodies can have a name or a note.').readonly(),
  /** Left out until a hole is first planned. */
  holes: PLANNED_HOLES.optional(),
});

export type Interpretation = z.infer<typeof INTERPRETATION>;
export type BodyNote = z.infer<typeof BODY_NOTE>;

/** With each of `given` in place of the one of its sign, and the positive one first. */
export const withCutOffs = (cutOffs: readonly number[] = [], given: readonly number[]) =>
  [...cutOffs.filter((old) => !given.some((next) => next * old > 0)), ...given].sort((a, b) => b - a);
