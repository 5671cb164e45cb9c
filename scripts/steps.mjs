// What start, test and bench share. These scripts run before anything is installed, so they use Node alone.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));

export const node = (args, options) => spawnSync(process.execPath, args, { stdio: 'inherit', ...options }).status === 0;

/** Runs an installed package's command. */
export function tool(name, command, args, options) {
  const { bin } = JSON.parse(readFileSync(join('node_modules', name, 'package.json'), 'utf8'));
  return node([join('node_modules', name, bin[command] ?? bin), ...args], options);
}

export const npm = (args) => spawnSync(['npm', ...args].join(' '), { stdio: 'inherit', shell: true }).status === 0;

/** As `npm`, for commands that run side by side. */
export const npmMeanwhile = (args) =>
  new Promise((resolve) =>
    spawn(['npm', ...args].join(' '), { stdio: 'inherit', shell: true }).on('close', (code) => resolve(code === 0)),
  );

export function must(succeeded, what) {
  if (succeeded) return;
  console.error(`Could not ${what}.`);
  process.exit(1);
}

function digestOf(paths) {
  const hash = createHash('sha256').update(process.versions.modules);
  const add = (path) => {
    if (statSync(path).isDirectory()) readdirSync(path).forEach((name) => add(join(path, name)));
    else if (!path.endsWith('.test.ts')) hash.update(path).update(readFileSync(path));
  };
  paths.filter(existsSync).forEach(add);
  return hash.digest('hex');
}

/** Does `work` unless it was last done with these very files. */
export function whenChanged(stamp, paths, work) {
  const digest = digestOf(paths);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  work();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, digest);
}

export function installAndBuild() {
  must(
    process.versions.node.localeCompare('20.15', 'en', { numeric: true }) >= 0,
    `run on Node ${process.versions.node}: Plumbline needs 20.15 or later`,
  );
  whenChanged('node_modules/.installed', ['package-lock.json'], () => {
    console.error('Installing. On Node 20 this compiles SQLite, which takes a minute or two.');
    must(npm(['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error']), 'install the dependencies');
  });
  must(node(['scripts/build.mjs', '--if-stale']), 'build');
}

export const buildTools = () =>
  must(tool('vite', 'vite', ['build', '-c', 'vite.node.config.ts', '--mode', 'tools']), 'build the tools');

const isOnPath = (program) => spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;

/** Runs Playwright on a virtual display where there is Xvfb. Root appears as a plain user, whom the sandbox accepts. */
export function testInElectron(args, env) {
  const onLinux = process.platform === 'linux';
  const isRoot = onLinux && process.getuid() === 0;
  // Slurm would not know that user.
  if (isRoot) env = { ...env, PLUMBLINE_TEST_SLURM: '' };
  const [program, ...words] = [
    ...(onLinux && isOnPath('xvfb-run') ? ['xvfb-run', '-a', '--server-args=-screen 0 1600x1000x24'] : []),
    ...(isRoot ? ['unshare', '--map-user=1000', '--map-group=1000'] : []),
    ...[process.execPath, 'node_modules/@playwright/test/cli.js', 'test', ...args],
  ];
  return spawnSync(program, words, { stdio: 'inherit', env: { ...process.env, ...env } }).status === 0;
}
