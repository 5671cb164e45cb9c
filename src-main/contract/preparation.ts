import type { Grid } from '#engine/geometry/grid';
import type { Segment } from '#engine/survey/field/radial-spectrum';
import type { Proposal } from '#engine/survey/proposals';
import type { BaseReadings, Step, StepType } from '#engine/survey/step';
import type { SurveyData } from '#engine/survey/survey-data';

export { READING_UNIT } from '#engine/survey/step';
export type { BaseReadings, SurveyData };

export type StepDescription = Omit<StepType, 'apply'> & { readonly type: string };

/** A survey's preparation, with the readings on either side of one step. A large survey is decimated. */
export interface Preparation {
  /** One for each step that could be applied. */
  readonly outcomes: readonly { readonly note: string; readonly warnings: readonly string[]; readonly count: number }[];
  /** The error of the first step that could not be applied. */
  readonly fault?: string;
  readonly before: SurveyData;
  readonly after: SurveyData;
  readonly counts: readonly [before: number, after: number];
  /** `list` is all the survey's steps, with the proposed ones in their places. */
  readonly proposal?: Proposal & { readonly list: readonly Step[] };
}

export type AnalysisRequest =
  | { readonly of: 'density' }
  | { readonly of: 'spectrum' }
  | { readonly of: 'filter'; readonly filter: string; readonly height?: number };

export interface Analysis {
  readonly density?: { readonly densities: number[]; readonly correlations: number[]; readonly best: number | null };
  readonly spectrum?: {
    /** Radians per km. */
    readonly wavenumbers: number[];
    readonly logPower: number[];
    readonly segments: Segment[];
    /** The fitted ln power, at the first wavenumbers. */
    readonly fitted: number[];
  };
  readonly grid?: Grid;
  /** The elevation, in metres, of the plane on which the readings were gridded. */
  readonly elevation?: number;
}
