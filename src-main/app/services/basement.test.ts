import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { applicationIn } from '#test/application';
import { BOWL, writeBowl } from '#test/bowl';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
const application = applicationIn(here);
const { call, state, idle } = application;
afterAll(() => (application.close(), here.remove()));

async function bringWells(replace?) {
  await call('files.stage', { files: [{ name: 'wells.csv', bytes: readFileSync(here.path('wells.csv')) }] });
  return call('control.accept', { role: 'wells', choices: {}, replace });
}
const runOf = (id) => state().runs.find((run) => run.id === id);
const basementOf = async (id) => (await call('run.details', { id })).result.basement;

let survey, wells, first;
beforeAll(async () => {
  writeBowl(here);
  survey = await application.bring('gravity.csv', { choices: { crs: 'EPSG:32750' } });
  wells = await bringWells();
  await call('basement.update', { settings: { contrast: '-0.4' } });
  [first] = await application.invert({ bounds: ['-1', '1'] });
});

it('repeats to the bit, and starts again once cancelled', async () => {
  expect(runOf(first)).toMatchObject({ status: 'done', settings: { bounds: null, basement: { contrast: -0.4 } } });
  const [, again] = await Promise.all([call('run.repeat', { id: first }), call('run.repeat', { id: first })]);
  await call('run.cancel', { id: again });
  expect(runOf(again).status).toBe('cancelled');
  await call('run.resume', { ids: [again] });
  await idle();
  expect(await basementOf(again)).toEqual(await basementOf(first));
  await expect(call('trust.start', { run: first, settings: { ensemble: 4 } })).rejects.toThrow('no bodies');
});

it('as a constraint, it makes the next run a 3-D one that has the fill and not the wells', async () => {
  await call('basement.constrain', { run: first });
  const [fill] = await call('basement.constrain', { run: first });
  expect(state().inputs.find(({ id }) => id === fill).data.region.effect).toEqual({ value: -0.4, firm: true });
  const [beneath] = await application.invert({ cellSize: 375 });
  expect(runOf(beneath).inputs.map(({ id }) => id)).toEqual([survey, fill]);
  expect((await call('run.check', { run: beneath })).map(({ topic }) => topic)).not.toContain('basin');
});

it('is out of date once its wells change, and a clone brings back its own', async () => {
  here.write('wells.csv', `x,y,depth\n${BOWL.east},${BOWL.north},480`);
  await bringWells(wells);
  expect(runOf(first).changedInputs).toEqual(['wells.csv']);
  await call('run.clone', { id: first });
  const { draft, inputs } = state();
  const control = inputs.filter(({ id, data }) => data.control && draft.inputs.includes(id));
  expect([draft.seeksBasement, control.map(({ data }) => data.inspection.count)]).toEqual([true, [5]]);
});

it('its wells follow the survey into another projection', async () => {
  await call('import.stage', { input: survey });
  await call('import.accept', { replace: survey, choices: { toCrs: 'EPSG:32751' } });
  const [stations, moved] = [survey, wells].map(
    (input) => state().inputs.find(({ id }) => id === input).data.inspection,
  );
  const [west, east] = stations.taken.xRange;
  expect(Math.abs(moved.xRange[0] - (west + east) / 2)).toBeLessThan(5);
});
