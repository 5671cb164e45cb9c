import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { bodyMeasurer } from '#engine/appraisal/bodies';
import { connectedCells } from '#engine/geometry/connected-cells';
import { readGrid } from '#main/formats/grids/index';
import { readUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import { makeProject, twoBoxes } from '#test/made-project';
import { scratchFolder } from '#test/program';
import { parseArguments } from '../flags/arguments';
import { exportCommand } from './export';

const here = scratchFolder();
afterAll(here.remove);
beforeAll(async () => {
  const notes = [{ at: [452_190, 7_551_130, 315], name: '=Lens', note: 'Drill it' }];
  const runs = [
    { ...twoBoxes(), settings: { background: 2.8 }, interpretation: { notes } },
    { ...twoBoxes(90), summary: { converged: false } },
  ];
  await makeProject(here.path('p.plumbline'), runs, {
    crs: 'EPSG:28354',
  });
  await makeProject(here.path('local.plumbline'), [twoBoxes()]);
  await makeProject(here.path('feet.plumbline'), [twoBoxes()], { crs: 'EPSG:2227' });
});

function written(flags, project = 'p') {
  const { status, stderr } = here.run(`export ${project}.plumbline ${flags}`);
  expect(status, stderr).toBe(0);
  return stderr;
}
const rowsOf = (name) => Papa.parse(here.text(name).trim(), { header: true, dynamicTyping: true }).data;

it('writes the uncut contrast of every rock cell, or the density of those beyond a cut-off', () => {
  written('--run 1 --out all.csv');
  expect(rowsOf('all.csv')).toHaveLength(17 * 11 * 6 - 22);
  expect(rowsOf('all.csv')).toContainEqual({
    x: 452_190,
    y: 7_551_135,
    z: 325,
    density_contrast_g_cm3: 0.75,
    dx: 20,
    dy: 30,
    dz: 30,
  });
  written('--run 1 --out light.csv --cutoff -0.1 --absolute --no-padding');
  expect(rowsOf('light.csv').map((row) => row.density_g_cm3)).toEqual(Array(6).fill(2.55));
});

it('lists a known box with its exact volume and mass, under the name pinned inside it', () => {
  expect(written('--run 1 --what bodies --out bodies.csv')).toMatch(/own cut-off.*\+0.375[^]*not resource estimates/);
  expect(rowsOf('bodies.csv')).toMatchObject([
    {
      x: 452_240,
      y: 7_551_150,
      z: 335,
      name: "'=Lens",
      note: 'Drill it',
      volume_m3: 360_000,
      excess_t: 270_000,
      tonnage_t: 1_278_000,
    },
    { peak_g_cm3: -0.25 },
  ]);
  written('--run 1 --out bodies.obj');
  expect(here.text('bodies.obj').match(/^o .*/gm)).toEqual(['o =Lens', 'o Light_2']);
});

it('resamples a rotated model for UBC-GIF, alone or in the zip, and says so', () => {
  expect(written('--out turned.den')).toMatch(/did not converge[^]*rotated by 90°.*resampled/);
  const source = (name) => ({ name, text: here.text(name) });
  const model = {
    mesh: readUbcMesh(source('turned.msh')),
    values: Float32Array.from(readUbcModel(source('turned.den'))),
  };
  const { centre, excessMass } = bodyMeasurer(model, 0)(connectedCells(model, 0.01)[0]);
  expect([...centre, excessMass / 1000].map(Math.round)).toEqual([452_150, 7_550_760, 335, 270]);
  expect(written('--out run.zip')).toContain('resampled');
  expect(strFromU8(unzipSync(readFileSync(here.path('run.zip')))['density.den'])).toBe(here.text('turned.den'));
});

it('slices through the peak of the sign that is asked for', async () => {
  expect(written('--run 1 --out slice.tif --cutoff -0.1')).toContain('elevation of 370 m');
  const { grid, crs } = await readGrid({ name: '', bytes: new Uint8Array(readFileSync(here.path('slice.tif'))) });
  const first = grid.values.indexOf(-0.25);
  const place = [first % grid.columns, Math.floor(first / grid.columns)].map(
    (index, axis) => grid.origin[axis] + 20 * index,
  );
  expect([crs, ...place]).toEqual(['EPSG:28354', 452_110, 7_551_240]);
});

it('gives a globe degrees, and a GIS metres even where the system is in feet', () => {
  written('--run 1 --what residuals --out residuals.geojson');
  const [{ geometry, properties }] = here.json('residuals.geojson').features;
  expect(geometry.coordinates).toEqual([expect.closeTo(140.535, 2), expect.closeTo(-22.146, 2), 401]);
  expect(properties.residual).toBeCloseTo(0.085, 9);
  expect(written('--out feet.shp', 'feet')).toContain('Positions are in metres');
  expect(here.text('feet.prj')).toMatch(/"false_easting",2000000\.0.*UNIT\["metre",1\]\]$/);
});

it('replaces no file unasked, not even one that goes beside the export', () => {
  here.write('mine.msh', 'precious');
  expect(here.run('export p.plumbline --out mine.den')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('mine.msh already exists'),
  });
  expect([here.text('mine.msh'), existsSync(here.path('mine.den'))]).toEqual(['precious', false]);
  written('--out mine.den --overwrite');
  expect(here.text('mine.msh')).not.toBe('precious');
  expect(readdirSync(here.path()).join()).not.toContain('partial');
});

it.each([
  ['a.stl', '', 'a.stl: the extension names the format'],
  ['a.vtr', '--what bodies', 'a.vtr: .vtr cannot hold the bodies'],
  ['a.dxf', '--cutoff 3.1', 'no cell of Run 1 is above +3.1'],
  ['a.tif', '--elevation 100', '100 m is outside the mesh'],
  ['a.csv', '--elevation 350', 'An elevation applies to a slice'],
  ['a.obj', '--absolute', 'Absolute density applies to'],
  ['a.kml', '', 'has no coordinate system'],
  ['a.sus', '', 'has no susceptibility'],
])('refuses %s %s', async (name, flags, message) => {
  const words = [here.path('local.plumbline'), '--out', here.path(name), ...flags.split(' ').filter(Boolean)];
  await expect(exportCommand.run(parseArguments(exportCommand, words))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
  expect(existsSync(here.path(name))).toBe(false);
});
