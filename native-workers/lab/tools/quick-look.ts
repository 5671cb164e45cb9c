import { choicesOf } from '#engine/base/typed-values';
import { amplificationFactors } from '#engine/lab/solvers/noise-revealing';
import { craig, lsmr, lsqr, solve } from '#engine/numerics/iterative/index';
import { Bidiagonalization } from '#engine/numerics/linalg/bidiagonalization';
import { residualOf } from '#engine/numerics/linalg/operator-algebra';
import { linearProblem, mapOf, narrowed, unitOf } from './tool-setup';
import { byStep, levelAt, MISFIT_AXIS, type Tool } from './tool';

const METHODS = {
  lsqr: { label: 'LSQR', method: lsqr },
  lsmr: { label: 'LSMR', method: lsmr },
  craig: { label: 'CRAIG', method: craig },
};
type Name = keyof typeof METHODS;

const MAX_STEPS = 300;
/** The factors are followed a little past the stop, to show where they peak. */
const EXTRA_STEPS = 10;

export const quickLook: Tool<{ solver: Name }> = {
  label: 'Quick look',
  help: 'Fits a smooth model with no bounds by stopping early, and maps its residual.',
  fields: [
    {
      key: 'solver',
      label: 'Solver',
      help: 'Whose residual to map. That of CRAIG is the least like the true noise.',
      automatic: 'LSQR',
      type: 'choice',
      choices: choicesOf(METHODS),
    },
  ],

  run(whole, { solver = 'lsqr' }) {
    const setup = narrowed(whole, 'property');
    const { operator, b, target, problem } = linearProblem(setup);
    const runs = (Object.keys(METHODS) as Name[]).map((name) => {
      const { label, method } = METHODS[name];
      setup.stage(label);
      const misfits: number[] = [];
      const onStep = ({ residual }: { residual: number }) => void misfits.push(residual ** 2);
      const options = { noise: Math.sqrt(target), maxSteps: MAX_STEPS, window: MAX_STEPS, onStep };
      const { x, steps, residual, stop } = solve(method, operator, b, options);
      const left = residualOf(operator, b, x).map((value, i) => value * problem.deviations[i]);
      return {
        label,
        misfits,
        left,
        facts: { solver: name, steps, chiSquared: residual ** 2, converged: stop === 'discrepancy' },
      };
    });
    const { label, left, facts } = runs.find((run) => run.facts.solver === solver)!;
    const process = new Bidiagonalization(operator, b);
    while (process.steps < facts.steps + EXTRA_STEPS && process.grow());
    const factors = amplificationFactors(process)
      .phi.slice(1)
      .map((phi) => Math.abs(phi) * process.length);

    return {
      lines: [
        facts.converged
          ? `${label} fitted the data in ${facts.steps} steps.`
          : `${label} did NOT fit the data in ${facts.steps} steps.`,
        'Patterns in the map are geology that was left out, or errors that neighbours share. Do not subtract it from the data.',
      ],
      warnings: [...setup.warnings, ...problem.warnings],
      table: {
        columns: ['Solver', 'Steps', 'χ²', 'Fitted'],
        rows: runs.map((run) => [run.label, run.facts.steps, run.facts.chiSquared, run.facts.converged ? 'Yes' : 'No']),
      },
      charts: [
        {
          title: 'Misfit by step',
          x: { name: 'Steps' },
          y: MISFIT_AXIS,
          curves: [
            ...runs.map((run) => byStep(run.label, run.misfits)),
            levelAt('Target', target, 1, Math.max(...runs.map((run) => run.facts.steps))),
          ],
        },
        {
          title: 'Amplification of noise',
          x: { name: 'Steps' },
          y: { name: 'Factor', isLog: true },
          curves: [byStep('Factor', factors.filter(Number.isFinite))],
        },
      ],
      map: { title: `Residual of ${label}`, name: 'residual', unit: unitOf(problem), ...mapOf(problem, left) },
      offer: { label: 'Use early stopping', settings: { method: 'projected-l1', solver, rule: 'early-stop' } },
      figures: { target, solvers: runs.map((run) => run.facts) },
    };
  },
};
