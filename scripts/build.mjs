import { rmSync } from 'node:fs';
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

if (!process.argv.includes('--if-stale')) rmSync(STAMP, { force: true });
whenChanged(STAMP, SOURCES, () => {
  must(tool('vite', 'vite', ['build', '-c', 'vite.node.config.ts'], options), 'build the command line and the worker');
  must(
    tool('assemblyscript', 'asc', ['--config', 'asconfig.json', '--disableWarning', '112'], options),
    'compile the kernels',
  );
  must(tool('electron-vite', 'electron-vite', ['build', '--logLevel', 'warn'], options), 'build the window');
});
