// The benchmark's scenes again, with susceptibility in proportion to the size of the density contrast.
import { seededRandom } from '#engine/base/random';
import { medianOf } from '#engine/base/statistics';
import { angleBetween, directionOf, type Direction } from '#engine/forward/fields/magnetic';
import { OperatorCache } from '#engine/forward/operators/cache';
import { rangeOf } from '#engine/geometry/points';
import type { Pool } from '#engine/numerics/simd/pool';
import { invert, type Inversion } from '#engine/run/invert';
import { planRun } from '#engine/run/plan';
import { grouped, readSettings } from '#engine/run/settings';
import { synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import type { Survey } from '#engine/survey/survey';
import { thisMachine } from '#main/runtime/machine';
import { printHeader, printRow } from '../measure';
import { randomRecipe, type Scene } from '#test/scenes/random-recipe';
import { scoreModel, type Scores } from '#test/scenes/scores';
import { surveyOver } from '#test/scenes/surveys';

/** It clears the staircase of cells that stands for the hills. */
const FLYING_HEIGHT = 30;

interface Trial extends Scores {
  readonly isFitted: boolean;
  readonly angle?: number;
}

function trialsOf(cache: OperatorCache, scene: Scene): Record<string, Trial> {
  const recipe = randomRecipe(scene);
  const bodies = recipe.bodies.map(({ mesh, density }) => ({
    mesh,
    density: density.map((value) => Math.abs(value) / 10),
  }));
  const magnetic = { ...recipe, bodies };
  const truths = { density: trueModel(recipe), susceptibility: trueModel(magnetic) };
  const inputs = synthesize(cache.pool, recipe, scene.seed);
  const [gravity] = inputs.surveys;
  const random = seededRandom(scene.seed + 1);
  const anyDirection = (): Direction => ({
    inclination: (Math.asin(2 * random.uniform() - 1) * 180) / Math.PI,
    declination: 360 * random.uniform(),
  });
  const [field, remanence] = [{ intensity: 50_000, ...anyDirection() }, anyDirection()];
  const stations = { ...gravity.stations, z: gravity.stations.z.map((z) => z + FLYING_HEIGHT) };
  const [induced, remanent] = [undefined, remanence].map((magnetization) =>
    surveyOver(cache.pool, magnetic, { component: 'tmi', stations, field, magnetization }, random),
  );

  const run = (surveys: Survey[], settings = {}) =>
    invert(cache, planRun({ ...inputs, surveys }, grouped(readSettings(settings)), thisMachine()));
  const scored = (result: Inversion, property: keyof typeof truths): Trial => ({
    ...scoreModel(recipe.mesh, result[property]!, truths[property]),
    isFitted: result.outcome.converged,
  });
  const [joint, vector] = [run([gravity, induced]), run([remanent], { magnetization: 'vector' })];
  const [east, north, down] = vector.magnetization!.map((part) =>
    part.reduce((sum, value, cell) => sum + (value * vector.susceptibility![cell] || 0), 0),
  );
  return {
    'Susceptibility, exact bounds': scored(
      run([induced], { bounds: [0, rangeOf(truths.susceptibility)[1]] }),
      'susceptibility',
    ),
    'Susceptibility, alone': scored(run([induced]), 'susceptibility'),
    'Susceptibility, joint': scored(joint, 'susceptibility'),
    'Density, alone': scored(run([gravity]), 'density'),
    'Density, joint': scored(joint, 'density'),
    'Remanent rock, as vectors': {
      ...scored(vector, 'susceptibility'),
      angle: angleBetween(directionOf([east, north, down]), remanence),
    },
  };
}

export function benchMagneticFidelity(pool: Pool, scenes: readonly Scene[]): void {
  const cache = new OperatorCache(pool);
  const all = scenes.map((scene) => trialsOf(cache, scene));
  printHeader('Model', 'Model error', 'Overlap', 'Top, m', 'Centre, m', 'Fitted');
  for (const name of Object.keys(all[0])) {
    const trials = all.map((scene) => scene[name]);
    const mean = (key: keyof Scores, digits: number) =>
      (trials.reduce((sum, trial) => sum + trial[key], 0) / trials.length).toFixed(digits);
    const fitted = `${trials.filter(({ isFitted }) => isFitted).length} of ${trials.length}`;
    printRow(name, mean('modelError', 2), mean('overlap', 2), mean('topError', 0), mean('centreError', 0), fitted);
  }
  const angles = all.flatMap((scene) => Object.values(scene).flatMap(({ angle }) => angle ?? []));
  console.log(
    `\nThe direction is off by ${medianOf(angles).toFixed(1)}° at the median, and ${Math.max(...angles).toFixed(1)}° at most.`,
  );
}
