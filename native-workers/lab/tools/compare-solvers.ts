import { InputError } from '#engine/base/input-error';
import { SOLVER_NAMES, SOLVERS, takesRule, type SolverName } from '#engine/lab/solvers/registry';
import type { MethodContext } from '#engine/methods/method';
import type { Operator } from '#engine/numerics/linalg/operator';
import { residualOf, watched } from '#engine/numerics/linalg/operator-algebra';
import { dot, norm } from '#engine/numerics/linalg/vectors';
import { startingModel } from '#engine/problem/problem';
import { METHODS } from '#engine/run/methods';
import type { Plan } from '#engine/run/plan';
import { contextOf, narrowed, planOf, sensitivityOf, type ToolSetup } from './tool-setup';
import { levelAt, MISFIT_AXIS, type Tool, type ToolChart } from './tool';

const DEFAULT_SOLVERS: readonly SolverName[] = ['gkb', 'lsmr', 'cg', 'flexible'];
/** Most solvers take it, so that they and not their rules are compared. */
const COMMON_RULE = 'chi2';

/** Each takes the run's rule if it can. A subspace size means something else to each, so only the run's own solver has it. */
function planWith(setup: ToolSetup, solver: SolverName): Plan {
  const { subspace, stabilizer } = setup.settings.method;
  const rule = setup.settings.method.rule ?? COMMON_RULE;
  return planOf(setup, {
    solver,
    rule: takesRule(rule)(SOLVERS[solver]) ? rule : null,
    subspace: solver === (setup.settings.method.solver ?? 'gkb') ? subspace : null,
    stabilizer: SOLVERS[solver].reweights ? null : stabilizer,
  });
}

function trialOf(context: MethodContext, onIteration: (count: number) => void) {
  let products = 0;
  const model = startingModel(context.problem);
  const first = residualOf(context.operator, context.data, model);
  const history = [{ products, seconds: 0, chiSquared: dot(first, first) }];
  const operator = watched(context.operator, (count) => (products += count));
  const started = performance.now();
  for (const iterate of METHODS['projected-l1'].iterate({ ...context, operator })) {
    history.push({ products, seconds: (performance.now() - started) / 1000, chiSquared: iterate.chiSquared });
    model.set(iterate.model);
    onIteration(history.length - 1);
  }
  const converged = context.isFitted(residualOf(context.operator, context.data, model));
  return { model, trial: { ...history.at(-1)!, iterations: history.length - 1, converged, history } };
}

export const compareSolvers: Tool<{ solvers: SolverName[] }> = {
  label: 'Compare solvers',
  help: 'Runs projected L1 with each solver, and charts the misfit against the products with the operator and against time.',
  fields: [
    {
      key: 'solvers',
      label: 'Solvers',
      help: "Each takes the run's rule, or the χ² principle if none is set. One that cannot takes its own.",
      automatic: DEFAULT_SOLVERS.map((name) => SOLVERS[name].label).join(', '),
      type: 'choices',
      preset: DEFAULT_SOLVERS,
      choices: SOLVER_NAMES.map((value) => ({ value, label: SOLVERS[value].label })),
    },
  ],

  run(whole, { solvers = DEFAULT_SOLVERS }) {
    const setup = narrowed(whole, 'property');
    const refusals: string[] = [];
    const trials = [];
    let shared: { sensitivity: Operator; model: Float64Array; target: number; warnings: readonly string[] } | undefined;
    for (const solver of solvers) {
      const { label } = SOLVERS[solver];
      try {
        const plan = planWith(setup, solver);
        const sensitivity = shared?.sensitivity ?? sensitivityOf(setup, plan);
        const context = contextOf(setup, sensitivity, plan.parts[0]);
        const { model, trial } = trialOf(context, (count) => setup.stage(`${label}, iteration ${count}`));
        const first = (shared ??= { sensitivity, model, target: context.target, warnings: context.problem.warnings })
          .model;
        const difference = norm(model.map((value, cell) => value - first[cell])) / norm(first) || 0;
        trials.push({ solver, label, rule: plan.settings.method.rule!, ...trial, difference });
      } catch (error) {
        if (!(error instanceof InputError) || (!shared && solver === solvers.at(-1))) throw error;
        refusals.push(`${label} was left out. ${error.message}`);
      }
    }

    const { target, warnings } = shared!;
    const completed = trials;
    const chartOf = (title: string, key: 'products' | 'seconds', name: string): ToolChart => ({
      title,
      x: { name },
      y: MISFIT_AXIS,
      curves: [
        ...completed.map(({ label, history }) => ({
          name: label,
          as: 'line' as const,
          points: history.map((entry) => [entry[key], entry.chiSquared]),
        })),
        levelAt('Target', target, 0, Math.max(...completed.map((trial) => trial[key]))),
      ],
    });
    const [best] = completed.filter(({ converged }) => converged).sort((a, b) => a.products - b.products);
    const isOffered = best && !SOLVERS[best.solver].isForComparison;
    return {
      lines: [
        best ? `${best.label} fitted the data with the fewest products.` : 'None of these solvers fitted the data.',
        'A quick fit is not a better model. Times leave out the building of the operator.',
      ],
      warnings: [...setup.warnings, ...warnings, ...refusals],
      table: {
        columns: ['Solver', 'Rule', 'Fitted', 'χ²', 'Iterations', 'Products', 'Seconds', 'From the first model, %'],
        rows: completed.map((trial) => [
          trial.label,
          trial.rule,
          trial.converged ? 'Yes' : 'No',
          trial.chiSquared,
          trial.iterations,
          trial.products,
          Number(trial.seconds.toPrecision(2)),
          Number((100 * trial.difference).toFixed(1)),
        ]),
      },
      charts: [chartOf('Misfit by products', 'products', 'Products'), chartOf('Misfit by time', 'seconds', 'Seconds')],
      ...(isOffered && {
        offer: {
          label: `Use ${best.label}`,
          settings: { method: 'projected-l1', solver: best.solver, rule: best.rule, subspace: null },
        },
      }),
      figures: { target, solvers: completed },
    };
  },
};
