// One reweighted least-squares problem of `projected-l1`, and the interface of its solvers.
import type { Random } from '#engine/base/random';
import type { Workload } from '#engine/forward/operators/choice';
import type { Operator } from '#engine/numerics/linalg/operator';
import type { Projection } from '#engine/numerics/linalg/spectrum';
import type { ParameterChoice } from '#engine/numerics/parameter-choice/rule';
import type { RuleName } from '#engine/numerics/parameter-choice/rules';

/** Stopping early takes the place of α. */
export type RuleSetting = RuleName | 'early-stop' | number;

/** min ‖A·h − r‖² + α²‖h‖² */
export interface StepProblem {
  readonly operator: Operator;
  readonly residual: Float64Array;
  readonly rule: RuleSetting;
  /** The χ² to aim at. */
  readonly goal: number;
  /** The most steps, or the rank. Unless it `isFixed`, a rule may stop short of it. */
  readonly size: number;
  readonly isFixed: boolean;
  /** Whether later steps will be reweighted. */
  readonly isFocusing: boolean;
  readonly random: Random;
  /** Where it is given, it overrules the rule. */
  readonly alphaFor?: (projection: Projection) => number;
  /** For a solver that reweights as it goes: the weights of the model that this update would give. */
  weightsFor(update: Float64Array): Float64Array;
}

export interface StepResult {
  readonly update: Float64Array;
  readonly alpha: number | null;
  readonly steps: number;
  readonly projection?: Projection;
  readonly choice?: ParameterChoice;
}

export interface Solver {
  readonly label: string;
  readonly help: string;
  /** The first is its default. */
  readonly rules: readonly Exclude<RuleSetting, number>[];
  /** It takes no number for α. */
  readonly isUndamped?: boolean;
  /** It focuses within a step, so the steps are not reweighted. */
  readonly reweights?: boolean;
  /** It is offered only where solvers are compared. */
  readonly isForComparison?: boolean;
  /** The usual subspace, if it has one. Unless it is `capped`, it doubles on a stall. */
  readonly subspace?: (stations: number) => number;
  readonly isCapped?: boolean;
  /** Why it cannot take a problem of this size, if it cannot. */
  sizeRefusal?(stations: number, cells: number): string | undefined;
  /** Of one step. */
  workload(stations: number, cells: number, size: number): Workload;
  /** Undefined if the residual has no part that the operator can give. */
  step(problem: StepProblem): StepResult | undefined;
}
