// How often an ensemble's ranges hold the truth, and how often its suggested hole hits the true body.
import { counterpartsOf, EXTENT_KEYS, extentMeasurer, type Extent } from '#engine/appraisal/spread';
import { halfOf, peakContrast } from '#engine/appraisal/tonnage';
import { medianOf } from '#engine/base/statistics';
import { holeTracer, type StraightHole } from '#engine/geometry/desurvey';
import type { Body } from '#engine/geometry/solids';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import type { KnownScene } from '#test/scenes/known-geology';
import { readSettings } from '#engine/run/settings';
import { randomRecipe } from '#test/scenes/random-recipe';
import { synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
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
  readonly group: string;
  readonly bounds: BoundsName;
  /** Left out if no true body lies where the model's does. Such a body has no range to score. */
  readonly truth?: Extent;
  readonly ranges: BodySpread['ranges'];
  /** Of the hole suggested from the ensemble, and of that from the run's model alone. */
  readonly hits: readonly boolean[];
}

const MEMBERS = 30;
/** A body is scored if it has this share of the mass of the largest of its sign. */
const LEAST_MASS = 0.1;
/** A sign is scored if the truth and the model both have this share of their peak in it. */
const LEAST_PEAK = 0.25;
/** Metres of true rock that make a hit. */
const LEAST_INTERCEPT = 20;

function ensembleOf(engineCache: EngineCache, { inputs, range }: KnownScene, bounds: BoundsName): FinishedRun {
  const factor = BOUNDS[bounds];
  const settings = readSettings({ bounds: factor && range.map((end) => factor * end), ensemble: MEMBERS, threads: 1 });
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

function isHit({ mesh, density }: Body, hole: StraightHole, sign: number): boolean {
  const inside = holeTracer(mesh)(hole).filter(({ cell }) => sign * density[cell] > 0);
  return inside.reduce((sum, { from, to }) => sum + to - from, 0) >= LEAST_INTERCEPT;
}

function trialsOf(engineCache: EngineCache, scene: KnownScene, bounds: BoundsName): Trial[] {
  const { name: group, mesh, truth, rock = { mesh, density: truth } } = scene;
  const run = ensembleOf(engineCache, scene, bounds);
  const alone = { ...run, result: { ...run.result, trust: undefined } };
  const values = Float32Array.from(truth, (value, cell) => value + 0 * run.model.values[cell]);
  const ground = scene.ground ?? (() => mesh.origin[2]);
  return [1, -1]
    .filter((sign) =>
      [values, run.model.values].every((own) => sign * peakContrast(own, sign) > LEAST_PEAK * peakOf(own)),
    )
    .flatMap((sign) => {
      const cutOff = halfOf(peakContrast(run.model.values, sign));
      const { groups, largest } = bodiesOf(run, cutOff);
      const real = { mesh, values, cutOff: peakContrast(values, sign) / 2 };
      const [counterparts, measure, bodies] = [counterpartsOf(groups, real), extentMeasurer(real), largest(Infinity)];
      return bodies
        .filter(({ excessMass }) => excessMass / bodies[0].excessMass >= LEAST_MASS)
        .map(({ rank, spread }) => ({
          group,
          bounds,
          truth: counterparts[rank - 1].cells.length > 0 ? measure(counterparts[rank - 1]) : undefined,
          ranges: spread?.ranges,
          hits: [run, alone].map((from) => isHit(rock, holeForBody(from, ground, cutOff, rank, DEFAULT_RIG), sign)),
        }));
    });
}

function printCoverage(label: string, trials: readonly Trial[]): void {
  const real = trials.filter(({ truth }) => truth);
  const shareOf = (test: (trial: Trial) => unknown, among = trials) =>
    `${Math.round((100 * among.filter(test).length) / among.length)}%`;
  const cells = EXTENT_KEYS.map((key) => {
    const widths = trials.flatMap(({ ranges }) =>
      ranges ? (ranges[key][2] - ranges[key][0]) * (key === 'mass' ? 100 / Math.abs(ranges.mass[1]) : 1) : [],
    );
    const inside = shareOf(
      ({ truth, ranges }) => truth && ranges && truth[key] >= ranges[key][0] && truth[key] <= ranges[key][2],
      real,
    );
    return `${inside} (${Math.round(medianOf(widths))}${key === 'mass' ? '%' : ' m'})`;
  });
  printRow(label, trials.length, real.length, ...cells, ...[0, 1].map((source) => shareOf(({ hits }) => hits[source])));
}

/** The scenes of the fidelity benchmark. */
export function* solidScenes(pool: Pool): Generator<KnownScene> {
  for (const scene of scenesFrom(SEED_SETS.unseen, 1)) {
    const recipe = randomRecipe(scene);
    const [{ mesh, ground, bodies }, inputs] = [recipe, synthesize(pool, recipe, scene.seed)];
    yield {
      name: scene.geology,
      inputs,
      mesh,
      ground,
      truth: trueModel(recipe),
      range: boundsFor(recipe, 'exact')!,
      rock: bodies[0],
    };
  }
}

/** In brackets is the median width of the range. */
export function benchCoverage(
  scenes: (pool: Pool) => Iterable<KnownScene>,
  names: readonly BoundsName[] = ['exact', 'none'],
): void {
  const engineCache = new EngineCache();
  engineCache.operators(1);
  const trials = [...scenes(engineCache.pool)].flatMap((scene, done) => {
    console.error(`Scene ${done + 1}: ${scene.name}`);
    return names.flatMap((bounds) => trialsOf(engineCache, scene, bounds));
  });
  printHeader('Runs', 'Bodies', 'Real', 'Top', 'Centre', 'Base', 'Mass', 'Holes that hit', 'From one model');
  printCoverage('All', trials);
  for (const name of names)
    printCoverage(
      `Bounds: ${name}`,
      trials.filter(({ bounds }) => bounds === name),
    );
  for (const name of new Set(trials.map(({ group }) => group)))
    printCoverage(
      name,
      trials.filter(({ group }) => group === name),
    );
}
