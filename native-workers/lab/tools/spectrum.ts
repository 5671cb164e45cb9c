import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { figure } from '#engine/base/wording';
import { describeBytes } from '#engine/forward/operators/choice';
import { forEachCell, type Domain } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { usualSubspace } from '#engine/lab/solvers/registry';
import { golubKahanSpace, hybrid } from '#engine/numerics/hybrid/hybrid';
import { Bidiagonalization } from '#engine/numerics/linalg/bidiagonalization';
import { golubKahanDavidson, type Triplets } from '#engine/numerics/linalg/golub-kahan-davidson';
import { linearProblem, narrowed } from './tool-setup';
import { byStep, levelAt, type Tool } from './tool';

const DEFAULT_COUNT = 50;
const DEFAULT_SPARE = 20;
const MIN_SPARE = 5;
const TOLERANCE = 1e-4;
const STEPS_PER_TRIPLET = 40;
const CORE_STEPS = 100;

/** The mean over each layer of Σ fᵢvᵢ², the diagonal of the resolution matrix. Missing triplets can only add to it. */
export function layerResolution(domain: Domain, { sigma, right }: Pick<Triplets, 'sigma' | 'right'>, alpha: number) {
  const layers = Array.from(centresOf(domain.mesh).elevation, (elevation) => ({ elevation, sum: 0, cells: 0 }));
  const filters = sigma.map((value) => value ** 2 / (value ** 2 + alpha ** 2));
  forEachCell(domain, (cell, _, __, k) => {
    layers[k].cells++;
    for (let i = 0; i < filters.length; i++) layers[k].sum += filters[i] * right[i][cell] ** 2;
  });
  return layers.flatMap(({ elevation, sum, cells }) => (cells > 0 ? [{ elevation, resolution: sum / cells }] : []));
}

export const spectrum: Tool<{ count: number; vectors: number }> = {
  label: 'Spectrum and resolution',
  help: 'Finds the leading singular values in capped memory, and from them how well each layer is resolved.',
  fields: [
    {
      key: 'count',
      label: 'Singular values',
      help: 'How many to find.',
      automatic: String(DEFAULT_COUNT),
      type: 'integer',
      min: 1,
      max: 300,
    },
    {
      key: 'vectors',
      label: 'Vectors to hold',
      help: 'Each takes 8 bytes a cell. Fewer take longer.',
      automatic: `${DEFAULT_SPARE} more than the values`,
      type: 'integer',
      min: 1 + MIN_SPARE,
      max: 600,
    },
  ],

  run(whole, { count: asked, vectors }) {
    const wanted = asked ?? Math.min(DEFAULT_COUNT, vectors ? Math.ceil(0.7 * (vectors - MIN_SPARE)) : Infinity);
    const stored = vectors ?? wanted + DEFAULT_SPARE;
    if (stored < wanted + MIN_SPARE)
      throw new InputError(
        `${wanted} singular values need at least ${wanted + MIN_SPARE} vectors, and ${stored} were allowed.`,
      );
    const setup = narrowed(whole, 'property');
    const { operator, b, stations, problem, settings, plan } = linearProblem(setup);
    const bytes = 8 * stored * (operator.rows + operator.columns);
    if (bytes + plan.estimate.bytes > setup.machine.memoryBytes)
      throw new InputError(
        `${stored} vectors would need ${describeBytes(bytes)}, which this machine cannot spare. Hold fewer.`,
      );

    setup.stage('Choosing α');
    const process = new Bidiagonalization(operator, b);
    const rule = typeof whole.settings.method.rule === 'number' ? whole.settings.method.rule : 'discrepancy';
    const maxSteps = Math.min(b.length, usualSubspace(b.length));
    const chosen = hybrid(golubKahanSpace(process), { rule, goal: stations, maxSteps, stop: 'alpha' });
    if (!chosen) throw new InputError('The data have no part that a model could fit.');
    while (process.steps < Math.min(b.length, CORE_STEPS) && process.grow());
    const { alpha, isFound } = chosen.choice;

    setup.stage('Finding singular values');
    const count = Math.min(wanted, operator.rows, operator.columns);
    const random = seededRandom(settings.seed!);
    const triplets = golubKahanDavidson(operator, {
      count,
      stored,
      tolerance: TOLERANCE,
      maxSteps: STEPS_PER_TRIPLET * (count + 5),
      random,
    });
    const { sigma, products, converged } = triplets;
    const layers = layerResolution(problem.domain, triplets, alpha);
    const above = sigma.filter((value) => value > alpha).length;
    const core = process.breakdown ? process.steps : null;
    return {
      lines: [
        `Found ${sigma.length} singular values with ${products.search + products.probe} products, in ${describeBytes(bytes)}.`,
        above < sigma.length
          ? `${above} lie above α = ${figure(alpha)}, so the data resolve about that many independent model parameters.`
          : `All lie above α = ${figure(alpha)}, so the data resolve more independent model parameters than these.`,
        'The resolution is a lower bound. It is close at depth, and far too low in the top layers.',
        core === null
          ? `The bidiagonalization did not break down in ${process.steps} steps: the data have no smaller core problem.`
          : `The bidiagonalization broke down after ${core} steps: no larger subspace can fit the data better.`,
      ],
      warnings: [
        ...setup.warnings,
        ...problem.warnings,
        ...(converged ? [] : ['The singular values did not converge. Hold more vectors.']),
        ...(isFound ? [] : ['No α fits the data to their standard deviations, so the resolution is overstated.']),
      ],
      charts: [
        {
          title: 'Spectrum',
          x: { name: 'Index' },
          y: { name: 'Singular value', isLog: true },
          curves: [byStep('Singular values', sigma), levelAt('α', alpha, 1, sigma.length)],
        },
        {
          title: 'Resolution by layer',
          x: { name: 'Mean resolution, at least', isLog: true },
          y: { name: 'Elevation, m' },
          curves: [
            {
              name: 'Resolution',
              as: 'line',
              points: layers.map(({ resolution, elevation }) => [resolution, elevation]),
            },
          ],
        },
      ],
      figures: { alpha, singularValues: Array.from(sigma), layers, converged, core },
    };
  },
};
