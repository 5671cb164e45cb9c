import { afterAll, beforeEach, expect, it } from 'vitest';
import { readSettings } from '#engine/run/settings';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';
import { LOOP_CRS, LOOP_STATIONS, LOOP_TIE, loopDump, loopTable } from '#test/scintrex';
import { recordAppraisal } from './appraisals';

const here = scratchFolder();
const application = applicationIn(here);
const ask = application.call;
const project = application.state;
const dataOf = (id) => project().inputs.find((input) => input.id === id).data;
const fileOf = (name, text) => ({ name, bytes: Buffer.from(text) });
const TABLE = fileOf('gnss.csv', loopTable());
const correct = (id, choices) =>
  ask('import.stage', { input: id }).then(() => ask('import.accept', { replace: id, choices }));

beforeEach(() => application.session.closeProject());
afterAll(() => (application.close(), here.remove()));

async function importDump(choices = {}) {
  await ask('import.stage', fileOf('dump.txt', loopDump()));
  const { proposal } = await ask('import.preview', { choices });
  const steps = proposal.steps.map((step) => (step.type === 'tie' ? { ...step, gravity: LOOP_TIE.gravity } : step));
  return ask('import.accept', { choices, steps });
}

async function expectAnomaly(id, crs = LOOP_CRS) {
  const { after, fault, proposal } = await ask('steps.show', { id });
  expect([fault, proposal]).toEqual([undefined, undefined]);
  expect([...after.values]).toEqual(LOOP_STATIONS.map(({ anomaly }) => expect.closeTo(anomaly, 2)));
  expect(after.longitude[0]).toBeCloseTo(LOOP_STATIONS[0].longitude, 6);
  expect(dataOf(id).inspection.crs).toContain(crs);
  return after;
}

it('leads a dump to its anomaly, in the system of its table', async () => {
  const id = await importDump();
  expect(
    dataOf(id)
      .steps.map(({ type }) => type)
      .join(),
  ).toBe('positions,tide,drift,tie,normal-gravity,free-air,bouguer');
  expect((await ask('steps.show', { id })).fault).toContain('Choose the table');
  expect((await ask('steps.previewPositions', { ...TABLE, id })).inspection.warnings[0]).toContain(
    'no coordinate system',
  );
  await ask('steps.setPositions', { ...TABLE, id, step: 0, choices: { crs: LOOP_CRS } });
  await expectAnomaly(id);
  await correct(id, {});
  await expectAnomaly(id);
});

it("takes the dump's system, whether that is chosen before the table, after it or wrongly at first", async () => {
  for (const first of [LOOP_CRS, undefined, 'EPSG:32634']) {
    application.session.closeProject();
    const id = await importDump({ crs: first });
    await ask('steps.setPositions', { ...TABLE, id, step: 0 });
    if (first !== LOOP_CRS) await correct(id, { crs: LOOP_CRS });
    expect((await expectAnomaly(id)).x[0]).toBeCloseTo(LOOP_STATIONS[0].x, 2);
  }
});

it('carries the stations once into another system, by itself or behind another survey', async () => {
  const id = await importDump();
  await ask('steps.setPositions', { ...TABLE, id, step: 0, choices: { crs: LOOP_CRS } });
  await correct(id, { toCrs: 'EPSG:32733' });
  const { x } = await expectAnomaly(id, 'EPSG:32733');
  expect(x[0]).toBeGreaterThan(900_000);

  application.session.closeProject();
  await ask(
    'import.stage',
    fileOf(
      'a.csv',
      loopTable('x,y,z,gz', (s) => [s.x, s.y, s.z, s.anomaly]),
    ),
  );
  const first = await ask('import.accept', { choices: { crs: LOOP_CRS } });
  const second = await importDump();
  await ask('steps.setPositions', { ...TABLE, id: second, step: 0 });
  await correct(first, { toCrs: 'EPSG:32733' });
  expect((await expectAnomaly(second, 'EPSG:32733')).x[0]).toBeCloseTo(x[0], 1);
});

it('shows a run as out of date if it was stored with the former reductions, and does not appraise it', async () => {
  const id = await importDump();
  const { project: file } = application.session;
  const stored = async (steps, reductions) => {
    await ask('steps.set', { id, steps, label: 'Steps' });
    const run = file.runs.add([{ id, name: 'dump.txt', data: dataOf(id) }], readSettings({}));
    if (!reductions) file.runs.update(run, { inputs: [{ id, name: 'dump.txt', data: dataOf(id) }] });
    return project().runs.at(-1);
  };
  expect((await stored([{ type: 'bouguer' }], true)).changedInputs).toEqual([]);
  expect((await stored([{ type: 'drift' }, { type: 'bouguer', off: true }], false)).changedInputs).toEqual([]);
  const old = await stored([{ type: 'bouguer' }], false);
  expect(old.changedInputs).toEqual(['the reduction of dump.txt']);
  await expect(recordAppraisal(application.session, old.id, {})).rejects.toThrow('older gravity reduction');
});
