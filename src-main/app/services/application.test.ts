import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { forkWorker } from '#main/app/queue/fork-worker';
import { UserFolders } from '#main/app/store/user-folders';
import { cube } from '#projects/cube';
import { scratchFolder } from '#test/program';
import { Application } from './application';

const SLOW = { method: 'projected-l1', bounds: [0, 0.05], maxIterations: 1000 };
let here, application, workers, onProgress;

function launch() {
  const startWorker = (...listeners) => workers[workers.push(forkWorker(...listeners)) - 1];
  application = new Application({
    startWorker,
    folders: new UserFolders(here.options.env),
    emit: ({ progress }) => progress && onProgress?.(progress),
  });
}

async function call(name, argument = {}) {
  const reply = await application.call(name, argument);
  if (reply.error) throw new Error(reply.error);
  return reply.value;
}

async function bring(name, options = {}) {
  await call('import.stage', { name, bytes: readFileSync(here.path(name)) });
  return call('import.accept', options);
}

const state = () => application.session.state().project;
const idle = () => application.session.queue.add([]);
const iteration = (count) =>
  new Promise((resolve) => (onProgress = ({ history }) => history.length >= count && resolve()));
const modelOf = async (id) => (await call('run.details', { id })).result.properties[0].values;

async function invert(settings = {}, sweep?) {
  await call('draft.update', { settings });
  const ids = await call('run.start', { sweep });
  await idle();
  return ids;
}

beforeEach(async () => {
  [here, workers, onProgress] = [scratchFolder(), [], undefined];
  here.writeRecipe(cube());
  launch();
  await bring('gravity.csv');
  await bring('mesh.msh');
});

afterEach(() => {
  application.session.close();
  here.remove();
});

it('undoes and redoes edits across a restart', async () => {
  const item = { type: 'input', id: 1 };
  const name = '<b>"; DROP TABLE inputs; --';
  await call('item.update', { item, name });
  await call('item.delete', { item });
  await call('edit.undo');
  const { path } = state();
  application.session.close();
  launch();
  await call('project.open', { path });
  expect(state()).toMatchObject({ undo: 'Rename gravity.csv', redo: `Delete ${name}`, inputs: [{ name }, {}] });
  await call('edit.redo');
  expect(state().inputs).toHaveLength(1);
  for (let i = 0; i < 2; i++) await call('edit.undo');
  expect(state().inputs[0].name).toBe('gravity.csv');
  await call('item.update', { item, visible: false });
  expect(state().redo).toBeNull();
});

it('marks a run out of date when an input changes, and still repeats it exactly', async () => {
  const [id] = await invert();
  here.write('same.csv', here.text('gravity.csv').replaceAll(',', '\t'));
  await bring('same.csv', { replace: 1 });
  expect(state().runs[0].changedInputs).toEqual([]);
  here.writeRecipe(cube(), '.', 2);
  await bring('gravity.csv', { replace: 1 });
  expect(state().runs[0].changedInputs).toEqual(['gravity.csv']);
  const repeat = await call('run.repeat', { id });
  const [fresh] = await invert();
  expect(await modelOf(repeat)).toBe(await modelOf(id));
  expect(await modelOf(fresh)).not.toBe(await modelOf(id));
});

it('keeps a run whole when its inputs are deleted and the project is compacted', async () => {
  const [id, spare] = await invert({}, { bounds: ['0,1', '0,2'] });
  for (const item of [
    { type: 'input', id: 1 },
    { type: 'input', id: 2 },
    { type: 'run', id: spare },
  ])
    await call('item.delete', { item });
  const { before, after } = await call('project.compact');
  expect(after).toBeLessThan(before);
  expect(state()).toMatchObject({ undo: null, inputs: [] });
  await call('run.clone', { id });
  const [clone] = await invert();
  expect(await modelOf(clone)).toBe(await modelOf(id));
  await call('import.stage', { input: state().inputs[0].id });
  expect((await call('import.preview')).inspection.count).toBe(400);
});

it('shares one operator over a sweep, and keeps at most ten snapshots of a run', async () => {
  await invert({ maxIterations: 25 }, { bounds: ['0,1', '0,2', '0,3'] });
  expect(state().runs.map(({ name, summary }) => [name, summary.operator.reused])).toEqual([
    ['Run 1: Density contrast 0 to 1 g/cm³', false],
    ['Run 2: Density contrast 0 to 2 g/cm³', true],
    ['Run 3: Density contrast 0 to 3 g/cm³', true],
  ]);
  const iterations = (await call('run.details', { id: 1 })).snapshots.map((snapshot) => snapshot.iteration);
  expect([iterations.length, iterations[0], iterations[9]]).toEqual([10, 1, state().runs[0].summary.iterations]);
});

it('cancels a run before the call returns, and keeps the worker and its operator', async () => {
  await call('draft.update', { settings: SLOW });
  const [id] = await call('run.start');
  await iteration(2);
  await call('run.cancel', { id });
  expect(state().runs[0].status).toBe('cancelled');
  await invert({ bounds: [0, 1] });
  expect(state().runs[1].summary).toMatchObject({ converged: true, operator: { reused: true } });
});

it('fails one run when the worker is killed, and goes on with the next', async () => {
  await call('draft.update', { settings: SLOW });
  await call('run.start', { sweep: { bounds: ['0,0.05', '0,1'] } });
  await iteration(2);
  workers.at(-1).kill();
  await idle();
  expect(state().runs).toMatchObject([
    { status: 'failed', failure: expect.stringContaining('ended unexpectedly (SIGKILL)') },
    { status: 'done' },
  ]);
});

it('stops a run that is deleted, and one whose project closes can be resumed', async () => {
  await call('draft.update', { settings: SLOW });
  await call('run.start', { sweep: { seed: [1, 2, 3] } });
  await iteration(1);
  await call('item.delete', { item: { type: 'run', id: 1 } });
  await iteration(1);
  await expect(call('project.rename', { name: 'x' })).rejects.toThrow('while it has runs in the queue');
  const { path } = state();
  await call('project.close');
  await call('project.open', { path });
  expect(state()).toMatchObject({ resumable: [2, 3], runs: [{ status: 'interrupted' }, { status: 'queued' }] });
});

it('renames and duplicates a project, never over another', async () => {
  await invert();
  await call('project.rename', { name: 'North block' });
  await call('project.duplicate', { name: 'Trial' });
  await expect(call('project.rename', { name: 'North block' })).rejects.toThrow('already exists');
  expect(state()).toMatchObject({ name: 'Trial', runs: [{ status: 'done' }] });
  await expect(call('project.upload', { name: 'junk.plumbline', bytes: new Uint8Array(9) })).rejects.toThrow(
    'junk.plumbline is not a Plumbline project',
  );
  await call('project.close');
  expect(readdirSync(here.path('home/projects'))).toEqual(['North block.plumbline', 'Trial.plumbline']);
  expect(application.session.state().recents.map(({ name }) => name)).toEqual(['Trial', 'North block']);
});
