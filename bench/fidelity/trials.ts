import { targetFor } from '../../native-workers/inversion/misfit-aim';
import { invert } from '../../native-workers/inversion/invert';
import { METHODS } from '../../native-workers/inversion/methods';
import { planRun } from '../../native-workers/inversion/plan';
import { readSettings } from '../../native-workers/inversion/read-settings';
import type { Mesh } from '../../native-workers/geometry/mesh';
import { OperatorCache } from '../../native-workers/operators/cache';
import type { Pool } from '../../native-workers/simd/pool';
import { randomRecipe, type Scene } from '../../native-workers/synthetic/random-recipe';
import { synthesize, trueModel } from '../../native-workers/synthetic/recipe';
import { scoreModel, type Scores } from '../../native-workers/synthetic/scores';
import { recipeFiles } from '../../src-main/jobs/recipe-files';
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
          planRun(inputs, readSettings({ method, bounds: limits }), MACHINE),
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
