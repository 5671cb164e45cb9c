// Equivalent-source gridding and upward continuation: fits source strengths x to the readings b by minimizing ‖A·x −
// b‖² + α²‖L·x‖², or by stopping an iterative solver early, and evaluates their field on a level grid.
import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { choicesOf } from '#engine/base/typed-values';
import { figure } from '#engine/base/wording';
import { Neighbours } from '#engine/geometry/neighbours';
import { rangeOf, spanOf } from '#engine/geometry/points';
import { krylovTikhonov, restartedTotalVariation, type KrylovProcess } from '#engine/lab/solvers/krylov-tikhonov';
import { targetFor } from '#engine/methods/target-misfit';
import { STOP_FOR_RULE, type HybridStop } from '#engine/numerics/hybrid/hybrid';
import {
  bicgstab,
  cgnr,
  gmres,
  qmr,
  rangeRestrictedGmres,
  solve,
  solveByGcv,
  type IterativeMethod,
} from '#engine/numerics/iterative/index';
import { residualOf } from '#engine/numerics/linalg/operator-algebra';
import { dot } from '#engine/numerics/linalg/vectors';
import { RULES, type RuleName } from '#engine/numerics/parameter-choice/rules';
import { estimatesErrors } from '#engine/problem/problem';
import { extentOf, typicalGap } from '#engine/survey/field/coverage';
import { layerProblem, SOURCE_DEPTH, type LayerProblem } from './layer-problem';
import { unitOf } from './tool-setup';
import type { Tool } from './tool';

interface GridSolver {
  readonly label: string;
  readonly rules: readonly RuleName[];
  /** Without it, the solver is Krylov–Tikhonov with the process of its name. With it, the solver stops early. */
  readonly method?: IterativeMethod;
}

const DAMPED: readonly RuleName[] = ['discrepancy', 'secant', 'embedded', 'gcv', 'wgcv', 'l-curve', 'reginska'];

export const GRID_SOLVERS: Readonly<Record<string, GridSolver>> = {
  gkb: { label: 'Golub–Kahan', rules: DAMPED },
  arnoldi: { label: 'Arnoldi', rules: DAMPED },
  'rr-arnoldi': { label: 'Range-restricted Arnoldi', rules: DAMPED },
  lanczos: { label: 'Nonsymmetric Lanczos', rules: DAMPED },
  'rr-lanczos': { label: 'Range-restricted Lanczos', rules: DAMPED },
  cgnr: { label: 'CGNR', rules: ['discrepancy', 'gcv'], method: cgnr },
  gmres: { label: 'GMRES', rules: ['discrepancy'], method: gmres },
  'rr-gmres': { label: 'Range-restricted GMRES', rules: ['discrepancy'], method: rangeRestrictedGmres },
  qmr: { label: 'QMR', rules: ['discrepancy'], method: qmr },
  bicgstab: { label: 'Bi-CGSTAB', rules: ['discrepancy'], method: bicgstab },
};

const PENALTIES = {
  size: { label: 'Their size' },
  gradient: { label: 'Their gradient' },
  'total-variation': { label: 'Their total variation' },
};

interface Options {
  solver: string;
  rule: RuleName;
  penalty: keyof typeof PENALTIES;
  height: number;
  spacing: number;
  sourceDepth: number;
}

const MAX_DAMPED_STEPS = 100;
const MAX_STEPS = 300;
/** In a small subspace, a rule that knows no noise level damps almost everything, and seems to have settled. */
const MIN_STEPS: Partial<Record<HybridStop, number>> = { gcv: 40, residual: 10 };
/** A penalty on differences needs room to choose in, beyond what fits the data. */
const PENALIZED_STEPS = 30;
const MAX_NODES_ACROSS = 300;
const MAX_DEPTH_HALVINGS = 2;
const OVERSHOOT = 1.5;

const solversThat = (test: (solver: GridSolver) => boolean) =>
  Object.keys(GRID_SOLVERS).filter((name) => test(GRID_SOLVERS[name]));

