// Trains the history network. Its examples are written to a folder, where `fit_unet.py` reads them.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '#engine/base/random';
import { rangeOf } from '#engine/geometry/points';
import { minimumNormModel } from '#engine/methods/ground-estimate';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { fieldMaps, MAP_NAMES, meshDepthOf } from '#engine/priors/histories/field-maps';
import { GROUND_KIND_NAMES } from '#engine/priors/histories/ground-kinds';
import { DEPTHS, Lattice } from '#engine/priors/histories/lattice';
import { whitenData } from '#engine/problem/whitened-data';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { inScratch } from '../measure';
import { historyExamples } from './history-examples';

const FIRST_SEED = 9_000_001;
const SURVEYS = 1000;
const EXAMPLES_PER_SURVEY = 32;
const STEPS = 29_000;

/** A file for each shape of lattice. A record is as `fit_unet.py` describes it. */
function writeExamples(folder: string, firstSeed: number, surveys: number): void {
  const pool = startPool(1);
  for (let seed = firstSeed; seed < firstSeed + surveys; seed++) {
    for (const example of historyExamples(pool, EXAMPLES_PER_SURVEY, seededRandom(seed))) {
      const { kind, truth, extremes, sensitivity, part } = example;
      const { problem } = part;
      const { model } = minimumNormModel({
        pool,
        problem,
        ...whitenData(sensitivity, problem),
        counts: [problem.observed.length],
      });
      if (peakOf(model) === 0) continue;
      const lattice = new Lattice(problem, problem.domain.mesh.dx[0]);
      const { maps, units } = fieldMaps(pool, lattice, problem, model);
      const facts = [GROUND_KIND_NAMES.indexOf(kind), meshDepthOf(lattice, problem), ...extremes, ...rangeOf(truth)];
      const record = [Float32Array.from(facts), maps, units, lattice.meansOf(truth)];
      const file = join(folder, `${lattice.rows}x${lattice.columns}x${firstSeed}.f32`);
      appendFileSync(file, Buffer.concat(record.map(({ buffer }) => new Uint8Array(buffer))));
    }
  }
}

export async function trainHistories(python: string): Promise<void> {
  await inScratch(async (folder) => {
    writeExamples(folder, FIRST_SEED, SURVEYS);
    const script = join(PACKAGE_ROOT, 'bench', 'training', 'fit_unet.py');
    const weights = join(PACKAGE_ROOT, 'native-workers', 'priors', 'histories', 'weights.json');
    execFileSync(
      python,
      [script, folder, JSON.stringify({ maps: MAP_NAMES, depths: DEPTHS }), String(STEPS), weights],
      { stdio: 'inherit' },
    );
  });
}
