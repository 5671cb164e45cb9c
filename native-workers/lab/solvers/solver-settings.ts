import { RULES, type RuleName } from '#engine/numerics/parameter-choice/rules';
import { STABILIZERS, type StabilizerName } from '#engine/priors/stabilizers';
import { sensing } from '#engine/problem/magnetic-settings';
import { choicesOf, type FieldsFor } from '#engine/problem/settings';
import { SOLVERS, solversThat, type SolverName } from './registry';
import { takesConstraints, takesRule } from './resolve';
import type { RuleSetting } from './step';

export type SolverMethodName = 'projected-l1';

export interface SolverSettings {
  readonly solver: SolverName | null;
  readonly rule: RuleSetting | null;
  readonly stabilizer: StabilizerName | null;
  readonly subspace: number | null;
  readonly stop: 'fit' | 'settled' | null;
  readonly boundsBy: 'clipping' | 'interior-point' | null;
  /** Metres along a hole. */
  readonly holeAverages: number | null;
  /** The sum of contrast times volume, in millions of tonnes. */
  readonly totalMass: number | null;
}

const RULE_CHOICES = [
  ...choicesOf(RULES).map(({ value, label }) => ({ value: value as RuleName, label })),
  { value: 'early-stop', label: 'Stop early, with no α' } as const,
].map((choice) => ({ ...choice, solvers: solversThat(takesRule(choice.value)) }));

const CONSTRAINING = { group: 'Advanced', solvers: solversThat(takesConstraints) } as const;

export const SOLVER_FIELDS: FieldsFor<SolverSettings> = {
  solver: {
    label: 'Solver',
    help: 'How each reweighted problem is solved.',
    automatic: 'Golub–Kahan',
    group: 'Advanced',
    type: 'choice',
    choices: solversThat(Boolean).map((value) => ({ value, label: SOLVERS[value].label, help: SOLVERS[value].help })),
  },
  rule: {
    label: 'Rule for α',
    help: 'How the regularization parameter is chosen. A number fixes it. GCV and the L-curve need no standard deviations.',
    automatic: "The solver's",
    group: 'Advanced',
    type: 'choice',
    choices: RULE_CHOICES.filter(({ solvers }) => solvers.length > 0),
    orNumber: true,
  },
  stabilizer: {
    label: 'Stabilizer',
    help: 'Minimum support focuses harder than L1, and may not converge. L2 does not focus.',
    automatic: 'L1, or L2 when stopping early',
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(STABILIZERS),
    solvers: solversThat(({ reweights }) => !reweights),
  },
  subspace: {
    label: 'Subspace size',
    help: "The steps in each iteration, a randomized SVD's rank, or the vectors that recycling may hold.",
    automatic: 'From the rule and the stations',
    group: 'Advanced',
    type: 'integer',
    min: 1,
    max: 5000,
    solvers: solversThat(({ subspace }) => subspace),
  },
  stop: {
    label: 'Stop',
    help: 'A survey with no standard deviations has no target to reach. With GCV or the L-curve, it stops once an iteration changes the model by under 2%.',
    automatic: 'From the rule and the survey',
    group: 'Advanced',
    type: 'choice',
    choices: [
      { value: 'fit', label: 'When the data are fitted' },
      { value: 'settled', label: 'When the model settles' },
    ],
  },
  boundsBy: {
    ...CONSTRAINING,
    label: 'Bounds kept by',
    help: 'Clipping overstates mass. The interior point method gets the tonnage right, but is slower and less sharp.',
    automatic: 'Clipping, unless values are exact',
    type: 'choice',
    choices: [
      { value: 'clipping', label: 'Clipping' },
      { value: 'interior-point', label: 'Interior point' },
    ],
  },
  holeAverages: {
    ...CONSTRAINING,
    label: 'Exact hole averages over',
    help: "Honours each drill hole's mean over stretches of this length exactly, and leaves its single cells free.",
    automatic: 'Holes hold their cells',
    type: 'number',
    unit: 'm',
    min: 0.01,
    max: 1e5,
  },
  totalMass: {
    ...CONSTRAINING,
    label: 'Exact total mass',
    help: 'The excess mass that the whole mesh must hold. A deficit is negative.',
    automatic: 'Free',
    type: 'number',
    unit: 'Mt',
    min: -1e12,
    max: 1e12,
    needs: [sensing('density')],
  },
};