function fitLayer(
  { operator, b, goal, layer }: LayerProblem,
  { solver, rule, penalty }: Pick<Options, 'solver' | 'rule' | 'penalty'>,
  seed: number,
) {
  const { method } = GRID_SOLVERS[solver];
  if (method && rule === 'gcv')
    return solveByGcv(method, operator, b, { maxSteps: MAX_STEPS, random: seededRandom(seed) });
  if (method) return solve(method, operator, b, { noise: Math.sqrt(goal), maxSteps: MAX_STEPS });
  const stop = STOP_FOR_RULE[rule] ?? (rule === 'gcv' || rule === 'wgcv' ? 'gcv' : 'residual');
  const options = { process: solver as KrylovProcess, rule, goal, maxSteps: MAX_DAMPED_STEPS };
  const standard = krylovTikhonov(operator, b, { ...options, stop, minSteps: MIN_STEPS[stop] });
  if (!standard || penalty === 'size') return standard ?? { x: b.map(() => 0), steps: 0 };
  const general = { ...options, maxSteps: Math.max(standard.steps, PENALIZED_STEPS), penalty: layer.differences() };
  return (penalty === 'gradient' ? krylovTikhonov : restartedTotalVariation)(operator, b, general) ?? standard;
}

/** Nodes far from any station are blank. */
function gridOf(
  { problem, readings, layer, plane, spacing }: LayerProblem,
  strengths: Float64Array,
  cell: number,
  elevation: number,
) {
  const [east, north] = [problem.mapStations.x, problem.mapStations.y].map((coordinates) => {
    const [first, last] = rangeOf(coordinates).map((end) => Math.round(end / cell));
    return { start: first * cell, count: last - first + 1 };
  });
  const tree = new Neighbours(readings.x, readings.y);
  const reach = Math.max(1.5 * typicalGap(readings), 1.5 * spacing, cell);
  const nodes = new Float64Array(east.count * north.count);
  const x = nodes.map((_, node) => east.start + cell * (node % east.count));
  const y = nodes.map((_, node) => north.start + cell * Math.floor(node / east.count));
  const values = nodes.map((_, node) => {
    const [nearest] = tree.nearest(x[node], y[node], 1);
    if (Math.hypot(readings.x[nearest] - x[node], readings.y[nearest] - y[node]) > reach) return NaN;
    return layer.fieldAt(strengths, x[node], y[node], elevation) + plane.at(x[node], y[node]);
  });
  const filled = (column: Float64Array) => column.filter((_, node) => !Number.isNaN(values[node]));
  const grid = {
    columns: east.count,
    rows: north.count,
    origin: [east.start, north.start],
    spacing: [cell, cell],
    rotation: 0,
    values,
  } as const;
  return { grid, x: filled(x), y: filled(y), z: filled(nodes).fill(elevation), values: filled(values) };
}

