// How often an ensemble's ranges hold the truth, and how often its suggested hole hits the true body.
import { counterpartsOf, EXTENT_KEYS, extentMeasurer, type Extent } from '#engine/appraisal/spread';
import { halfOf, peakContrast } from '#engine/appraisal/tonnage';
import { medianOf } from '#engine/base/statistics';
import { holeTracer, type StraightHole } from '#engine/geometry/desurvey';
import { readSettings } from '#engine/run/settings';
import { randomRecipe, type Scene } from '#test/scenes/random-recipe';
import { synthesize, trueModel, type Recipe } from '#engine/simulation/synthetic/recipe';
import { DEFAULT_RIG } from '#main/contract/appraisals';
import type { BodySpread } from '#main/contract/appraisal-results';
import { EngineCache } from '#main/runtime/engine-cache';
import { bodiesOf } from '#main/workflows/export/bodies';
import { openRun, type FinishedRun } from '#main/workflows/export/finished-run';
import { holeForBody } from '#main/workflows/export/planned-holes';
import { packProduct } from '#main/workflows/run/run-product';
import { perform, planFor } from '#main/workflows/run/studies/index';
import { printHeader, printRow } from '../measure';
import { BOUNDS, boundsFor, scenesFrom, SEED_SETS, type BoundsName } from './cases';

interface Trial {
  readonly scene: Scene;
  readonly bounds: BoundsName;
  /** Left out if no true body lies where the model's does, which counts as a miss of every range. */
  readonly truth?: Extent;
  readonly ranges: BodySpread['ranges'];
  /** Of the hole suggested from the ensemble, and of that from the run's model alone. */
  readonly hits: readonly boolean[];
}

const MEMBERS = 30;
/** A body is scored if it has this share of the mass of the largest of its sign. */
const LEAST_MASS = 0.1;
/** Metres of true rock that make a hit. */
const LEAST_INTERCEPT = 20;

function ensembleOf(engineCache: EngineCache, recipe: Recipe, seed: number, bounds: BoundsName): FinishedRun {
  const inputs = synthesize(engineCache.pool, recipe, seed);
  const settings = readSettings({ bounds: boundsFor(recipe, bounds), ensemble: MEMBERS, threads: 1 });
  const plan = planFor(inputs, settings);
  const { product, summary } = perform({ inputs, settings, plan, engineCache, observer: {}, advance() {} });
  const record = {
    project: '',
    id: 1,
    name: '',
    note: '',
    createdAt: '',
    inputs: [],
    changedInputs: [],
    interpretation: { cutOffs: {}, notes: [] },
  };
  return openRun({ ...record, ...packProduct(product), summary });
}

/** Against the geology's own voxels, which are finer than the mesh. */
function isHit({ bodies: [{ mesh, density }] }: Recipe, hole: StraightHole, sign: number): boolean {
  const inside = holeTracer(mesh)(hole).filter(({ cell }) => sign * density[cell] > 0);
  return inside.reduce((sum, { from, to }) => sum + to - from, 0) >= LEAST_INTERCEPT;
}

function trialsOf(engineCache: EngineCache, scene: Scene, bounds: BoundsName): Trial[] {
  const recipe = randomRecipe(scene);
  const run = ensembleOf(engineCache, recipe, scene.seed, bounds);
  const alone = { ...run, result: { ...run.result, trust: undefined } };
  const values = Float32Array.from(trueModel(recipe), (value, cell) => value + 0 * run.model.values[cell]);
  const ground = recipe.ground ?? (() => recipe.mesh.origin[2]);
  return [1, -1]
    .filter((sign) => peakContrast(values, sign) !== 0)
    .flatMap((sign) => {
      const cutOff = halfOf(peakContrast(run.model.values, sign));
      const { groups, largest } = bodiesOf(run, cutOff);
      const real = { mesh: recipe.mesh, values, cutOff: peakContrast(values, sign) / 2 };
      const [counterparts, measure, bodies] = [counterpartsOf(groups, real), extentMeasurer(real), largest(Infinity)];
      return bodies
        .filter(({ excessMass }) => excessMass / bodies[0].excessMass >= LEAST_MASS)
        .map(({ rank, spread }) => ({
          scene,
          bounds,
          truth: counterparts[rank - 1].cells.length > 0 ? measure(counterparts[rank - 1]) : undefined,
          ranges: spread?.ranges,
          hits: [run, alone].map((from) => isHit(recipe, holeForBody(from, ground, cutOff, rank, DEFAULT_RIG), sign)),
        }));
    });
}

function printCoverage(label: string, trials: readonly Trial[]): void {
  const shareOf = (test: (trial: Trial) => unknown) =>
    `${Math.round((100 * trials.filter(test).length) / trials.length)}%`;
  const cells = EXTENT_KEYS.map((key) => {
    const widths = trials.flatMap(({ ranges }) =>
      ranges ? (ranges[key][2] - ranges[key][0]) * (key === 'mass' ? 100 / Math.abs(ranges.mass[1]) : 1) : [],
    );
    const inside = shareOf(
      ({ truth, ranges }) => truth && ranges && truth[key] >= ranges[key][0] && truth[key] <= ranges[key][2],
    );
    return `${inside} (${Math.round(medianOf(widths))}${key === 'mass' ? '%' : ' m'})`;
  });
  printRow(label, trials.length, ...cells, ...[0, 1].map((source) => shareOf(({ hits }) => hits[source])));
}

/** In brackets is the median width of the range. */
export function benchCoverage(scenes: readonly Scene[] = scenesFrom(SEED_SETS.unseen, 1)): void {
  const engineCache = new EngineCache();
  engineCache.operators(1);
  const names = Object.keys(BOUNDS) as BoundsName[];
  const trials = scenes.flatMap((scene, done) => {
    console.error(`Scene ${done + 1} of ${scenes.length}: ${scene.geology}`);
    return names.flatMap((bounds) => trialsOf(engineCache, scene, bounds));
  });
  printHeader('Runs', 'Bodies', 'Top', 'Centre', 'Base', 'Mass', 'Holes that hit', 'From one model');
  printCoverage('All', trials);
  for (const name of names)
    printCoverage(
      `Bounds: ${name}`,
      trials.filter(({ bounds }) => bounds === name),
    );
  for (const name of new Set(scenes.map(({ geology }) => geology)))
    printCoverage(
      name,
      trials.filter(({ scene }) => scene.geology === name),
    );
}
