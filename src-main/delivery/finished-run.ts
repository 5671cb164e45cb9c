import type { CellModel } from '../../native-workers/geometry/cell-model';
import type { BodyNote } from '../api/delivery';
import type { RunInput, RunResult, Summary, SurveyResult } from '../api/records';

export type Readings = Readonly<Record<keyof SurveyResult['arrays'], Float64Array>>;

/** A finished run as its project records it. */
export interface RunRecord {
  readonly project: string;
  readonly id: number;
  readonly name: string;
  readonly note: string;
  readonly createdAt: string;
  readonly result: RunResult;
  readonly summary: Summary;
  readonly inputs: readonly RunInput[];
  readonly changedInputs: readonly string[];
  readonly bodyNotes: readonly BodyNote[];
}

/** With its numbers at hand. */
export interface FinishedRun extends RunRecord {
  /** Density contrast in g/cm³. */
  readonly model: CellModel;
  readonly susceptibility?: Float32Array;
  /** In g/cm³. */
  readonly background: number;
  /** Of all the surveys, one after another, in mGal. */
  readonly readings: Readings;
  readonly surveys: readonly { readonly name: string; readonly readings: Readings }[];
  /** The label of the system that its positions are in. */
  readonly crs?: string;
}

export const residualsOf = ({ observed, predicted }: Readings) => observed.map((value, i) => value - predicted[i]);

/** What whoever is handed a run must be told. */
export function cautionsAbout({ name, summary, changedInputs }: RunRecord): string[] {
  return [
    ...(summary.converged ? [] : [`${name} did not converge: its model does not fit the data.`]),
    ...(changedInputs.length > 0
      ? [`${name} is out of date: ${changedInputs.join(' and ')} changed after it ran.`]
      : []),
  ];
}
