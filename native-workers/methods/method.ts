import type { Workload } from '#engine/forward/operators/choice';
import type { CellVector, Operator } from '#engine/numerics/linalg/operator';
import type { Pool } from '#engine/numerics/simd/pool';
import type { Problem } from '#engine/problem/problem';
import type { SettingKey, Settings } from '#engine/problem/settings';

/** All that a method needs to go on from the end of an iteration, exactly as if it had not stopped. */
export interface MethodState {
  readonly numbers: Readonly<Record<string, number>>;
  /** Among them `model`. */
  readonly arrays: Readonly<Record<string, CellVector>>;
}

export interface MethodContext {
  readonly pool: Pool;
  readonly problem: Problem;
  /** After `resolve`. */
  readonly settings: Settings;
  /** Sensitivity and data, each row divided by its standard deviation. */
  readonly operator: Operator;
  readonly data: Float64Array;
  /** How many of the rows count. The others are stations that were set aside, and are all but zero. */
  readonly stations: number;
  /** The greatest χ² that counts as a fit. */
  readonly target: number;
  /** For each of the problem's groups, how many of its rows count. */
  readonly counts: readonly number[];
  /** Whether every group of a weighted residual is within its own target. */
  isFitted(residual: Float64Array): boolean;
  readonly resumeFrom?: MethodState;
}

/** What a method's choice of α rested on, for charts. */
export interface Curves {
  /** The leading singular values, largest first. */
  readonly spectrum?: number[];
  /** The function that the rule minimizes, against α. */
  readonly rule?: {
    readonly name: string;
    readonly alphas: number[];
    readonly values: number[];
    readonly chosen: number;
  };
}

/** Its arrays are the method's own, and hold only until the next iteration. */
export interface Iterate {
  readonly model: CellVector;
  /** Which of the run's parts it is of, if not the first. */
  readonly part?: number;
  readonly chiSquared: number;
  readonly alpha: number | null;
  readonly diagnostics: Readonly<Record<string, number>>;
  readonly curves?: Curves;
  /** Those of a run's last iterate go into its outcome. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
  /** From 0 to 1, as well as the method can tell. */
  readonly progress: number;
  readonly state: MethodState;
}

export type StopReason =
  'target-reached' | 'iteration-limit' | 'bounds-prevent-fit' | 'stalled' | 'settled' | 'no-signal';

export type Iterates = Generator<Iterate, StopReason>;

export interface Method {
  readonly label: string;
  readonly help: string;
  /** The settings that only some methods have. */
  readonly ownSettings: readonly SettingKey[];
  /** Fills in its own defaults, and refuses what it cannot do. */
  resolve(settings: Settings, problem: Problem): Settings;
  workload(settings: Settings, problem: Problem): Workload;
  /** The last iterate is the result. It is asked to run only if the starting model does not fit. */
  iterate(context: MethodContext): Iterates;
  /** For a method that couples two properties in its own way. It keeps `models` at the latest iterate. */
  iterateJointly?(contexts: readonly MethodContext[], models: readonly Float32Array[], from?: MethodState): Iterates;
}
