// For tests on the Slurm that scripts/with-slurm.sh starts. They never use another.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { BIN } from './program';

export const HAS_SLURM = Boolean(process.env.PLUMBLINE_TEST_SLURM);

export const slurm = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();

export async function until(isSo) {
  for (let tries = 0; !isSo(); tries++, await sleep(100)) if (tries > 1200) throw new Error(`Never so: ${isSo}`);
}

export const batchFolders = (parent) => readdirSync(parent).filter((name) => /^plumbline-\w{12}$/.test(name));

/** Has the nodes count their tasks, and wait at those that are held, so that a test can catch one running. */
export function gatedTasks(here) {
  const script = [
    '#!/bin/sh',
    'here=$(dirname "$0")',
    'echo "$3" >> "$here/begun"',
    'while [ -e "$here/hold-$3" ]; do sleep 0.1; done',
    'exec "$TEST_NODE" "$TEST_BIN" "$@"',
  ];
  here.write('gate.sh', `${script.join('\n')}\n`);
  chmodSync(here.path('gate.sh'), 0o755);
  Object.assign(here.options.env, {
    PLUMBLINE_SLURM_PROGRAM: here.path('gate.sh'),
    TEST_NODE: process.execPath,
    TEST_BIN: BIN,
  });
  return {
    hold: (task) => here.write(`hold-${task}`, ''),
    free: (task) => rmSync(here.path(`hold-${task}`)),
    begun: () => (existsSync(here.path('begun')) ? here.text('begun').trim().split('\n').map(Number).sort() : []),
  };
}
