import type { Inspection } from '../../../src-main/api/imports';
import { COMPONENTS } from '../../../src-main/api/quantities';

/** The unit that a survey's first component is held in. */
export const unitOfSurvey = ({ components }: Inspection): string => COMPONENTS[components?.[0] ?? 'gz'].unit;
