import { InputError } from '#engine/base/input-error';
import { figure } from '#engine/base/wording';
import { usualSubspace } from '#engine/lab/solvers/registry';
import { golubKahanSpace, hybrid, misfitBounds, STOP_FOR_RULE } from '#engine/numerics/hybrid/hybrid';
import { Bidiagonalization } from '#engine/numerics/linalg/bidiagonalization';
import { decompositionOf } from '#engine/numerics/linalg/golub-kahan';
import { alphasBetween, filterSums } from '#engine/numerics/parameter-choice/rule';
import { RULES, type RuleName } from '#engine/numerics/parameter-choice/rules';
import { linearProblem, narrowed } from './tool-setup';
import { byStep, MISFIT_AXIS, type Tool } from './tool';

const MAX_STEPS = 300;
const CHART_INTERVALS = 80;
const TIGHT = 0.01;

/** Step by step, until the bounds have met or the steps run out. */
function boundsByStep(process: Bidiagonalization, alpha: number) {
  const bounds: [number, number][] = [];
  const isWithin = (share: number, [least, most]: [number, number]) => most - least < share * most;
  while (bounds.length < process.steps && !(bounds.length > 0 && isWithin(TIGHT / 100, bounds.at(-1)!)))
    bounds.push(misfitBounds(process, bounds.length + 1)(alpha));
  return { bounds, enough: bounds.findIndex((pair) => isWithin(TIGHT, pair)) + 1 };
}

export const compareRules: Tool = {
  label: 'Compare rules',
  help: "Marks every rule's α on one chart, for the smooth model that a run starts from, and says how large a subspace it needs.",
  fields: [],

  run(whole) {
    const setup = narrowed(whole, 'property');
    const { operator, b, stations, target, problem } = linearProblem(setup);
    setup.stage('Projecting');
    const size = Math.min(b.length, setup.settings.method.subspace ?? Math.min(MAX_STEPS, usualSubspace(b.length)));
    const process = new Bidiagonalization(operator, b);
    while (process.steps < size && process.grow());
    if (process.steps === 0) throw new InputError('The data have no part that a model could fit.');
    const projection = decompositionOf(process);
    const choices = (Object.keys(RULES) as RuleName[]).map((rule) => {
      const options = { rule, goal: stations, maxSteps: process.steps, stop: STOP_FOR_RULE[rule] };
      const { choice, steps } = hybrid(golubKahanSpace(process), options)!;
      const { misfit, size: length } = filterSums(projection, choice.alpha);
      return { rule, alpha: choice.alpha, isFound: choice.isFound, steps, chiSquared: misfit, squaredLength: length };
    });

    const chosen = choices.map(({ alpha }) => alpha);
    const [high, low] = [Math.max(projection.sigma[0], ...chosen), Math.min(projection.sigma.at(-1)!, ...chosen) / 2];
    const sums = (alpha: number) => filterSums(projection, alpha);
    const onCurve = (alpha: number) => [sums(alpha).misfit, sums(alpha).size];
    const marks = (pointAt: (alpha: number, place: number) => number[]) =>
      choices.map(({ rule, alpha }, i) => ({
        name: RULES[rule].label,
        as: 'mark' as const,
        points: [pointAt(alpha, i)],
      }));
    const { alpha: fitting } = choices.find(({ rule }) => rule === 'discrepancy')!;
    const { bounds, enough } = boundsByStep(process, fitting);
    return {
      lines: [
        enough > 0
          ? `At the discrepancy's α of ${figure(fitting)}, ${enough} steps fix the misfit within 1%.`
          : `At the discrepancy's α of ${figure(fitting)}, ${process.steps} steps do not fix the misfit within 1%. Use a larger subspace.`,
        'A rule at an end of its search found no best α, as when a smooth model can fit the noise. It may still serve in a run that focuses.',
      ],
      warnings: [...setup.warnings, ...problem.warnings],
      table: {
        columns: ['Rule', 'α', 'χ²', 'Steps', 'Needs errors', 'Remark'],
        rows: choices.map(({ rule, alpha, chiSquared, steps, isFound }) => [
          RULES[rule].label,
          alpha,
          chiSquared,
          steps,
          RULES[rule].needsErrors ? 'Yes' : 'No',
          isFound ? '' : 'At an end of its search',
        ]),
      },
      charts: [
        {
          title: "Each rule's choice",
          x: { name: 'α', isLog: true },
          y: { name: 'Rule', isByCurve: true },
          curves: marks((alpha, place) => [alpha, place]),
        },
        {
          title: 'L-curve',
          x: MISFIT_AXIS,
          y: { name: 'Squared model size', isLog: true },
          curves: [
            ...marks(onCurve),
            { name: 'Every α', as: 'line', points: alphasBetween(high, low, CHART_INTERVALS).map(onCurve) },
          ],
        },
        {
          title: 'Bounds on the misfit',
          x: { name: 'Steps' },
          y: MISFIT_AXIS,
          curves: ['At least', 'At most'].map((name, side) =>
            byStep(
              name,
              bounds.map((pair) => pair[side]),
            ),
          ),
        },
      ],
      figures: { target, rules: choices, stepsNeeded: enough || null },
    };
  },
};
