// Trains the learned prior's stages in turn, each on the models that the earlier stages produce.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom, type Random } from '#engine/base/random';
import { compactPrior } from '#engine/methods/compact';
import { fittedModels } from '#engine/methods/fitted-models';
import type { MethodState } from '#engine/methods/method';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import {
  CellFeatures,
  FEATURE_NAMES,
  FEATURES,
  FEATURES_VERSION,
  type ModelHistory,
} from '#engine/priors/learned/features';
import type { LearnedPrior } from '#engine/priors/learned/learned-prior';
import { HIDDEN, WEIGHT_COUNT, type TrainedStages } from '#engine/priors/learned/network';
import { relativeError } from '#engine/simulation/synthetic/recipe';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { inScratch } from '../measure';
import { examplesOnOneSurvey, type DataKind, type Example } from './examples';

const SEED = 7_000_001;
const SURVEYS = 96;
const EXAMPLES_PER_SURVEY = 26;
const STAGES = 10;
const ROWS_PER_EXAMPLE = 300;
/** As in `fit_network.py`. */
const ROW = FEATURES + 3;
const LEAST_IMPORTANCE = 0.01;
const DRAWS_PER_STAGE = 3e6;
const FOLDER = join(PACKAGE_ROOT, 'native-workers', 'priors', 'learned');
const FILES = { gravity: 'stages.json', steep: 'steep-stages.json' };

/** Samples cells by importance, and weights each row so that the loss is the squared relative model error. */
function sampleRows(
  pool: Pool,
  prior: LearnedPrior,
  history: ModelHistory,
  truth: Float32Array,
  random: Random,
  rows: Float32Array,
): void {
  const { model } = history;
  const energy = truth.reduce((sum, value) => sum + value * value, 0);
  const least = LEAST_IMPORTANCE * peakOf(truth);
  const importances = model.map((value, cell) => least + Math.abs(value) + Math.abs(truth[cell] - value));
  const stride = importances.reduce((sum, importance) => sum + importance) / (ROWS_PER_EXAMPLE - 1);
  let due = stride * random.uniform();
  let start = 0;
  rows.fill(0);
  const table = pool.withArena((arena) => {
    const features = new CellFeatures(arena, prior.constants);
    features.summarize(history);
    return features.table().slice();
  });
  for (let cell = 0, at = 0; cell < model.length; cell++, at += FEATURES + 2) {
    const [contrast, taper] = [table[at + FEATURES], table[at + FEATURES + 1]];
    for (due -= importances[cell]; due < 0; due += stride, start += ROW) {
      rows.set(table.subarray(at, at + FEATURES), start);
      const weight = (contrast ** 2 / energy) * (stride / importances[cell]) * ROWS_PER_EXAMPLE;
      rows.set([(truth[cell] - taper * model[cell]) / contrast, taper, weight], start + FEATURES);
    }
  }
}

async function fitNetwork(python: string, weights: Float32Array, rows: Float32Array): Promise<void> {
  await inScratch(async (folder) => {
    writeFileSync(join(folder, 'weights.f32'), weights);
    writeFileSync(join(folder, 'rows.f32'), rows);
    const script = join(PACKAGE_ROOT, 'bench', 'training', 'fit_network.py');
    execFileSync(python, [script, folder, ...[FEATURES, HIDDEN, DRAWS_PER_STAGE].map(String)], { stdio: 'inherit' });
    readFileSync(join(folder, 'weights.f32')).copy(new Uint8Array(weights.buffer));
  });
}

const fileOf = (weights: TrainedStages['weights']): TrainedStages => ({
  version: FEATURES_VERSION,
  features: FEATURE_NAMES,
  weights,
});

/** Takes an example through one more iteration. */
function advance({ context }: Example, stages: readonly number[][], resumeFrom?: MethodState) {
  let prior: LearnedPrior | undefined;
  // The spare stage keeps the run from ending.
  const iterates = fittedModels({ ...context, resumeFrom }, (given) => {
    const { lower, upper } = given;
    return (prior = compactPrior(
      context,
      { ...given, lower: lower.slice(), upper: upper.slice() },
      { stages: fileOf([...stages, Array<number>(WEIGHT_COUNT).fill(0)]), headroom: 1 },
    ));
  });
  const { done, value } = iterates.next();
  if (done) throw new Error('A training example ended early.');
  const arrays = Object.fromEntries(Object.entries(value.state.arrays).map(([name, array]) => [name, array.slice()]));
  iterates.return('stalled');
  return { prior: prior!, state: { numbers: value.state.numbers, arrays } };
}

export async function train(python: string, kind: DataKind): Promise<void> {
  const random = seededRandom(SEED);
  const pool = startPool(1);
  const examples = Array.from({ length: SURVEYS }, () =>
    examplesOnOneSurvey(pool, EXAMPLES_PER_SURVEY, random, kind),
  ).flat();
  const states: MethodState[] = [];
  const stages: number[][] = [];
  const weights = Float32Array.from({ length: WEIGHT_COUNT }, () => 0.15 * random.normal());
  const rows = new Float32Array(examples.length * ROWS_PER_EXAMPLE * ROW);
  for (;;) {
    const errors = examples.map((example, i) => {
      const { prior, state } = advance(example, stages, states[i]);
      const { model, first, expected } = (states[i] = state).arrays as Record<string, Float32Array>;
      const own = rows.subarray(i * ROWS_PER_EXAMPLE * ROW, (i + 1) * ROWS_PER_EXAMPLE * ROW);
      sampleRows(
        pool,
        prior,
        { model, first: stages.length > 0 ? first : model, expected },
        example.truth,
        random,
        own,
      );
      return relativeError(model, Float64Array.from(example.truth));
    });
    const mean = errors.reduce((sum, error) => sum + error) / errors.length;
    console.log(`After ${stages.length} stages, the mean model error on the training set is ${mean.toFixed(3)}.`);
    if (stages.length === STAGES) return;
    await fitNetwork(python, weights, rows);
    stages.push(Array.from(weights, (weight) => Number(weight.toFixed(3))));
    writeFileSync(join(FOLDER, FILES[kind]), `${JSON.stringify(fileOf(stages))}\n`);
  }
}
