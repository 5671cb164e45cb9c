// The built command line, as a user runs it.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';

export const BIN = join(PACKAGE_ROOT, 'bin', 'plumbline.js');

/** A temporary folder in which to run commands. Call `remove` when done. */
export function scratchFolder() {
  const root = mkdtempSync(join(tmpdir(), 'plumbline-test-'));
  const path = (...names) => join(root, ...names);
  const options = { cwd: root, env: { ...process.env, PLUMBLINE_HOME: path('home') } };
  const words = (command) => [BIN, ...(Array.isArray(command) ? command : command.split(' '))];
  const run = (command) => spawnSync(process.execPath, words(command), { ...options, encoding: 'utf8' });
  return {
    path,
    options,
    remove: () => rmSync(root, { recursive: true, force: true }),
    write: (name, content) => writeFileSync(path(name), content),
    text: (name) => readFileSync(path(name), 'utf8'),
    json: (name) => JSON.parse(readFileSync(path(name), 'utf8')),
    /** The numbers of a CSV file, without its header. */
    rowsOf: (name) =>
      readFileSync(path(name), 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(',').map(Number)),
    run,
    succeed(command) {
      const result = run(command);
      assert.equal(result.status, 0, result.stderr);
      return result;
    },
    start: (command) => spawn(process.execPath, words(command), options),
    writeRecipe(recipe, folder = '.', seed = 1) {
      const pool = startPool(1);
      mkdirSync(path(folder), { recursive: true });
      for (const { name, bytes } of recipeFiles(pool, recipe, seed)) writeFileSync(path(folder, name), bytes);
    },
  };
}

/** Resolves with a stream's text once it matches, or once the stream ends. */
export function outputUntil(stream, pattern) {
  return new Promise<string>((resolve) => {
    let text = '';
    stream.on('data', (chunk) => pattern.test((text += chunk)) && resolve(text)).on('close', () => resolve(text));
  });
}

export async function stop(child, signal = 'SIGTERM') {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}

export function childrenOf(pid) {
  const rows = spawnSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).stdout.trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .flatMap(([child, parent]) => (parent === pid ? [child] : []));
}

/** Whether a process ends within ten seconds. One that no parent has collected has ended too. */
export async function ends(pid) {
  for (let tries = 0; tries < 200; tries++, await sleep(50)) {
    if (/^\s*(Z|$)/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout)) return true;
  }
  return false;
}
