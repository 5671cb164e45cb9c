// The default method on geology that is not a few solid bodies: models that geologists built, and random histories.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '#engine/base/random';
import { meanOf } from '#engine/base/statistics';
import { OperatorCache } from '#engine/forward/operators/cache';
import { toWholeMesh } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { Pool } from '#engine/numerics/simd/pool';
import { invert } from '#engine/run/invert';
import { planRun } from '#engine/run/plan';
import { grouped, readSettings } from '#engine/run/settings';
import { relativeError } from '#engine/simulation/synthetic/recipe';
import { GEOLOGY_FOLDER, knownGeology, type KnownScene } from '#test/scenes/known-geology';
import { lateralError } from '#test/scenes/scores';
import { printHeader, printRow } from '../measure';
import { historyExamples } from '../training/history-examples';
import { SEED_SETS } from './cases';
import { peerFolder, peerResult, runPeer } from './peer';
import { MACHINE, type Peer } from './trials';

const HISTORY_SCENES = 100;

/** Each on a survey and a mesh of its own, and named by its kind. The network was trained on other seeds. */
export function historyScenes(pool: Pool, count: number, firstSeed = SEED_SETS.unseen): KnownScene[] {
  return Array.from({ length: count }, (_, i) => {
    const [{ kind, inputs, truth, part }] = [...historyExamples(pool, 1, seededRandom(firstSeed + i))];
    const { domain } = part.problem;
    const whole = toWholeMesh(domain, truth, new Float64Array(cellCount(domain.mesh))).map((value) => value || 0);
    return { name: kind, inputs, mesh: domain.mesh, truth: whole, range: rangeOf([0, ...rangeOf(truth)]) };
  });
}

/** The model error, whole and without the layers' means. Each cell counts by its thickness. */
function errorsOf({ mesh, truth }: KnownScene, model: ArrayLike<number>): number[] {
  const [weighted, real] = [model, truth].map((values) =>
    Float64Array.from(values, (value, cell) => value * Math.sqrt(mesh.dz[cell % mesh.dz.length])),
  );
  return [relativeError(weighted, real), lateralError(mesh, weighted, real)];
}

function inverted(cache: OperatorCache, scene: KnownScene, settings: Record<string, unknown>): number[] {
  return errorsOf(scene, invert(cache, planRun(scene.inputs, grouped(readSettings(settings)), MACHINE)).density!);
}

function invertedByPeer({ python, cache }: Peer, scene: KnownScene, bounds: Range | null): number[] {
  const files = ['mesh.msh', 'gravity.csv'].map((name) => ({
    name,
    bytes: readFileSync(join(GEOLOGY_FOLDER, scene.name, name)),
  }));
  const folder = peerFolder(cache, files, bounds);
  runPeer(python, [folder]);
  return errorsOf(scene, peerResult(folder).density);
}

/** A row for each name, with the mean of its scenes' errors, and one for all. */
function printErrors(scenes: readonly KnownScene[], titles: readonly string[], errors: readonly number[][][]): void {
  printHeader('Geology', 'Scenes', ...titles.flatMap((title) => [title, 'Lateral']));
  for (const name of [...new Set(scenes.map((scene) => scene.name)), 'Mean']) {
    const own = errors.filter((_, i) => name === 'Mean' || scenes[i].name === name).map((runs) => runs.flat());
    printRow(name, own.length, ...own[0].map((_, column) => meanOf(own.map((row) => row[column])).toFixed(2)));
  }
}

export function benchKnownGeology(pool: Pool, peer?: Peer): void {
  const [cache, scenes] = [new OperatorCache(pool), knownGeology()];
  const errors = scenes.map((scene) => [
    ...[scene.range, null].map((bounds) => inverted(cache, scene, { bounds })),
    ...(peer ? [scene.range, null].map((bounds) => invertedByPeer(peer, scene, bounds)) : []),
  ]);
  printErrors(scenes, ['Exact bounds', 'None', ...(peer ? ['SimPEG, exact', 'SimPEG, none'] : [])], errors);
}

export function benchHistories(pool: Pool): void {
  const [cache, scenes] = [new OperatorCache(pool), historyScenes(pool, HISTORY_SCENES)];
  const errors = scenes.map((scene) => [scene.range, null].map((bounds) => inverted(cache, scene, { bounds })));
  printErrors(scenes, ['Exact bounds', 'None'], errors);
  console.log(
    `${errors.flat().filter(([whole]) => whole > 1).length} of ${2 * scenes.length} runs are worse than an empty model.`,
  );
}
