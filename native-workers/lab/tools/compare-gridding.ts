import { bicg, cgne, cgs, solve, tfqmr } from '#engine/numerics/iterative/index';
import { watched } from '#engine/numerics/linalg/operator-algebra';
import { dot } from '#engine/numerics/linalg/vectors';
import { GRID_SOLVERS } from './grid';
import { layerProblem, SOURCE_DEPTH } from './layer-problem';
import { levelAt, MISFIT_AXIS, type Tool } from './tool';

const STEPS = 30;

/** The last four often never reach the noise, so no grid is made with them. */
const METHODS = [
  ...Object.values(GRID_SOLVERS).flatMap(({ label, method }) => (method ? [{ label, method }] : [])),
  { label: 'CGNE', method: cgne },
  { label: 'BiCG', method: bicg },
  { label: 'CGS', method: cgs },
  { label: 'TFQMR', method: tfqmr },
];

export const compareGridding: Tool<{ sourceDepth: number }> = {
  label: 'Compare gridding solvers',
  help: `Runs each iterative solver on the sources of a grid, until it reaches the noise or has taken ${STEPS} steps.`,
  fields: [SOURCE_DEPTH],

  run(setup, { sourceDepth }) {
    const { operator, b, goal, warnings } = layerProblem(setup, sourceDepth);
    const runs = METHODS.map(({ label, method }) => {
      setup.stage(label);
      let products = 0;
      const points = [[0, dot(b, b)]];
      const { steps, residual, stop } = solve(
        method,
        watched(operator, (count) => (products += count)),
        b,
        {
          noise: Math.sqrt(goal),
          maxSteps: STEPS,
          onStep: (step) => void points.push([products, step.residual ** 2]),
        },
      );
      return {
        points,
        facts: { label, converged: stop === 'discrepancy', chiSquared: residual ** 2, steps, products },
      };
    });
    const solvers = runs.map(({ facts }) => facts);
    return {
      lines: [
        `${solvers.filter(({ converged }) => converged).length} of ${runs.length} reached the noise within ${STEPS} steps.`,
      ],
      warnings,
      table: {
        columns: ['Solver', 'Fitted', 'χ²', 'Steps', 'Products'],
        rows: solvers.map((run) => [run.label, run.converged ? 'Yes' : 'No', run.chiSquared, run.steps, run.products]),
      },
      charts: [
        {
          title: 'Misfit by products',
          x: { name: 'Products' },
          y: MISFIT_AXIS,
          curves: [
            ...runs.map(({ points, facts }) => ({ name: facts.label, as: 'line' as const, points })),
            levelAt('Target', goal, 0, Math.max(...solvers.map(({ products }) => products))),
          ],
        },
      ],
      figures: { target: goal, solvers },
    };
  },
};
