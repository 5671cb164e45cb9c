// A study is a run that is made of many inversions. Its tasks are independent, so they can run on a cluster.
import type { Memo } from '#engine/base/memo';
import type { Inputs } from '#engine/problem/inputs';
import type { Observer } from '#engine/run/invert';
import type { Plan } from '#engine/run/plan';
import type { RunSettings } from '#engine/run/settings';
import type { Settings, Summary } from '#main/contract/records';
import type { EngineCache } from '#main/runtime/engine-cache';
import type { RunProduct } from '../run-product';

export interface StudyContext {
  readonly inputs: Inputs;
  /** As the user gave them. */
  readonly settings: Settings;
  readonly plan: Plan;
  readonly engineCache: EngineCache;
  /** Reports to the user. */
  readonly observer: Observer;
  /** Reports how far along the whole study is, from 0 to 1. */
  advance(stage: string, fraction: number): void;
}

export interface Finished {
  readonly product: RunProduct;
  readonly summary: Summary;
}

/** `Shared` and `Result` pass between processes, so they hold only plain data and typed arrays. */
export interface Study<Shared = unknown, Result = unknown> {
  /** Whether the settings ask for it. */
  isAsked(settings: Settings): boolean;
  /** Where the whole problem is not to be planned as one inversion, or costs more than one. */
  plan?(inputs: Inputs, settings: RunSettings, memo?: Memo): Plan;
  /** What every task needs. `seconds` and `bytes` are rough figures for the largest task. */
  begin(context: StudyContext): { shared: Shared; tasks: number; seconds: number; bytes: number };
  task(context: StudyContext, shared: Shared, index: number): Result;
  /** The results come in order, one at a time, so that they need not all be held. */
  combine(context: StudyContext, shared: Shared, results: Iterable<Result>): Finished;
}
