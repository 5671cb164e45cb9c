// The settings of `projected-l1`.
import * as z from 'zod/mini';
import { choiceSchema, choicesOf, numberSchema } from '#engine/base/typed-values';
import { RULES } from '#engine/numerics/parameter-choice/rules';
import {
  choiceSetting,
  integerSetting,
  numberSetting,
  componentsSensitiveTo,
  setting,
  type ValuesOf,
} from '#engine/problem/setting';
import { SOLVERS, solversThat, takesConstraints, takesRule } from './registry';

/** Each reweights a cell by (step² + ε²)^−power (Vatankhah, Renaut and Ardestani 2017). */
export const STABILIZERS = {
  l1: { label: 'L1', power: 1 / 4, epsilonSquared: 1e-9 },
  'minimum-support': { label: 'Minimum support', power: 1 / 2, epsilonSquared: 1e-5 },
  l2: { label: 'L2', power: 0, epsilonSquared: 0 },
};

const RULE_CHOICES = [...choicesOf(RULES), { value: 'early-stop', label: 'Stop early, with no α' } as const]
  .map((choice) => ({ ...choice, solvers: solversThat(takesRule(choice.value)) }))
  .filter(({ solvers }) => solvers.length > 0);

const RULE = z.union([choiceSchema(RULE_CHOICES), numberSchema({ min: Number.MIN_VALUE })], {
  error: ({ input }) =>
    `${JSON.stringify(input)} is not one of ${RULE_CHOICES.map(({ value }) => value).join(', ')}, or a positive number.`,
});

export const SOLVER_SETTINGS = {
  solver: choiceSetting({
    label: 'Solver',
    help: 'How each reweighted problem is solved.',
    automatic: 'Golub–Kahan',
    choices: solversThat(Boolean).map((value) => ({ value, label: SOLVERS[value].label, help: SOLVERS[value].help })),
  }),
  rule: setting(
    {
      label: 'Rule for α',
      help: 'How the regularization parameter is chosen. A number fixes it. GCV and the L-curve need no standard deviations.',
      automatic: "The solver's",
      type: 'choice',
      choices: RULE_CHOICES,
      orNumber: true,
    },
    RULE,
  ),
  stabilizer: choiceSetting({
    label: 'Stabilizer',
    help: 'Minimum support focuses harder than L1, and may not converge. L2 does not focus.',
    automatic: 'L1, or L2 when stopping early',
    choices: choicesOf(STABILIZERS),
    solvers: solversThat(({ reweights }) => !reweights),
  }),
  subspace: integerSetting({
    label: 'Subspace size',
    help: "The steps in each iteration, a randomized SVD's rank, or the vectors that recycling may hold.",
    automatic: 'From the rule and the stations',
    min: 1,
    max: 5000,
    solvers: solversThat(({ subspace }) => subspace),
  }),
  stop: choiceSetting({
    label: 'Stop',
    help: 'A survey with no standard deviations has no target to reach. With GCV or the L-curve, it stops once an iteration changes the model by under 2%.',
    automatic: 'From the rule and the survey',
    choices: [
      { value: 'fit', label: 'When the data are fitted' },
      { value: 'settled', label: 'When the model stops changing' },
    ],
  }),
  boundsBy: choiceSetting({
    solvers: solversThat(takesConstraints),
    label: 'Bounds enforced by',
    help: 'Clipping overstates mass. The interior point method gets the tonnage right, but is slower and less sharp.',
    automatic: 'Clipping, unless values are exact',
    choices: [
      { value: 'clipping', label: 'Clipping' },
      { value: 'interior-point', label: 'Interior point' },
    ],
  }),
  holeAverages: numberSetting({
    solvers: solversThat(takesConstraints),
    label: 'Exact hole averages over',
    help: "Honours each drill hole's mean over intervals of this length exactly, and leaves its single cells free.",
    automatic: 'Holes hold their cells',
    unit: 'm',
    min: 0.01,
    max: 1e5,
  }),
  totalMass: numberSetting({
    solvers: solversThat(takesConstraints),
    label: 'Exact total mass',
    help: 'The excess mass that the whole mesh must hold. A deficit is negative.',
    automatic: 'Free',
    unit: 'Mt',
    min: -1e12,
    max: 1e12,
    needs: [componentsSensitiveTo('density')],
  }),
};

export type SolverSettings = ValuesOf<typeof SOLVER_SETTINGS>;
