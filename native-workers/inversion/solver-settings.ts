import { RULES, type RuleName } from '../regularization/rules';
import { STABILIZERS, type StabilizerName } from '../regularization/stabilizers';
import { SOLVERS } from './projected-l1';
import { choicesOf, type FieldsFor } from './settings';

export type SolverMethodName = 'projected-l1';
export type SolverName = 'gkb' | 'svd';

export interface SolverSettings {
  readonly solver: SolverName | null;
  readonly rule: RuleName | number | null;
  readonly stabilizer: StabilizerName | null;
  readonly subspace: number | null;
}

export const SOLVER_FIELDS: FieldsFor<SolverSettings> = {
  solver: {
    label: 'Solver',
    help: 'How each reweighted problem is decomposed.',
    automatic: 'Golub–Kahan',
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(SOLVERS),
  },
  rule: {
    label: 'Rule for α',
    help: 'How the regularization parameter is chosen. A number fixes it.',
    automatic: "The solver's",
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(RULES),
    orNumber: true,
  },
  stabilizer: {
    label: 'Stabilizer',
    help: 'Minimum support focuses harder than L1, and may not converge.',
    automatic: 'L1',
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(STABILIZERS),
  },
  subspace: {
    label: 'Subspace size',
    help: 'Golub–Kahan steps in each iteration.',
    automatic: 'From the station count',
    group: 'Advanced',
    type: 'integer',
    min: 1,
    max: 5000,
  },
};
