import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { currentFit } from '#main/contract/profile';
import { encodePng } from '#main/workflows/report/figures/png';
import { applicationIn } from '#test/application';
import { csvOf, cylinderBody, cylinderGravity, DISTANCES, LINE, placeAt } from '#test/cylinder';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
const application = applicationIn(here);
const { call, state } = application;
afterAll(() => (application.close(), here.remove()));

const documentOf = (id) => state().documents.find((one) => one.id === id);
const change = (id, changes) =>
  call('profile.save', { id, label: 'Draw', profile: { ...documentOf(id).data, ...changes } });

let survey, id;
beforeAll(async () => {
  const rows = [-200, 0, 200].flatMap((offset, line) =>
    DISTANCES.map((at) => [`L${line}`, ...placeAt(at, offset), 0, cylinderGravity(at) + 1, 0.005]),
  );
  here.write('area.csv', csvOf('line,x,y,z,gz,sd', rows));
  survey = await application.bring('area.csv', { choices: { crs: 'EPSG:32750' } });
  id = await call('profile.create', { flightLine: 'L1' });
});

it('is made from a flight line or a drawn line, and not from a whole area', async () => {
  expect(documentOf(id)).toMatchObject({ name: 'Line L1', data: { line: LINE, corridor: null } });
  await expect(call('profile.create', {})).rejects.toThrow('not one line');
  await expect(call('profile.create', { flightLine: 'L9' })).rejects.toThrow('has no line "L9"');
  const drawn = await call('profile.create', { line: [placeAt(2000, 180), placeAt(0, 180)] });
  const [{ stations }] = (await call('profile.data', { id: drawn })).surveys;
  expect(Array.from(stations.x)).toEqual(DISTANCES.toReversed().map((at) => placeAt(at, 200)[0]));
  await call('edit.undo');
});

it('projects the wells that are near, and takes the next run’s errors', async () => {
  const wells = csvOf('name,x,y,depth', [
    ['Near', ...placeAt(900, 30), 120],
    ['Far', ...placeAt(900, 600), 50],
  ]);
  await call('files.stage', { files: [{ name: 'wells.csv', bytes: Buffer.from(wells) }] });
  await call('control.accept', { role: 'wells', choices: {} });
  await call('draft.update', { settings: { error: '0.01' } });
  const { holes, surveys } = await call('profile.data', { id });
  expect(holes).toMatchObject([
    { name: 'Near', offset: expect.closeTo(30), basement: { at: [expect.closeTo(900), -120] } },
  ]);
  expect(surveys[0].deviations[0]).toBe(0.01);
});

it('keeps a polygon that crosses itself, and says so when it is used', async () => {
  const [first, second, ...rest] = cylinderBody().vertices;
  await change(id, { bodies: [cylinderBody({ vertices: [second, first, ...rest] })] });
  for (const [name, more] of [['fit'], ['send', { as: 'fixed' }], ['export', { format: 'svg' }]])
    await expect(call(`profile.${name}`, { id, ...more })).rejects.toThrow('Pipe crosses itself');
  expect((await call('report.make', { format: 'html' })).warnings).toEqual([expect.stringContaining('crosses itself')]);
  expect(documentOf(id).data.bodies[0].vertices).toHaveLength(12);
});

it('fits as one edit, which a stop or a change meanwhile prevents', async () => {
  await change(id, { bodies: [cylinderBody({ density: 0.1, free: ['density'], colour: '#123456' })] });
  const stopped = call('profile.fit', { id });
  await call('profile.stop');
  expect(await stopped).toBeNull();
  const overtaken = expect(call('profile.fit', { id })).rejects.toThrow('changed meanwhile');
  await change(id, { corridor: 20 });
  await overtaken;

  const fit = await call('profile.fit', { id });
  const { data } = documentOf(id);
  expect(data.bodies[0]).toMatchObject({ density: expect.closeTo(0.5, 3), colour: '#123456' });
  expect(data.surveys[0].regional.level).toBeCloseTo(1, 3);
  expect(currentFit(data)).toEqual(fit);
  await call('edit.undo');
  expect(documentOf(id).data.bodies[0].density).toBe(0.1);
  await call('edit.redo');
});

it('sends its bodies in place of those it sent before, and traces the run', async () => {
  await call('profile.send', { id, as: 'fixed' });
  const [region] = await call('profile.send', { id, as: 'reference' });
  const regions = state().inputs.filter(({ data }) => data.region);
  expect(regions).toMatchObject([
    { id: region, data: { region: { effect: { value: expect.closeTo(0.5, 3), firm: false } } } },
  ]);
  const [run] = await application.invert({ cellSize: 80, regional: 'level' });
  expect(state().runs[0].inputs.map((input) => input.id)).toEqual([survey, region]);
  expect((await call('profile.trace', { id, run })).notes.join()).toContain('would overlap');
  expect((await call('profile.trace', { id, run, replaces: true })).added).toBeGreaterThan(0);
  expect(currentFit(documentOf(id).data)).toBeUndefined();
  const page = Buffer.from((await call('report.make', { format: 'html' })).bytes).toString();
  expect(page).toMatch(/Depth slices.*Profile models/s);
});

it('keeps a picture through a save, and exports', async () => {
  await expect(call('profile.setPicture', { id, file: { name: 'a.tif', bytes: new Uint8Array(40) } })).rejects.toThrow(
    'PNG or JPEG',
  );
  await call('profile.setPicture', {
    id,
    file: { name: 'seismic.png', bytes: encodePng(4, 1, new Uint8ClampedArray(16)) },
  });
  await change(id, { exaggeration: 2 });
  const { data, files } = documentOf(id);
  expect([data.backdrop.picture, Object.keys(files)]).toMatchObject([
    { left: 0, right: 2000, top: 0, bottom: -500 },
    ['picture'],
  ]);
  const { bytes } = await call('profile.export', { id, format: 'csv' });
  expect(Object.keys(unzipSync(bytes))).toEqual(['Line L1 curves.csv', 'Line L1 bodies.csv']);
  expect(Buffer.from((await call('profile.export', { id, format: 'dxf' })).bytes).toString()).toContain('32750');
});

it('follows its survey into another projection, and outlives it', async () => {
  await change(id, { corridor: 20 });
  await call('import.stage', { input: survey });
  await call('import.accept', { replace: survey, choices: { toCrs: 'EPSG:32751' } });
  expect((await call('profile.data', { id })).surveys[0].observed).toHaveLength(DISTANCES.length);
  await call('item.delete', { item: { type: 'input', id: survey } });
  expect(await call('profile.data', { id })).toMatchObject({
    surveys: [],
    warnings: [expect.stringContaining('no longer')],
  });
});

it('is made from a file of distances, and keeps them', async () => {
  await call('project.close');
  here.write(
    'distances.csv',
    csvOf(
      'distance,gz',
      DISTANCES.slice(4).map((at) => [at, cylinderGravity(at)]),
    ),
  );
  here.write('levels.csv', 'distance,elevation\n0,100\n2000,120');
  await application.bring('distances.csv');
  await application.bring('levels.csv');
  const made = await call('profile.create', {});
  const { surveys, ground } = await call('profile.data', { id: made });
  expect([documentOf(made).data.line[0], surveys[0].stations.z[0], ground.at(-1)]).toEqual([[0, 0], 102, [2000, 120]]);
});