export const grid: Tool<Options> = {
  label: 'Grid and continue',
  help: 'Fits one source beneath each station, and gives their field on a level grid at or above the highest station.',
  fields: [
    {
      key: 'solver',
      label: 'Solver',
      help: 'The first five damp the sources, and the others stop early. Automatic is Golub–Kahan, or CGNR for a survey with no errors.',
      automatic: 'By the survey',
      type: 'choice',
      choices: choicesOf(GRID_SOLVERS),
    },
    {
      key: 'rule',
      label: 'Rule',
      help: 'Automatic is the discrepancy, or GCV for a survey with no errors.',
      automatic: 'By the survey',
      type: 'choice',
      choices: DAMPED.map((value) => ({
        value,
        label: RULES[value].label,
        solvers: solversThat(({ rules }) => rules.includes(value)),
      })),
    },
    {
      key: 'penalty',
      label: 'Damp the sources by',
      help: 'Total variation keeps their edges.',
      automatic: 'Their size',
      type: 'choice',
      choices: choicesOf(PENALTIES),
      solvers: solversThat(({ method }) => !method),
    },
    {
      key: 'height',
      label: 'Continue upward by',
      help: 'Above the highest station.',
      automatic: '0',
      type: 'number',
      unit: 'm',
      min: 0,
      max: 1e6,
    },
    {
      key: 'spacing',
      label: 'Node spacing',
      help: `At most about ${MAX_NODES_ACROSS} nodes a side.`,
      automatic: 'Half the station spacing',
      type: 'number',
      unit: 'm',
      min: 0.01,
      max: 1e6,
    },
    SOURCE_DEPTH,
  ],

  run(setup, { penalty = 'size', height = 0, ...options }) {
    let layer = layerProblem(setup, options.sourceDepth);
    const { problem, b, warnings } = layer;
    const solver = options.solver ?? (estimatesErrors(problem) && !options.rule && penalty === 'size' ? 'cgnr' : 'gkb');
    const { label, rules, method } = GRID_SOLVERS[solver];
    const rule = options.rule ?? (estimatesErrors(problem) && rules.includes('gcv') ? 'gcv' : 'discrepancy');
    if (!rules.includes(rule))
      throw new InputError(`${label} cannot use the rule ${rule}. Choose ${rules.join(' or ')}.`);
    if (method && penalty !== 'size')
      throw new InputError(`${label} stops early and damps nothing. Leave the penalty automatic.`);
    const target = Math.max(1.001 * layer.goal, targetFor(b.length));
    const fit = () => {
      setup.stage(label);
      const { x, steps } = fitLayer(layer, { solver, rule, penalty }, setup.settings.compute.seed ?? 1);
      const residual = residualOf(layer.operator, b, x);
      return { strengths: x, steps, chiSquared: dot(residual, residual) };
    };
    let found = fit();
    // Where stations cluster, sources at the usual depth cannot follow them.
    const halvings = options.sourceDepth === undefined && RULES[rule].needsErrors ? MAX_DEPTH_HALVINGS : 0;
    for (let halving = 0; halving < halvings && found.chiSquared > target; halving++) {
      layer = layerProblem(setup, layer.depth / 2);
      found = fit();
    }
    const { strengths, steps, chiSquared } = found;

    setup.stage('Gridding');
    const finest = Number((extentOf(problem.mapStations) / MAX_NODES_ACROSS).toPrecision(2));
    const cell = Math.max(finest, options.spacing ?? Number((layer.spacing / 2).toPrecision(1)));
    const elevation = rangeOf(problem.mapStations.z)[1] + height;
    const nodes = gridOf(layer, strengths, cell, elevation);
    if (cell > (options.spacing ?? Infinity)) warnings.push(`The spacing was widened to ${figure(cell)} m.`);
    if (chiSquared > target) {
      warnings.push(
        `The sources do not fit the readings to their standard deviations. If those are right, try ${rule === 'discrepancy' ? 'shallower sources or another solver' : 'the discrepancy rule'}.`,
      );
    }
    if (chiSquared < b.length / 2 && !estimatesErrors(problem))
      warnings.push('The sources fit some of the noise. Try the discrepancy rule.');
    if (spanOf(nodes.values) > OVERSHOOT * spanOf(problem.observed))
      warnings.push('The grid spans far more than the readings, so it oscillates between stations. Do not use it.');
    return {
      lines: [
        `${label} with ${RULES[rule].label} took ${steps} steps to χ² ${figure(chiSquared, 4)}, against a target of ${figure(target, 4)}.`,
        `The sources are ${figure(layer.depth)} m down. The nodes are ${figure(cell)} m apart, at an elevation of ${figure(elevation, 5)} m.`,
      ],
      warnings,
      charts: [],
      map: {
        title: 'Gridded field',
        name: problem.channels[0].component,
        unit: unitOf(problem),
        ...nodes,
        stations: problem.mapStations,
      },
      figures: {
        solver,
        rule,
        steps,
        chiSquared,
        target,
        converged: chiSquared <= target,
        elevation,
        spacing: cell,
        sourceDepth: layer.depth,
      },
    };
  },
};
