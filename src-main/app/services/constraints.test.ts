import { afterAll, beforeAll, expect, it } from 'vitest';
import { editCells } from '#engine/geometry/mesh-edit';
import { constraintList } from '#main/contract/constraints';
import { unpack } from '#main/runtime/packing';
import { applicationIn } from '#test/application';
import { dikes, dikeTables } from '#test/dikes';
import { scratchFolder } from '#test/program';

// One project goes through these in turn.
const here = scratchFolder();
const application = applicationIn(here);
const ask = application.call;
const project = application.state;
const fileOf = (name, text = here.text(name)) => ({ name, bytes: Buffer.from(text) });
const take = (file, reading?) => ask('import.stage', file).then(() => ask('import.accept', reading));

async function viewed(what) {
  const { values } = await ask('constraints.view', { what });
  return unpack({ [values.hash]: values }, values.hash);
}

let survey, holes;
beforeAll(async () => {
  here.writeRecipe(dikes);
  survey = await take(fileOf('gravity.csv'));
  await take(fileOf('mesh.msh'));
  await ask('files.stage', { files: Object.entries(dikeTables()).map(([name, text]) => fileOf(name, text)) });
  holes = await ask('holes.accept', { choices: {} });
});
afterAll(() => (application.close(), here.remove()));

it('takes the background from the Bouguer step, and puts a run out of date when a hole is switched off', async () => {
  await ask('steps.set', { id: survey, steps: [{ type: 'bouguer', density: '2.7' }], label: 'Reduce' });
  const [id] = await ask('run.start');
  await application.idle();
  const { result } = await ask('run.details', { id });
  expect([result.settings.background, result.holes[0].cells[0].recovered]).toEqual([2.7, -0.03]);

  await ask('holes.use', { id: holes, use: { each: [{ name: 'DH1', off: true }] }, label: 'Off' });
  expect(project().runs[0].changedInputs).toEqual(['Drill holes']);
  await ask('edit.undo');
  expect(project().runs[0].changedInputs).toEqual([]);

  const stopped = ask('holes.blindTest', { run: id, hole: 0 });
  await Promise.all([ask('holes.stopBlindTest'), stopped]);
  expect((await ask('run.details', { id })).result.holes[0].blind).toBeUndefined();
});

it('keeps the place of a constraint that is switched off', async () => {
  const cover = await ask('region.add', {
    name: 'Cover',
    shape: { type: 'depth', side: 'above', depth: 50 },
    effect: { weight: 5 },
  });
  expect((await viewed('weights')).filter((weight) => weight === 5).length).toBeGreaterThan(490);
  await ask('constraints.arrange', { order: [cover, holes], used: [holes], label: 'Off' });
  expect(constraintList(project().inputs, project().draft).map(({ id }) => id)).toEqual([cover, holes]);
  expect(await viewed('weights')).not.toContain(5);
});

it('carries a model over to an edited mesh, and leaves the imported mesh alone', async () => {
  const id = await take(fileOf('upper.den', '0.75\n0.25\n0.5\n0.5\n0.5\n0.5\n0.5\n0.5\n'.repeat(500)));
  await ask('model.use', { id, role: 'upper' });
  const mesh = { ...editCells(dikes.mesh, 'dx', 0, 'split'), dz: [100, 300] };
  await ask('mesh.save', { mesh, from: dikes.mesh, label: 'Edit' });
  const upper = await viewed('upper');
  expect([upper.length, ...upper.slice(0, 4)]).toEqual([26 * 20 * 2, 0.5, 0.5, 0.5, 0.5]);
  expect(project().inputs.flatMap(({ data }) => data.mesh ?? [])).toEqual([dikes.mesh, mesh]);
});

it('lists collars off the ground, and lifts buried stations', async () => {
  await take(fileOf('ground.csv', 'x,y,z\n0,0,150\n1250,0,150\n0,1000,150\n1250,1000,150\n'), { kind: 'terrain' });
  await ask('files.stage', { input: holes });
  expect((await ask('holes.preview', { choices: {} })).issues[0]).toMatchObject({
    table: 'collars.csv',
    line: 2,
    text: 'DH1 starts 150 m below the ground.',
  });
  const advice = async () => (await ask('mesh.review')).advice.map(({ text }) => text).join();
  expect(await advice()).toContain('under the terrain');
  await ask('mesh.liftStations');
  expect(await advice()).not.toContain('under the terrain');
});
