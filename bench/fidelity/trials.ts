import { OperatorCache } from '#engine/forward/operators/cache';
import type { Mesh } from '#engine/geometry/mesh';
import { targetFor } from '#engine/methods/target-misfit';
import type { Pool } from '#engine/numerics/simd/pool';
import { invert } from '#engine/run/invert';
import { METHODS } from '#engine/run/methods';
import { planRun } from '#engine/run/plan';
import { grouped, readSettings } from '#engine/run/settings';
import { randomRecipe, type Scene } from '#test/scenes/random-recipe';
import { synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { scoreModel, type Scores } from '#test/scenes/scores';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';
import { BOUNDS, boundsFor, type BoundsName } from './cases';
import { peerFolder, peerResult, runPeer } from './peer';

/** One method's model of one scene under one kind of bounds. */
export interface Trial extends Scores {
  readonly scene: Scene;
  readonly bounds: BoundsName;
  readonly method: string;
  readonly mesh: Mesh;
  readonly truth: Float64Array;
  readonly density: ArrayLike<number>;
  readonly fitted: boolean;
  /** χ² over the station count. */
  readonly misfit: number;
}

export interface Peer {
  readonly python: string;
  /** A folder that keeps its results from one run of the benchmark to the next. */
  readonly cache: string;
}

/** Fixed, so that the operators chosen do not depend on the machine. */
export const MACHINE = { cores: 1, memoryBytes: 2 ** 32 };

export function runTrials(pool: Pool, scenes: readonly Scene[], peer?: Peer): Trial[] {
  const operators = new OperatorCache(pool);
  const trials: Trial[] = [];
  const peerRuns = new Map<string, () => void>();
  scenes.forEach((scene, done) => {
    console.error(`Scene ${done + 1} of ${scenes.length}: ${scene.geology}`);
    const recipe = randomRecipe(scene);
    const [inputs, truth, { mesh }] = [synthesize(pool, recipe, scene.seed), trueModel(recipe), recipe];
    const stations = inputs.surveys[0].values.length;
    const files = peer ? recipeFiles(pool, recipe, scene.seed) : [];
    for (const bounds of Object.keys(BOUNDS) as BoundsName[]) {
      const limits = boundsFor(recipe, bounds);
      const record = (method: string, { density, chiSquared }: { density: ArrayLike<number>; chiSquared: number }) => {
        const fit = { fitted: chiSquared <= targetFor(stations), misfit: chiSquared / stations };
        trials.push({ scene, bounds, method, mesh, truth, density, ...fit, ...scoreModel(mesh, density, truth) });
      };
      for (const method of Object.keys(METHODS)) {
        const { density = new Float32Array(), outcome } = invert(
          operators,
          planRun(inputs, grouped(readSettings({ method, bounds: limits })), MACHINE),
        );
        record(method, { density, ...outcome });
      }
      const folder = peer && peerFolder(peer.cache, files, limits);
      if (folder) peerRuns.set(folder, () => record('SimPEG', peerResult(folder)));
    }
  });
  if (peer) runPeer(peer.python, [...peerRuns.keys()]);
  for (const record of peerRuns.values()) record();
  return trials;
}
