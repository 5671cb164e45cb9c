import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchBasement } from './basement';
import { benchCommands } from './commands';
import { benchEnsemble } from './ensemble';
import { knownGeology } from '#test/scenes/known-geology';
import { benchCoverage, solidScenes } from './fidelity/coverage';
import { historyScenes } from './fidelity/geology-trials';
import { benchFuzz } from './fuzz';
import { benchMagnetics } from './magnetics';
import { benchProducts } from './products';
import { benchProfile } from './profile';
import { benchProjects } from './projects';
import { benchStages } from './stages';
import { benchTiles } from './tiles';
import { WINDOW_PARTS } from './window';

const { values, positionals } = parseArgs({ options: { python: { type: 'string' } }, allowPositionals: true });
const PARTS: Readonly<Record<string, () => Promise<void>>> = {
  basement: benchBasement,
  commands: () => benchCommands(values.python),
  stages: benchStages,
  magnetics: benchMagnetics,
  ensemble: benchEnsemble,
  coverage: async () => benchCoverage((pool) => historyScenes(pool, 40)),
  'coverage-solids': async () => benchCoverage(solidScenes),
  'coverage-geology': async () => benchCoverage(knownGeology),
  products: benchProducts,
  profile: benchProfile,
  projects: benchProjects,
  tiles: benchTiles,
  ...WINDOW_PARTS,
  fuzz: benchFuzz,
};

const wanted = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (wanted.some((name) => !(name in PARTS))) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of wanted) await PARTS[name]();
