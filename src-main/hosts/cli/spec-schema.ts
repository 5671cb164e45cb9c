import { z } from 'zod';
import { stepList, tableChoices } from '../../api/contract';

const path = z.string().min(1);

/** A settings file or a plan. Any other key is a setting, and is checked as one. */
export const specFile = z.looseObject({
  surveys: z.union([path, z.array(path)]).optional(),
  mesh: path.nullish(),
  topography: path.nullish(),
  known: path.nullish(),
  table: tableChoices.optional(),
  topographyTable: tableChoices.optional(),
  steps: stepList.optional(),
  settings: z.record(z.string(), z.unknown()).optional(),
  sweep: z.record(z.string(), z.array(z.unknown())).optional(),
});
