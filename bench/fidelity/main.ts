import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { train } from '../training/train';
import { trainHistories } from '../training/train-histories';
import { benchBasementFidelity } from './basement-trials';
import { scenesFrom, SEED_SETS } from './cases';
import { benchFieldFidelity } from './field-trials';
import { benchHistories, benchKnownGeology } from './geology-trials';
import { benchMagneticFidelity } from './magnetic-trials';
import { sectionsPicture } from './picture';
import { printErrorsByScene, printScores } from './tables';
import { runTrials } from './trials';

const { values, positionals } = parseArgs({
  options: {
    seeds: { type: 'string', default: 'unseen' },
    rounds: { type: 'string', default: '1' },
    python: { type: 'string', default: 'python3' },
    cache: { type: 'string', default: join(PACKAGE_ROOT, 'out', 'simpeg') },
    pictures: { type: 'string' },
  },
  allowPositionals: true,
});

function chosenScenes() {
  const { seeds } = values;
  const rounds = Number(values.rounds);
  if (!(seeds in SEED_SETS)) throw new Error(`The sets of seeds are ${Object.keys(SEED_SETS).join(' and ')}.`);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('The rounds must be a whole number, at least 1.');
  return scenesFrom(SEED_SETS[seeds as keyof typeof SEED_SETS], rounds);
}

function peer() {
  const { python, cache } = values;
  const hasPeer = spawnSync(python, ['-c', 'import simpeg, choclo']).status === 0;
  if (!hasPeer) console.error(`${python} has no SimPEG with Choclo, so it is left out. Name another with --python.`);
  return hasPeer ? { python, cache: resolve(cache) } : undefined;
}

function benchmark(): void {
  const [{ pictures }, scenes] = [values, chosenScenes()];
  const trials = runTrials(startPool(1), scenes, peer());
  printScores(trials);
  printErrorsByScene(trials);
  benchFieldFidelity(startPool(1), scenes);
  benchBasementFidelity(startPool(), Number(values.rounds));
  if (!pictures) return;
  const exact = trials.filter(({ bounds, scene }) => bounds === 'exact' && !scene.terrain && scene.noise === 'low');
  const free = trials.filter(({ bounds, scene }) => bounds === 'none' && scene.terrain && scene.noise === 'high');
  writeFileSync(join(pictures, 'fidelity-exact-bounds.svg'), sectionsPicture(exact));
  writeFileSync(join(pictures, 'fidelity-no-bounds.svg'), sectionsPicture(free));
}

if (positionals.length === 0) benchmark();
else if (positionals.join() === 'magnetics') benchMagneticFidelity(startPool(1), chosenScenes());
else if (positionals.join() === 'basement') benchBasementFidelity(startPool(), Number(values.rounds));
else if (positionals.join() === 'field') benchFieldFidelity(startPool(1), chosenScenes());
else if (positionals.join() === 'geology') benchKnownGeology(startPool(), peer());
else if (positionals.join() === 'histories') benchHistories(startPool(1));
else if (positionals.join() === 'train-histories') await trainHistories(values.python);
else if (positionals.join() === 'train') await train(values.python, 'gravity');
else if (positionals.join() === 'train-steep') await train(values.python, 'steep');
else
  throw new Error(
    'The parts that can be named are basement, field, geology, histories, magnetics, train, train-histories and train-steep.',
  );
