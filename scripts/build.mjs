import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { writeNotices } from './notices.mjs';
import { must, node, tool, whenChanged } from './steps.mjs';

const STAMP = 'out/.built';
const SOURCES = [
  'native-workers',
  'src-main',
  'src-renderer',
  'projects',
  'docs',
  'README.md',
  'CONTRIBUTING.md',
  'asconfig.json',
  'scripts/build.mjs',
  'scripts/notices.mjs',
  'scripts/types.mjs',
  'package.json',
  'package-lock.json',
  'vite.node.config.ts',
  'electron.vite.config.ts',
];
// `npm pack --json` shares its standard output with this script.
const options = { stdio: ['ignore', 2, 2] };

/** Of the EPSG dataset's 40 MB, the product needs only each horizontal system's name and definitions. */
function writeCatalogue() {
  const systems = Object.values(JSON.parse(readFileSync('node_modules/epsg-index/all.json', 'utf8')));
  const usable = systems.filter(({ kind, proj4 }) => /PROJCRS|GEOGCRS/.test(kind) && proj4);
  writeFileSync(
    'out/node/epsg.json',
    JSON.stringify(usable.map(({ code, name, proj4 }) => [Number(code), name, proj4])),
  );
  const texts = usable.filter(({ wkt }) => wkt?.startsWith('PROJCS')).map(({ code, wkt }) => [code, wkt]);
  writeFileSync('out/node/epsg-wkt.json.gz', gzipSync(JSON.stringify(Object.fromEntries(texts))));
  cpSync('src-main/geodesy/epsg-datums.json', 'out/node/epsg-datums.json');
}

/** Reports carry the window's typeface, so that their figures need no font of the user's. */
function copyFonts() {
  const from = 'node_modules/@fontsource-variable/inter';
  for (const name of ['LICENSE', 'unicode.json']) cpSync(`${from}/${name}`, `out/node/fonts/${name}`);
  for (const subset of Object.keys(JSON.parse(readFileSync(`${from}/unicode.json`, 'utf8'))))
    cpSync(`${from}/files/inter-${subset}-wght-normal.woff2`, `out/node/fonts/${subset}.woff2`);
}

if (!process.argv.includes('--if-stale')) rmSync(STAMP, { force: true });
whenChanged(STAMP, SOURCES, () => {
  must(tool('vite', 'vite', ['build', '-c', 'vite.node.config.ts'], options), 'build the command line and the worker');
  writeCatalogue();
  copyFonts();
  must(node(['scripts/types.mjs'], options), "declare the library's types");
  must(
    tool('assemblyscript', 'asc', ['--config', 'asconfig.json', '--disableWarning', '112'], options),
    'compile the kernels',
  );
  must(tool('electron-vite', 'electron-vite', ['build', '--logLevel', 'warn'], options), 'build the window');
  writeNotices();
});
