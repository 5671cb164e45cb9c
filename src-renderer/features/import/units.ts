import type { Inspection } from '../../../src-main/api/imports';

/** The unit that a survey's readings are held in. Those that are not gravity stay in the file's own. */
export const unitOfSurvey = ({ unit }: Inspection) => unit ?? 'mGal';
