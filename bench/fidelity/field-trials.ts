// The benchmark's scenes as they would come from the field: a bare file, on a background, with no errors and no mesh.
import { seededRandom } from '#engine/base/random';
import { OperatorCache } from '#engine/forward/operators/cache';
import { resample } from '#engine/geometry/resample';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { invert } from '#engine/run/invert';
import { planRun } from '#engine/run/plan';
import { grouped, readSettings } from '#engine/run/settings';
import { uniformSampler, BLOCK_WIDTH } from '#test/scenes/geology';
import { randomRecipe, type Scene } from '#test/scenes/random-recipe';
import { synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { scoreModel } from '#test/scenes/scores';
import type { RegionalKind } from '#engine/survey/regional';
import type { Survey } from '#engine/survey/survey';
import { printHeader, printRow } from '../measure';
import { MACHINE } from './trials';

/** For each, the least and greatest size of its level, slopes and curvatures, in peaks of the anomaly. */
const BACKGROUNDS: Readonly<Record<RegionalKind, readonly (readonly [number, number])[]>> = {
  none: [],
  level: [[0.3, 10]],
  plane: [
    [0.3, 10],
    [0.15, 1],
  ],
  quadratic: [
    [0.3, 10],
    [0.15, 1],
    [0.2, 0.5],
  ],
};

export function onBackground(survey: Survey, kind: RegionalKind, seed: number): Survey {
  const between = uniformSampler(seededRandom(seed));
  const { stations, values } = survey;
  const terms = BACKGROUNDS[kind].flatMap(([least, most], order) =>
    Array.from({ length: order + 1 }, (_, east) => ({
      powers: [east, order - east],
      size: peakOf(values) * between(least, most) * Math.sign(between(-1, 1)),
    })),
  );
  const at = (i: number) => {
    const [u, v] = [stations.x[i], stations.y[i]].map((place) => (2 * place) / BLOCK_WIDTH - 1);
    return terms.reduce((sum, { powers, size }) => sum + size * u ** powers[0] * v ** powers[1], 0);
  };
  return { ...survey, values: values.map((value, i) => value + at(i)), deviations: null };
}

export function benchFieldFidelity(pool: Pool, scenes: readonly Scene[]): void {
  const cache = new OperatorCache(pool);
  printHeader('Background', 'Found', 'Errors ÷ true', 'Model error', 'Overlap', 'Centre, m', 'Mass, %', 'Fitted');
  for (const kind of Object.keys(BACKGROUNDS) as RegionalKind[]) {
    const trials = scenes.map((scene) => {
      const recipe = randomRecipe(scene);
      const [survey] = synthesize(pool, recipe, scene.seed).surveys;
      const plan = planRun({ surveys: [onBackground(survey, kind, scene.seed)] }, grouped(readSettings({})), MACHINE);
      const [{ density, outcome }, { domain, deviations }] = [invert(cache, plan), plan.parts[0].problem];
      return {
        ...scoreModel(recipe.mesh, resample(domain.mesh, density!, recipe.mesh), trueModel(recipe)),
        errors: norm(deviations) / norm(survey.deviations),
        found: Number(plan.settings.data.regional === kind),
        fitted: Number(outcome.converged),
      };
    });
    const sum = (key: keyof (typeof trials)[number]) => trials.reduce((total, trial) => total + trial[key], 0);
    const mean = (key: Parameters<typeof sum>[0], digits: number, factor = 1) =>
      ((factor * sum(key)) / trials.length).toFixed(digits);
    const [found, fitted] = [sum('found'), sum('fitted')].map((count) => `${count} of ${trials.length}`);
    const scores = [mean('modelError', 2), mean('overlap', 2), mean('centreError', 0), mean('massError', 1, 100)];
    printRow(kind, found, mean('errors', 2), ...scores, fitted);
  }
}
