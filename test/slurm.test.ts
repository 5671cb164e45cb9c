import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { ProjectFile } from '#main/app/store/project-file';
import { outputUntil, scratchFolder, stop } from './program';
import { batchFolders, gatedTasks, HAS_SLURM, slurm, until } from './slurm';

const RECIPE = {
  mesh: cubicMesh(16, 10, 5, 50),
  bodies: [box([300, 500], [150, 350], [-150, -50], 1)],
  noise: { ofReading: 0.02, ofPeak: 0.01 },
};
const FILES = { surveys: 'gravity.csv', mesh: 'mesh.msh', bounds: [0, 1] };
const ON_SLURM = 'batch plan.json --project slurm.plumbline --slurm';
let here;

const plan = (settings) => here.write('plan.json', JSON.stringify({ ...FILES, ...settings }));
const listed = (command) => JSON.parse(here.succeed(`${command} slurm.plumbline --json`).stdout);
const statuses = () => listed('runs').map(({ status }) => status);
const jobsIn = (folder) => slurm('squeue', '--noheader', '--array', `--name=${folder}`, '--format=%i');

/** Arrays are named by their hashes, so equal results have equal bits. */
const resultsOf = (name) =>
  ProjectFile.read(here.path(name), ({ runs }) => runs.list().map(({ id }) => runs.body(id).result));

function expectSameAsHere() {
  here.succeed('batch plan.json --project local.plumbline');
  expect(resultsOf('slurm.plumbline')).toEqual(resultsOf('local.plumbline'));
}

beforeEach(() => {
  here = scratchFolder();
  here.writeRecipe(RECIPE);
});
afterEach(() => here.remove());

it('without Slurm, --slurm is refused before anything is written', () => {
  plan({});
  here.options.env.PATH = here.path();
  expect(here.run(ON_SLURM)).toMatchObject({ status: 2, stderr: expect.stringContaining('sbatch is not on') });
  expect(here.run([...ON_SLURM.split(' '), '--partition', 'a b']).stderr).toContain(
    '--partition: A partition’s name can have only',
  );
  expect(existsSync(here.path('slurm.plumbline'))).toBe(false);
});

describe.skipIf(!HAS_SLURM)('on Slurm', () => {
  it('an ensemble equals the local one, though a task is killed and retried alone', async () => {
    plan({ ensemble: 5 });
    const gate = gatedTasks(here);
    gate.hold(2);
    const child = here.start(ON_SLURM);
    const [said, exit] = [outputUntil(child.stderr, /runs failed/), once(child, 'exit')];
    await until(() => gate.begun().includes(2));
    const victim = jobsIn(batchFolders(here.path())[0]).match(/\d+_2\b/)[0];
    slurm('scancel', '--signal=KILL', '--full', victim);
    expect((await exit)[0]).toBe(1);
    expect(await said).toContain(`task 2 (job ${victim}) failed`);
    expect(listed('tasks').map(({ state }) => state)).toEqual(['done', 'failed', 'done', 'done', 'done']);
    expect(statuses()).toEqual(['failed']);

    gate.free(2);
    here.succeed('retry slurm.plumbline --task 2');
    expect(gate.begun()).toEqual([1, 2, 2, 3, 4, 5]);
    expect(resultsOf('slurm.plumbline')[0].trust).toBeDefined();
    expectSameAsHere();
    expect(batchFolders(here.path())).toEqual([]);
  });

  it('a sweep is one array, in a folder of any name, and is collected after Plumbline was killed', async () => {
    plan({ sweep: { bounds: ['0,0.8', '0,1.2'] } });
    const parent = `a b;touch x 'c' "d" $(touch y) \`touch z\` %j é`;
    const child = here.start([...ON_SLURM.split(' '), '--folder', parent, '--memory', '1.5G']);
    const job = /Slurm job (\d+)/.exec(await outputUntil(child.stderr, /Slurm job \d+:/))[1];
    await stop(child, 'SIGKILL');
    const asked = slurm('squeue', '--noheader', '--array', '--states=all', `--jobs=${job}`, '--format=%K %m %l %c');
    expect(asked.split('\n').sort()).toEqual(['1 1.50G 10:00 1', '2 1.50G 10:00 1']);
    const [name] = batchFolders(here.path(parent));
    await until(() => jobsIn(name) === '');
    const folder = here.path(parent, name);
    expect(readdirSync(folder).filter((file) => file.endsWith('.log'))).toEqual(['task-1.log', 'task-2.log']);
    expect(readFileSync(join(folder, 'task.sh'), 'utf8')).not.toContain('touch');

    // One result is damaged. Its run fails, and the other is whole.
    truncateSync(join(folder, 'task-2.msgpack'), 100);
    expect(here.run('resume slurm.plumbline')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is damaged'),
    });
    expect(statuses()).toEqual(['done', 'failed']);
    here.succeed('retry slurm.plumbline');
    expectSameAsHere();
    expect(readdirSync(here.path(parent))).toEqual([]);
  });

  it('tiles that Slurm refused are sent again elsewhere, and equal the local ones', () => {
    plan({ tiles: [2, 1] });
    expect(here.run(`${ON_SLURM} --partition none`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('invalid partition'),
    });
    here.succeed('retry slurm.plumbline --partition main');
    expectSameAsHere();
  });

  it("cancel ends one run's job and leaves the rest, or ends them all", async () => {
    plan({ sweep: { seed: [1, 2] } });
    const gate = gatedTasks(here);
    [1, 2].forEach(gate.hold);
    expect(here.succeed(`${ON_SLURM} --detach`).stderr).toContain('plumbline resume');
    const [folder] = batchFolders(here.path());
    here.succeed('cancel slurm.plumbline --run 1');
    await until(() => /^\d+_2$/.test(jobsIn(folder)));
    expect(statuses()).toEqual(['cancelled', 'queued']);
    here.succeed('cancel slurm.plumbline');
    await until(() => jobsIn(folder) === '');
    expect(batchFolders(here.path())).toEqual([]);
  });
});
