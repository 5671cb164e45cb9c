import { afterAll, beforeAll, expect, it } from 'vitest';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';

// One project goes through these in turn.
const here = scratchFolder();
const application = applicationIn(here);
const ask = application.call;
const project = application.state;
const surveys = () => project().inputs.filter(({ data }) => data.kind === 'survey');

let id;
beforeAll(async () => {
  // Montana's state plane, in feet.
  const rows = Array.from({ length: 144 }, (_, i) => [
    1e6 + 200 * (i % 12),
    7e5 + 200 * Math.floor(i / 12),
    0,
    i / 99,
    0.005,
  ]);
  await ask('import.stage', { name: 'real.csv', bytes: Buffer.from(`x,y,z,gz,sd\n${rows.join('\n')}`) });
  await ask('import.accept', { choices: { crs: 'EPSG:2256', lengthUnit: 'ft' } });
  id = await ask('design.create');
});
afterAll(() => (application.close(), here.remove()));

it('marks simulated readings, which keep the place and the system of the survey that they were designed on', async () => {
  await ask('design.adopt', { id });
  const [real, simulated] = surveys().map(({ data }) => data);
  expect([real.simulated, simulated.simulated]).toEqual([undefined, true]);
  expect(simulated.arrays.x).toBe(real.arrays.x);
  expect(project().inputs.map(({ data }) => data.inspection.crs)).toEqual(Array(3).fill(real.inspection.crs));

  const design = project().documents[0].data;
  const survey = { ...design.survey, layout: 'grid', spacing: 60 };
  await ask('design.save', { id, design: { ...design, survey }, label: 'Lay out a grid' });
  await ask('design.adopt', { id });
  expect(surveys()[2].data.inspection.crs).toBe(real.inspection.crs);
});

it('gives each simulated model a name of its own', () => {
  const models = project().documents.filter(({ kind }) => kind === 'model');
  expect(models.map(({ name }) => name)).toEqual(['True density (Design 1)', 'True density (Design 1, 2)']);
});

it('queues nothing of a sweep of cell sizes on an edited mesh', async () => {
  await ask('draft.update', { settings: { cellSize: 60 } });
  const { mesh } = await ask('run.forecast');
  await ask('mesh.save', { mesh, from: mesh, label: 'Edit' });
  await expect(ask('run.start', { sweep: { cellSize: [30, 60] } })).rejects.toThrow(
    'the cells are those of Edited mesh',
  );
  expect(project().runs).toEqual([]);
});

it.each([[null], ['0,1']])('reports a body that sits on a region’s bound, with the run’s bounds %s', async (bounds) => {
  if (!bounds) {
    const shape = { type: 'level', side: 'below', elevation: 100 };
    await ask('region.add', { name: 'Cap', shape, effect: { upper: 0.08 } });
  }
  await ask('draft.update', { settings: { bounds } });
  const [run] = await ask('run.start');
  await application.idle();
  const finding = (await ask('run.check', { run })).find(({ topic }) => topic === 'bounds');
  expect(finding).toMatchObject({
    isGood: false,
    text: expect.stringMatching(/^The contrast is at a bound in .* controls the size/),
  });
});

it.each(['cube', 'mixed-bodies'])('marks the surveys of the example %s', async (name) => {
  await ask('project.example', { name });
  expect(new Set(surveys().map(({ data }) => data.simulated))).toEqual(new Set([true]));
  await ask('run.cancel', { id: project().runs[0].id });
});
