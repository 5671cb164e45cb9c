import type { Projection, SmallProblem } from '../linalg/spectrum';
import type { Subspace } from '../linalg/subspace';
import type { ParameterChoice } from '../parameter-choice/rule';
import type { Chosen, HybridOptions } from './hybrid';

export type RuleOptions = Pick<HybridOptions, 'rule' | 'goal' | 'floor'>;

/** The result of a hybrid method. A method returns undefined instead if Aᵀb = 0. */
export interface Regularized {
  readonly x: Float64Array;
  readonly steps: number;
  readonly projection: Projection;
  readonly choice: ParameterChoice;
}

export function regularizedIn(subspace: Subspace, chosen: Chosen<SmallProblem>): Regularized {
  const { alpha, kept } = chosen.choice;
  return { ...chosen, x: subspace.solution(chosen.projection.coordinates(alpha, kept)) };
}
