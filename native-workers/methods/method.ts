import type { Memo } from '#engine/base/memo';
import type { Workload } from '#engine/forward/operators/choice';
import type { CellVector, Operator } from '#engine/numerics/linalg/operator';
import type { WarmStart } from '#engine/numerics/linalg/bounded-least-norm';
import type { Pool } from '#engine/numerics/simd/pool';
import type { GroundEstimate } from '#engine/priors/histories/history-network';
import type { PriorSettings } from '#engine/priors/settings';
import type { GuidedModel } from '#engine/priors/unit-mixture';
import type { Problem } from '#engine/problem/problem';
import {
  integerSetting,
  numberSetting,
  componentsSensitiveTo,
  type SettingGroup,
  type ValuesOf,
} from '#engine/problem/setting';
import type { ComputeSettings, DataSettings, PropertySettings } from '#engine/problem/settings';

export const METHOD_SETTINGS = {
  coupling: numberSetting({
    label: 'Coupling',
    help: 'The weight of the cross-gradient, which gives density and susceptibility the same shapes. 1 is the automatic weight, and 0 inverts them separately.',
    automatic: 'From the models',
    group: 'Model',
    min: 0,
    max: 1e15,
    needs: [componentsSensitiveTo('density'), componentsSensitiveTo('susceptibility')],
  }),
  maxIterations: integerSetting({
    label: 'Iteration limit',
    help: 'The most iterations of reweighting that a run may take.',
    automatic: "The method's",
    min: 1,
    max: 1000,
  }),
};

/** What every method is given for one property, with its bounds and rock types in that property's unit. */
export interface CommonSettings
  extends
    PropertySettings,
    PriorSettings,
    ValuesOf<typeof METHOD_SETTINGS>,
    Pick<DataSettings, 'misfit'>,
    Pick<ComputeSettings, 'tiles'> {
  readonly method: string;
  readonly seed: number;
}

/** All that a method needs to go on from the end of an iteration, exactly as if it had not stopped. */
export interface MethodState {
  readonly numbers: Readonly<Record<string, number>>;
  /** Among them `model`. */
  readonly arrays: Readonly<Record<string, CellVector>>;
}

export interface MethodContext<Own = unknown> {
  readonly pool: Pool;
  readonly problem: Problem;
  /** After `resolve`. */
  readonly settings: CommonSettings & Own;
  /** Sensitivity and data, each row divided by its standard deviation. */
  readonly operator: Operator;
  readonly data: Float64Array;
  /** How many of the rows count. The others are rejected outliers, whose weights are almost zero. */
  readonly stations: number;
  /** The greatest χ² that counts as a fit. */
  readonly target: number;
  /** For each of the problem's groups, how many of its rows count. */
  readonly counts: readonly number[];
  /** Whether every group of a weighted residual is within its own target. */
  isFitted(residual: Float64Array): boolean;
  /** From the method's `estimateGround`, if that has been called already. */
  readonly ground?: GroundEstimate;
  /** Any model that fits will do, so the last solve need be no nearer its minimum than the others. */
  readonly isRough?: boolean;
  /** From a solve of much the same problem. It only saves steps. */
  readonly warmStart?: WarmStart;
  /** In the coupled stage of a joint run with rock units: the other property. */
  readonly companion?: GuidedModel;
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

/** `Own` is the values of its own settings, and of any that it shares with another method. */
export interface Method<Own = unknown, Group extends SettingGroup = SettingGroup> {
  readonly label: string;
  readonly help: string;
  /** The settings that it declares. They are refused for any method that neither declares nor takes them. */
  readonly settings: Group;
  /** By name, the settings declared elsewhere that only some methods have. */
  readonly takes: readonly string[];
  /** The defaults of what was left automatic. It refuses what it cannot do. */
  resolve(settings: CommonSettings & Own, problem: Problem): Partial<CommonSettings & Own>;
  workload(settings: CommonSettings & Own, problem: Problem): Workload;
  /** A first estimate of the model, by which the run revises its regional field before the method starts. */
  estimateGround?(context: MethodContext<Own>, memo?: Memo): GroundEstimate | undefined;
  /** The last iterate is the result. It is asked to run only if the starting model does not fit. */
  iterate(context: MethodContext<Own>): Iterates;
  /** For a method that couples two properties in its own way. It keeps `models` at the latest iterate. */
  iterateJointly?(
    contexts: readonly MethodContext<Own>[],
    models: readonly Float32Array[],
    from?: MethodState,
  ): Iterates;
}

/** A method whose settings are all its own. */
export type MethodWith<Group extends SettingGroup> = Method<ValuesOf<Group>, Group>;
