// The options and results of reading a file.
import type { SurveyData } from '#engine/survey/survey-data';
import type { FileKind, Inspection, Preview, TableChoices } from '#main/contract/imports';
import type { InputData } from '#main/contract/records';
import type { SurveyFacts } from '#main/contract/survey-facts';

export interface ReadOptions {
  /** Left out, it is detected from the content. */
  readonly kind?: FileKind;
  readonly choices?: TableChoices;
  /** What the user chose for the file that this one replaces. `choices` change them. */
  readonly kept?: TableChoices;
  /** The coordinate system that the other layers are in. */
  readonly workingCrs?: string;
  /** For stations, which unlike terrain may lack elevations. */
  readonly heightsOptional?: boolean;
}

export type ParsedFile = Omit<InputData, 'fileName' | 'arrays'> & {
  readonly arrays: Readonly<Record<string, Float64Array | undefined>>;
};

/** A file read as far as its columns. `parse` does the rest, and may fail where other choices would not. */
export interface Interpreted {
  readonly kind: FileKind;
  readonly table?: Preview['table'];
  inspect(): Inspection;
  parse(): Promise<ParsedFile>;
}

/** One component of a survey, by default its first. */
export function surveyDataOf(
  file: Pick<ParsedFile, 'arrays' | 'labels'> & SurveyFacts,
  component = file.component,
): SurveyData {
  const { arrays, labels, placement, field, convergence, year, atPole } = file;
  const named = (indices?: Float64Array, names?: readonly string[]) => indices && names && { names, indices };
  const shared = Object.entries(arrays).filter(([key]) => !key.includes(':'));
  const suffix = component === file.component ? '' : `:${component}`;
  return {
    ...(Object.fromEntries(shared) as unknown as SurveyData),
    values: arrays[`values${suffix}`]!,
    deviations: arrays[`deviations${suffix}`],
    line: named(arrays.line, labels?.line),
    station: named(arrays.station, labels?.station),
    component,
    placement,
    ...(component === 'tmi' && { field, convergence, year, atPole }),
  };
}
