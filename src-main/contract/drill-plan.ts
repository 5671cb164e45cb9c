import { z } from 'zod';

export const MAX_HOLE_LENGTH = 20_000;
const MAX_HOLES = 200;

/** A straight hole. Lengths are in metres. */
export const PLANNED_HOLE = z.object({
  name: z.string().trim().min(1, 'A hole needs a name.').max(40, 'A hole’s name can have at most 40 characters.'),
  /** East, north and elevation. */
  collar: z.tuple([z.number(), z.number(), z.number()]).readonly(),
  /** Degrees clockwise from grid north. */
  azimuth: z.number().min(0, 'An azimuth is from 0 to 360.').max(360, 'An azimuth is from 0 to 360.'),
  /** Degrees from the horizontal, as in a deviation table: −90 is straight down. */
  dip: z.number().min(-90, 'A dip is from −90, straight down, to 0.').max(0, 'A dip is from −90, straight down, to 0.'),
  length: z
    .number()
    .positive('A hole’s length must be above zero.')
    .max(MAX_HOLE_LENGTH, `A hole can be at most ${MAX_HOLE_LENGTH.toLocaleString('en')} m long.`),
});

export const PLANNED_HOLES = z
  .array(PLANNED_HOLE)
  .max(MAX_HOLES, `At most ${MAX_HOLES} holes can be planned.`)
  .refine((holes) => new Set(holes.map(({ name }) => name)).size === holes.length, 'Two holes have the same name.')
  .readonly();

export type PlannedHole = z.infer<typeof PLANNED_HOLE>;
