import { z } from 'zod';
import {
  AXES,
  COLUMN_ROLES,
  GRADIENT_UNITS,
  GRAVITY_UNITS,
  LENGTH_UNITS,
  MAGNETIC_UNITS,
  POSITION_UNITS,
} from './imports';
import { COMPONENT_NAMES, PLACEMENTS } from './quantities';
import { column, crsName, heightOffset, mineGrid, numberWithin, requiredText } from './schema-parts';

export const componentName = z.enum(COMPONENT_NAMES);

const FIELD_FORM = 'The inducing field is three numbers: nT, inclination and declination.';

/** Checks `TableChoices`. */
export const tableChoices = z.strictObject({
  columns: z.partialRecord(z.enum(COLUMN_ROLES), column.nullable()).optional(),
  component: componentName.nullish(),
  others: z
    .array(z.strictObject({ component: componentName, column: column.optional(), sd: column.nullish() }))
    .max(COMPONENT_NAMES.length)
    .readonly()
    .nullish(),
  axes: z.enum(AXES).nullish(),
  lengthUnit: z.enum(POSITION_UNITS).optional(),
  heightUnit: z.enum(LENGTH_UNITS).optional(),
  gravityUnit: z.enum(GRAVITY_UNITS).optional(),
  gradientUnit: z.enum(GRADIENT_UNITS).optional(),
  magneticUnit: z.enum(MAGNETIC_UNITS).optional(),
  field: z.array(z.number(FIELD_FORM)).length(3, FIELD_FORM).readonly().nullish(),
  date: z
    .string('A date is text, such as "1990" or "1990-06-15".')
    .max(40, 'A date can have at most 40 characters.')
    .nullish(),
  atPole: z.boolean().nullish(),
  placement: z.enum(PLACEMENTS).nullish(),
  clearance: numberWithin('The flying height', 0, 20_000, ' m').nullish(),
  positiveUp: z.boolean().optional(),
  crs: crsName.nullish(),
  toCrs: requiredText('The working projection').nullish(),
  mineGrid: mineGrid.nullish(),
  heightDatum: requiredText('The height datum').nullish(),
  ellipsoidalHeights: z.boolean().optional(),
  heightOffset: heightOffset.optional(),
});
