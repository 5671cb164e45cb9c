// Makes the stages of the default's prior one at a time, each from the models that the earlier ones lead to.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom, type Random } from '#engine/base/random';
import { compactPrior } from '#engine/methods/compact';
import { fittedModels } from '#engine/methods/fitted-models';
import type { MethodState } from '#engine/methods/method';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Course } from '#engine/priors/learned/course';
import type { LearnedPrior } from '#engine/priors/learned/learned-prior';
import { HIDDEN, weightCount } from '#engine/priors/learned/network';
import { FEATURES } from '#engine/priors/learned/surroundings';
import { relativeError } from '#engine/simulation/synthetic/recipe';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { inScratch } from '../measure';
import { lessonsOnOneSurvey, type DataKind, type Lesson } from './lessons';

const SEED = 7_000_001;
const SURVEYS = 96;
const LESSONS_PER_SURVEY = 26;
const STAGES = 10;
const ROWS_PER_LESSON = 300;
/** As in `fit_network.py`. */
const ROW = FEATURES + 3;
const LEAST_CHANCE = 0.01;
const DRAWS_PER_STAGE = 3e6;
const FOLDER = join(PACKAGE_ROOT, 'native-workers', 'regularization', 'learned');
const FILES = { gravity: 'stages.json', steep: 'steep-stages.json' };

/** Draws cells, the likelier the more they matter, and weighs each so that the loss is the squared relative error. */
function sampleRows(
  prior: LearnedPrior,
  course: Course,
  truth: Float32Array,
  random: Random,
  rows: Float32Array,
): void {
  const { model } = course;
  const energy = truth.reduce((sum, value) => sum + value * value, 0);
  const least = LEAST_CHANCE * peakOf(truth);
  const chances = model.map((value, cell) => least + Math.abs(value) + Math.abs(truth[cell] - value));
  const stride = chances.reduce((sum, chance) => sum + chance) / (ROWS_PER_LESSON - 1);
  let due = stride * random.uniform();
  let start = 0;
  rows.fill(0);
  prior.surroundings.survey(course, ({ cell, contrast, notice }, describe) => {
    for (due -= chances[cell]; due < 0; due += stride, start += ROW) {
      describe(rows, start);
      const weight = (contrast ** 2 / energy) * (stride / chances[cell]) * ROWS_PER_LESSON;
      rows.set([(truth[cell] - notice * model[cell]) / contrast, notice, weight], start + FEATURES);
    }
  });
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

/** Takes a lesson through one more iteration. */
function advance({ context }: Lesson, stages: readonly number[][], resumeFrom?: MethodState) {
  let prior: LearnedPrior | undefined;
  // The spare stage keeps the run from ending.
  const iterates = fittedModels({ ...context, resumeFrom }, (given) => {
    const { lower, upper } = given;
    return (prior = compactPrior(
      context,
      { ...given, lower: lower.slice(), upper: upper.slice() },
      { stages: [...stages, []], headroom: 1 },
    ));
  });
  const { done, value } = iterates.next();
  if (done) throw new Error('A lesson ended early.');
  const arrays = Object.fromEntries(Object.entries(value.state.arrays).map(([name, array]) => [name, array.slice()]));
  iterates.return('stalled');
  return { prior: prior!, state: { numbers: value.state.numbers, arrays } };
}

export async function train(python: string, kind: DataKind): Promise<void> {
  const random = seededRandom(SEED);
  const pool = startPool(1);
  const lessons = Array.from({ length: SURVEYS }, () =>
    lessonsOnOneSurvey(pool, LESSONS_PER_SURVEY, random, kind),
  ).flat();
  const states: MethodState[] = [];
  const stages: number[][] = [];
  const weights = Float32Array.from({ length: weightCount(FEATURES) }, () => 0.15 * random.normal());
  const rows = new Float32Array(lessons.length * ROWS_PER_LESSON * ROW);
  for (;;) {
    const errors = lessons.map((lesson, i) => {
      const { prior, state } = advance(lesson, stages, states[i]);
      const { model, first, expected } = (states[i] = state).arrays as Record<string, Float32Array>;
      const own = rows.subarray(i * ROWS_PER_LESSON * ROW, (i + 1) * ROWS_PER_LESSON * ROW);
      sampleRows(prior, { model, first: stages.length > 0 ? first : model, expected }, lesson.truth, random, own);
      return relativeError(model, Float64Array.from(lesson.truth));
    });
    const mean = errors.reduce((sum, error) => sum + error) / errors.length;
    console.log(`After ${stages.length} stages, the mean model error on the lessons is ${mean.toFixed(3)}.`);
    if (stages.length === STAGES) return;
    await fitNetwork(python, weights, rows);
    stages.push(Array.from(weights, (weight) => Number(weight.toFixed(3))));
    writeFileSync(join(FOLDER, FILES[kind]), `[\n${stages.map((stage) => JSON.stringify(stage)).join(',\n')}\n]\n`);
  }
}
