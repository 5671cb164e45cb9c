import { inflateSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import { readGrid } from '#main/formats/grids/index';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import { unpack } from '#main/runtime/packing';
import { importFile } from '#main/workflows/import/import-job';
import { FIELD, jointBoxes, magneticBoxes, makeProject } from '#test/made-project';
import { scratchFolder } from '#test/program';
import { appraise } from './bodies';
import { exportRun } from './export-job';
import { openRun } from './finished-run';
import { findingsOn, requirementFinding } from './verdict';

const here = scratchFolder();
afterAll(here.remove);
let joint, magnetic;
beforeAll(async () => {
  const surveys = [
    { name: 'gravity.csv', stations: 20, chiSquared: 5, target: 26 },
    { name: 'mag.csv', stations: 20, chiSquared: 39, target: 26 },
  ];
  const settings = { bounds: [-1, 1], susceptibilityBounds: [0, 0.05] };
  const summary = { surveys, chiSquared: 44, target: 52, converged: false };
  await makeProject(here.path('p.plumbline'), [{ ...jointBoxes(), settings, summary }, magneticBoxes()]);
  [joint, magnetic] = ProjectFile.read(here.path('p.plumbline'), (project) =>
    [1, 2].map((id) => storedRun(project, id)),
  );
});

const exported = async (run, format, options = {}) =>
  (await exportRun({ run, stem: 'a', options: { format, what: 'model', ...options } })).files[format];
const rowsOf = async (run, options?) =>
  Papa.parse(strFromU8(await exported(run, 'csv', options)).trim(), { header: true, dynamicTyping: true }).data;
const peakOf = (bytes) => Math.max(...readUbcModel({ name: '', text: strFromU8(bytes) }).filter(Number.isFinite));

it('writes each property to the UBC-GIF file of its unit', async () => {
  expect(peakOf(await exported(joint, 'den'))).toBe(0.75);
  expect(peakOf(await exported(joint, 'sus'))).toBeCloseTo(0.05, 7);
  expect(peakOf(await exported(joint, 'mod', { property: 'support' }))).toBe(1);
});

it('puts all that was inverted for in one block model, cut on the first', async () => {
  const rows = await rowsOf(joint, { cutOff: 0.5 });
  expect(rows).toHaveLength(24);
  expect(rows[0]).toEqual({
    ...{ x: 452_190, y: 7_551_135, z: 350, dx: 20, dy: 30, dz: 20, density_contrast_g_cm3: 0.75 },
    ...{
      susceptibility_SI: 0.05,
      magnetization_east_SI: 0.04,
      magnetization_north_SI: 0,
      magnetization_down_SI: -0.03,
    },
  });
  expect((await rowsOf(joint, { property: 'all', cutOff: 0.5 }))[0]).toMatchObject({
    support: 1,
    density_sd_g_cm3: 0.125,
  });
  expect(Object.keys((await rowsOf(magnetic))[0])).toEqual(['x', 'y', 'z', 'susceptibility_SI', 'dx', 'dy', 'dz']);
});

it('keeps each property’s values under its own name in OMF and geoh5', async () => {
  const omf = Buffer.from(await exported(joint, 'omf', { omfReader: 'discretize' }));
  const objects = JSON.parse(omf.subarray(Number(omf.readBigUInt64LE(52))).toString());
  const { start, length } = objects[Object.values(objects).find(({ name }) => name === 'susceptibility').array].array;
  const values = new Float64Array(Uint8Array.from(inflateSync(omf.subarray(start, start + length))).buffer);
  expect(Math.max(...values.filter(Number.isFinite))).toBeCloseTo(0.05, 7);

  const hdf5 = await import('h5wasm');
  (await hdf5.ready).FS.writeFile('/joint', await exported(joint, 'geoh5'));
  const data = new hdf5.File('/joint', 'r').get('GEOSCIENCE/Data');
  const peaks = data.keys().map((id) => [data.get(id).attrs.Name.value, Math.max(...data.get(`${id}/Data`).value)]);
  expect(Object.fromEntries(peaks)).toMatchObject({ density_contrast: 0.75, susceptibility: expect.closeTo(0.05, 7) });
});

it('gives a magnetic body a direction and no mass', async () => {
  const [body] = await rowsOf(joint, { what: 'bodies', property: 'susceptibility' });
  expect(body).toMatchObject({ name: 'Magnetic 1', volume_m3: 360_000, mean_si: 0.05, mean_g_cm3: 0.75, mag_decl: 90 });
  expect(body.mag_incl).toBeCloseTo(-36.87, 2);
  // cos θ = cos 65° sin 25° × 0.8 − sin 65° × 0.6.
  expect(body.from_field).toBeCloseTo(113.63, 1);
  expect(Object.keys(body).join()).not.toMatch(/tonnage|excess/);
  const sheets = Object.values(unzipSync(await exported(magnetic, 'xlsx', { what: 'bodies' })));
  expect(sheets.map((bytes) => strFromU8(bytes)).join()).not.toMatch(/g\/cm|mass|density/i);
  expect(appraise(openRun(magnetic), 0.02).balance).toBeNull();
});

it('says how much of a body the data constrain, and takes the Gauss integral of surface gravity alone', () => {
  const { bodies, balance } = appraise(openRun(joint), 0.5);
  expect(bodies[0]).toMatchObject({ constrained: 0.4, otherMean: expect.closeTo(0.05, 7) });
  const alone = openRun({ ...joint, result: { ...joint.result, surveys: joint.result.surveys.slice(0, 1) } });
  expect(balance.gauss).toBe(appraise(alone, 0.5).balance.gauss);
  expect(appraise({ ...alone, surveys: openRun(joint).surveys.slice(2) }, 0.5).balance.gauss).toBeNull();
});

it('never mixes units in a table of readings without saying so, nor in a grid at all', async () => {
  const rows = await rowsOf(joint, { what: 'data' });
  expect([...new Set(rows.map(({ survey, component, unit }) => `${survey} ${component} ${unit}`))]).toEqual([
    ...['gravity.csv gz mGal', 'mag.csv tmi nT', 'ftg.csv gxz E', 'ftg.csv gzz E', 'holes.csv gz mGal'],
  ]);
  const top = async (options) => {
    const bytes = await exported(joint, 'tif', { what: 'data', ...options });
    return Math.max(
      ...(await readGrid({ name: '', bytes: new Uint8Array(bytes) })).grid.values.filter(Number.isFinite),
    );
  };
  const gravity = await top({});
  expect((await top({ survey: 'gzz' })) / gravity).toBeCloseTo(20, 4);
  expect((await top({ property: 'susceptibility' })) / gravity).toBeCloseTo(100, 4);
});

it('writes magnetic and gradient observations that read back as they were', async () => {
  const back = async (name, survey) => {
    const bytes = await exported(joint, 'obs', { what: 'data', survey });
    return { text: strFromU8(bytes), ...(await importFile({ file: { name, bytes }, kind: 'survey', choices: {} })) };
  };
  expect((await back('a.mag', '2')).data).toMatchObject({ component: 'tmi', field: FIELD });
  const { text, data, arrays } = await back('a.gg', 'ftg.csv');
  expect([text.split('\n')[0], data.component, ...data.others]).toEqual(['datacomp=yz,zz', 'gzz', 'gxz']);
  const first = ['values:gxz', 'values', 'deviations:gxz', 'deviations'].map(
    (key) => unpack(arrays, data.arrays[key])[0],
  );
  expect(first).toEqual([10.25, 20.5, 0.5, 1].map((value) => expect.closeTo(value, 9)));
});

it('cautions against a main body that explains little, whatever a test says of it', () => {
  const findingFor = (explains) =>
    requirementFinding(openRun(magnetic), { name: 'Magnetic 1', explains, test: { verdict: 'required' } })[0];
  expect([0.06, 0.6].map((explains) => findingFor(explains).isGood)).toEqual([false, true]);
});

it('judges each survey by its own target, and each property by its own bounds', () => {
  const texts = findingsOn(openRun(joint)).map(({ text }) => text);
  expect(texts[0]).toBe('The data are not fitted: χ² is 1.5 × its target for mag.csv.');
  expect(texts).toContain('Density contrast: no cell of a body is at a bound.');
  expect(texts).toContainEqual(expect.stringMatching(/^Susceptibility: the contrast is at a bound in 100%/));
});

it.each([
  ['den', { property: 'susceptibility' }, '.den is for values in g/cm³'],
  ['vtr', { property: 'gold' }, 'has no gold. It has density, susceptibility'],
  ['csv', { property: 'susceptibility', absolute: true }, 'only density has an absolute value'],
  ['csv', { what: 'bodies', property: 'support' }, 'are of density or susceptibility'],
  ['dxf', { property: 'all' }, 'holds several properties'],
  ['dxf', { property: 'susceptibility', cutOff: 0.3 }, 'above +0.3\u00a0SI'],
  ['csv', { what: 'data', survey: '9' }, 'Its surveys are 1 (gravity.csv, gz), 2 (mag.csv, tmi)'],
  ['tif', { what: 'data', survey: 'holes.csv' }, 'downhole readings cannot be gridded'],
  ['omf', {}, 'east fastest (omf-rust, omf-python), or up fastest (geoscience-analyst'],
  ['csv', { omfReader: 'omf-rust' }, 'An OMF reader applies to .omf'],
  ['csv', { survey: '1' }, 'A survey applies to data'],
])('refuses .%s with %j', async (format, options, message) => {
  await expect(exported(joint, format, options)).rejects.toThrow(message);
});

it('never writes susceptibility as density', async () => {
  await expect(exported(magnetic, 'den')).rejects.toThrow('has no density, only susceptibility. Use .sus.');
});

it.each([
  ['dxf', {}, /^999\nSimulated data: /],
  ['csv', {}, /,simulated\n.*,yes\n/],
  ['csv', { what: 'bodies' }, /,simulated\n.*,yes\n/],
])('says in a .%s with %j that the data are simulated', async (format, options, mark) => {
  const inputs = magnetic.inputs.map((one) => ({ ...one, data: { ...one.data, simulated: true } }));
  const request = { stem: 'a', options: { format, what: 'model', ...options } };
  const { files, warnings } = await exportRun({ ...request, run: { ...magnetic, inputs } });
  expect(strFromU8(files[format])).toMatch(mark);
  expect(warnings.join()).toContain('The data are simulated');
  expect(strFromU8(await exported(magnetic, format, options))).not.toMatch(/simulated/i);
});

it('keeps in a table the name and note of a body that has merged into another', async () => {
  const notes = [
    { at: [452_240, 7_551_150, 335], name: 'Cap', note: 'Trench first' },
    { at: [452_190, 7_551_135, 350], name: 'Lens', note: '' },
  ];
  const [body] = await rowsOf({ ...joint, interpretation: { cutOffs: {}, notes } }, { what: 'bodies', cutOff: 0.5 });
  expect(body).toMatchObject({ name: 'Lens', note: 'At this cut-off it includes Cap (Trench first).' });
});
