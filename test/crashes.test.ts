// Kills Plumbline at seeded moments. A moment is a share of the time that the same work took undisturbed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { forkWorker } from '#main/app/queue/fork-worker';
import { listRuns } from '#main/app/services/project-state';
import { resumeRuns } from '#main/app/services/runs';
import { Session } from '#main/app/services/session';
import { MIGRATIONS } from '#main/app/store/migrations';
import { ProjectFile } from '#main/app/store/project-file';
import { openSqlite } from '#main/app/store/sqlite';
import { builtFile } from '#main/runtime/installation';
import { Packer, unpack } from '#main/runtime/packing';
import { cube } from '#projects/cube';
import { childrenOf, ends, outputUntil, scratchFolder, stop } from './program';

const here = scratchFolder();
/** Resumes runs with one worker throughout, since a new one spends most of a small run warming up. */
const session = new Session({ startWorker: forkWorker, emit() {} }, 1);
const INVERT = 'invert gravity.csv --mesh mesh.msh --bounds 0,1 --threads 1';

/** Spread over the whole span, each at a seeded place in its own part. */
function moments(count, seed) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, i) => (i + random.uniform()) / count);
}

function freshProject() {
  for (const name of readdirSync(here.path())) if (name.startsWith('p.plumbline')) rmSync(here.path(name));
  copyFileSync(here.path('base.plumbline'), here.path('p.plumbline'));
}

/** Checks the database and every array in it, and returns what the runs are. */
function audit() {
  const db = openSqlite(here.path('p.plumbline'));
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(db.pragma('foreign_key_check')).toEqual([]);
  for (const head of db.prepare('SELECT * FROM arrays').all()) {
    const chunks = db.prepare('SELECT bytes FROM chunks WHERE hash = ? ORDER BY position').pluck().all(head.hash);
    expect(new Packer().add(unpack({ [head.hash]: { ...head, chunks } }, head.hash))).toBe(head.hash);
  }
  const runs = db
    .prepare(
      "SELECT status, note, checkpoint IS NOT NULL AS hasCheckpoint, result ->> '$.properties[0].values' AS model, result ->> '$.surveys' AS data FROM runs",
    )
    .all();
  const version = db.pragma('user_version', { simple: true });
  db.close();
  return { runs, version };
}

/** Times the work once. Then, at each moment, does it afresh, kills it and calls `check`. */
async function killRepeatedly(start, shares, check) {
  freshProject();
  const undisturbed = await start();
  const began = performance.now();
  expect((await once(undisturbed, 'exit'))[0]).toBe(0);
  const span = performance.now() - began;
  const whole = audit();
  for (const share of shares) {
    freshProject();
    const child = await start();
    await sleep(share * span);
    await stop(child, 'SIGKILL');
    await check(whole);
  }
}

const statuses = () => JSON.parse(here.run('runs p.plumbline --json').stdout).map(({ status }) => status);

/** The earlier run is intact, and any new one resumes to the model and the data of an undisturbed run. */
async function recovers(whole) {
  const listed = ProjectFile.read(here.path('p.plumbline'), (project, hasWriter) => listRuns(project, () => hasWriter));
  const { runs } = audit();
  expect(runs[0]).toEqual(whole.runs[0]);
  expect(listed.map(({ status }) => status)).not.toContain('running');
  session.open(here.path('p.plumbline'));
  await resumeRuns(session, session.state().project.resumable);
  session.closeProject();
  expect(audit().runs).toEqual(whole.runs.slice(0, runs.length));
  expect(readdirSync(here.path()).filter((name) => name.startsWith('p.plumbline'))).toEqual(['p.plumbline']);
  return runs[1];
}

beforeAll(() => {
  here.writeRecipe({ ...cube(), mesh: cubicMesh(16, 16, 7, 50) });
  here.writeRecipe({ ...cube(), mesh: cubicMesh(2, 2, 2, 500), scatter: { count: 30_000, height: 30 } }, 'large');
  here.writeRecipe({ ...cube(), mesh: cubicMesh(40, 40, 12, 50) }, 'wide');
  expect(here.run(`${INVERT} --project base.plumbline`).status).toBe(0);
});
afterAll(() => {
  session.close();
  here.remove();
});

describe.skipIf(process.platform === 'win32')('SIGKILL', () => {
  it('during an import loses nothing', async () => {
    await killRepeatedly(
      // With errors this large there is nothing to invert, so nearly all of the time is the import's.
      () => here.start('invert large/gravity.csv --mesh large/mesh.msh --error 100 --threads 1 --project p.plumbline'),
      moments(10, 1),
      recovers,
    );
  });

  // Each lasts several times the interval at which a run is saved.
  it.each([
    'invert wide/gravity.csv --mesh wide/mesh.msh --bounds 0,1 --threads 1 --operator dense',
    `${INVERT} --solver svd --error 0.008 --max-iterations 30`,
  ])('during `%s` leaves a run that resumes', async (command) => {
    const start = async () => {
      const child = here.start(`${command} --project p.plumbline`);
      await outputUntil(child.stderr, /Iteration 1:/);
      return child;
    };
    const killed = [];
    await killRepeatedly(start, moments(8, 2), async (whole) => killed.push(await recovers(whole)));
    expect(killed.some(({ status, hasCheckpoint }) => status === 'running' && hasCheckpoint)).toBe(true);
  });

  it('during a migration leaves one whole format, from which it goes on', async () => {
    const start = async () => {
      const child = spawn(process.execPath, [builtFile('tools', 'migrate-slowly.js'), here.path('p.plumbline')]);
      await outputUntil(child.stdout, /starting/);
      return child;
    };
    await killRepeatedly(start, moments(14, 3), (whole) => {
      const { runs, version } = audit();
      expect(runs).toEqual([{ ...whole.runs[0], note: ['', 'second', 'secondthird'][version - MIGRATIONS.length] }]);
    });
    expect((await once(await start(), 'exit'))[0]).toBe(0);
    expect(audit()).toMatchObject({ version: MIGRATIONS.length + 2, runs: [{ note: 'secondthird' }] });
  });

  it.each(['SIGKILL', 'SIGINT'])('or %s takes the worker too, and the run shows as interrupted', async (signal) => {
    freshProject();
    const child = here.start(
      'invert gravity.csv --mesh mesh.msh --bounds 0,0.05 --solver svd --max-iterations 1000 --project p.plumbline',
    );
    await outputUntil(child.stderr, /Iteration 1:/);
    const workers = childrenOf(child.pid);
    expect(statuses()).toEqual(['done', 'running']);
    await stop(child, signal);
    expect(await Promise.all(workers.map(ends))).toEqual([true]);
    expect(statuses()).toEqual(['done', 'interrupted']);
  });
});
