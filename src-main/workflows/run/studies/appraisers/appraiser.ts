import type { Levelled } from '#engine/appraisal/kept-model';
import type { RankedBody } from '#engine/appraisal/ranking';
import type { Advance, Subject } from '#engine/appraisal/rerun';
import { InputError } from '#engine/base/input-error';
import type { AppraisalSettings } from '#engine/run/appraisal-settings';
import type { Part } from '#engine/run/plan';
import type { Finding, KeptModel } from '#main/contract/trust';

/** A subject without its operator, which the process that gathers the results may not have. */
export type Appraised = Pick<Subject, 'part' | 'appraisals' | 'model' | 'cutOff'> & {
  /** The first in rank. */
  readonly bodies: readonly RankedBody[];
};

/** Where an appraisal puts what it adds to the run. */
export interface Shelf {
  /** Returns the name of the property. */
  addMap(name: string, map: { title: string; unit: string; values: Float32Array; fades?: boolean }): string;
  addModel(name: string, model: Levelled): Omit<KeptModel, 'scales'>;
  warn(text: string): void;
}

/** One kind of appraisal. A `Result` may pass between processes. */
export interface Appraiser<Result = unknown> {
  /** What it is doing, for a task long enough to report on. */
  readonly stage: string;
  tasks?(appraisals: AppraisalSettings): number;
  /** Refuses what it cannot do, and gives its time in all as a multiple of the plain run's. */
  cost(part: Part, appraisals: AppraisalSettings): number;
  task(subject: Subject, index: number, advance: Advance): Result;
  finding(appraised: Appraised, results: Iterable<Result>, shelf: Shelf): Finding;
}

/** For an appraisal that takes the size of the rock's variation from the readings. */
export function requireReadings({ problem }: Part, what: string): void {
  if (problem.observed.every((value) => value === 0))
    throw new InputError(`Every reading is zero, so ${what} has nothing to go on.`);
}
