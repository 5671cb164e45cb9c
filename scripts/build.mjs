import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { must, tool, whenChanged } from './steps.mjs';

const STAMP = 'out/.built';
const SOURCES = [
  'native-workers',
  'src-main',
  'src-renderer',
  'projects',
  'asconfig.json',
  'package.json',
  'vite.node.config.ts',
  'electron.vite.config.ts',
];
// `npm pack --json` shares its standard output with this script.
const options = { stdio: ['ignore', 2, 2] };

/** Of the EPSG dataset's 40 MB, the product needs only each horizontal system's name and definition. */
function writeCatalogue() {
  const systems = Object.values(JSON.parse(readFileSync('node_modules/epsg-index/all.json', 'utf8')));
  const usable = systems.filter(({ kind, proj4 }) => /PROJCRS|GEOGCRS/.test(kind) && proj4);
  writeFileSync(
    'out/node/epsg.json',
    JSON.stringify(usable.map(({ code, name, proj4 }) => [Number(code), name, proj4])),
  );
}

if (!process.argv.includes('--if-stale')) rmSync(STAMP, { force: true });
whenChanged(STAMP, SOURCES, () => {
  must(tool('vite', 'vite', ['build', '-c', 'vite.node.config.ts'], options), 'build the command line and the worker');
  writeCatalogue();
  must(
    tool('assemblyscript', 'asc', ['--config', 'asconfig.json', '--disableWarning', '112'], options),
    'compile the kernels',
  );
  must(tool('electron-vite', 'electron-vite', ['build', '--logLevel', 'warn'], options), 'build the window');
});
