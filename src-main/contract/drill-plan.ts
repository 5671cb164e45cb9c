import { z } from 'zod';
import { numberWithin, point3D, positiveNumber, requiredText } from './schema-parts';

/** In metres. */
export const MAX_HOLE_LENGTH = 20_000;
const MAX_HOLES = 200;

export const holeLength = positiveNumber('A hole’s length', 'metres').max(
  MAX_HOLE_LENGTH,
  `A hole can be at most ${MAX_HOLE_LENGTH.toLocaleString('en')} m long.`,
);

/** A straight hole. Lengths are in metres. */
export const PLANNED_HOLE = z.object({
  name: requiredText('A hole’s name', 40),
  collar: point3D.readonly(),
  /** Degrees clockwise from grid north. */
  azimuth: numberWithin('An azimuth', 0, 360, '°'),
  /** Degrees from the horizontal, as in a deviation table: −90 is straight down. */
  dip: numberWithin('A dip', -90, 0, '°, where -90° is straight down'),
  length: holeLength,
});

export const PLANNED_HOLES = z
  .array(PLANNED_HOLE)
  .max(MAX_HOLES, `At most ${MAX_HOLES} holes can be planned.`)
  .refine((holes) => new Set(holes.map(({ name }) => name)).size === holes.length, 'Two holes have the same name.')
  .readonly();

export type PlannedHole = z.infer<typeof PLANNED_HOLE>;
