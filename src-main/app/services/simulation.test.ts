import { afterAll, beforeAll, expect, it } from 'vitest';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';

// One project goes through these in turn.
const here = scratchFolder();
const application = applicationIn(here);
const ask = application.call;
const project = application.state;
const take = (name, text, reading) =>
  ask('import.stage', { name, bytes: Buffer.from(text) }).then(() => ask('import.accept', reading));

const places = Array.from({ length: 100 }, (_, i) => [400_000 + 60 * (i % 10), 7e6 + 60 * Math.floor(i / 10)]);
const groundAt = (x) => 500 + (x - 400_000) / 10;

let survey, terrain, id;
beforeAll(async () => {
  const rows = places.map(([x, y], i) => `${x},${y},${groundAt(x) + 40},${i},3\n`);
  const choices = { crs: 'EPSG:28354', field: [52_000, -55, 6], placement: 'airborne' };
  survey = await take('air.csv', `x,y,z,tmi,sd\n${rows.join('')}`, { choices });
  const ground = places.map(([x, y]) => `${x},${y},${groundAt(x)}\n`);
  terrain = await take('dem.csv', `x,y,z\n${ground.join('')}`, { kind: 'terrain' });
  await ask('draft.update', { settings: { magneticError: '50', cellSize: '60' } });
  id = await ask('design.create');
});
afterAll(() => (application.close(), here.remove()));

it("starts a design from the project's stations, terrain, noise and field", async () => {
  const { data } = project().documents[0];
  expect(data).toMatchObject({
    terrain,
    survey: { stations: survey, airborne: true },
    readings: [{ component: 'tmi', floor: 3 }],
  });
  // A degree west of the zone's middle at 27° S, grid north is 0.46° east of true north.
  expect(data.field).toEqual([52_000, -55, 5.5]);
  const { stations, edges, findings } = await ask('design.simulate', { id });
  expect([...stations.z]).toEqual(places.map(([x]) => groundAt(x) + 40));
  expect(edges[0][0][0][2]).toBeCloseTo(groundAt(400_270) - data.bodies[0].shape.depth, 6);
  expect(findings).toMatchObject([{ verdict: 'yes' }]);
});

it('inverts its readings with the field and noise that made them, and undoes all that it added', async () => {
  const before = project();
  await ask('design.adopt', { id });
  expect(project().draft).toMatchObject({ inputs: [project().inputs[2].id, terrain] });
  expect(project().draft.settings).toEqual({ cellSize: '60' });
  const [run] = await ask('run.start');
  await application.idle();
  const { result } = await ask('run.details', { id: run });
  expect(result.surveys).toMatchObject([{ placement: 'airborne', field: { declination: 5.5 } }]);
  expect(project().runs[0].summary.converged).toBe(true);
  while (project().undo !== before.undo) await ask('edit.undo');
  expect(project()).toMatchObject({ inputs: before.inputs, documents: before.documents, draft: before.draft });
});

it('says so when the survey that it borrows has gone', async () => {
  await ask('item.delete', { item: { type: 'input', id: survey } });
  await expect(ask('design.simulate', { id })).rejects.toThrow('The survey that Design 1 uses is not in the project');
});
