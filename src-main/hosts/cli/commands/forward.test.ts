import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '#test/program';
import { samplePath, SAMPLES } from '#test/samples';

const here = scratchFolder();
afterAll(here.remove);
beforeAll(() => {
  here.write('cube.msh', '1 1 1\n-50 -50 0\n100\n100\n100\n');
  here.write('cube.sus', '0.01\n');
  here.write('at.csv', 'x,y,z\n0,0,30\n');
  here.write('at.mag', '60 20 50000\n60 20 1\n1\n0 0 30\n');
});

const CUBE = 'forward --threads 1 --mesh cube.msh --model cube.sus --out out.csv --overwrite';

it.each([
  ['--stations at.csv --field 50000,60,20', 69.31946],
  ['--stations at.mag', 69.31946],
  ['--stations at.mag --field 25000,60,20 --magnetization -60,-160', -69.31946 / 2],
])('"%s" gives %f nT', (flags, expected) => {
  here.succeed(`${CUBE} --component tmi ${flags}`);
  expect(here.text('out.csv')).toMatch(/^x,y,z,tmi\n/);
  expect(here.rowsOf('out.csv')[0][3]).toBeCloseTo(expected, 5);
});

it.each([
  ['--stations at.csv --component tmi', 'its inducing field is not known'],
  ['--stations at.mag', 'Add --component tmi'],
  ['--stations at.mag --component tmi --magnetization vector', 'needs a direction'],
])('"%s" is refused', (flags, message) => {
  const { status, stderr } = here.run(`${CUBE} ${flags}`);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

describe.skipIf(!SAMPLES)("against UBC-GIF's programs", () => {
  function errorOf(component, model, file, column) {
    const [mesh, values, stations] = ['mesh.txt', model, file].map((name) => samplePath(`ubc-block/${name}`));
    const files = ['--mesh', mesh, '--model', values, '--stations', stations];
    here.succeed([
      'forward',
      ...files,
      ...`--threads 1 --component ${component} --out real.csv --overwrite`.split(' '),
    ]);
    const rows = readFileSync(stations, 'utf8').trim().split('\n').slice(-441);
    const expected = rows.map((row) => Number(row.trim().split(/\s+/)[column]));
    const errors = here.rowsOf('real.csv').map((row, i) => Math.abs(row[3] - expected[i]));
    return { error: Math.max(...errors), peak: Math.max(...expected.map(Math.abs)) };
  }

  it('the magnetic anomaly is within 0.0001 nT, in the field that the file gives', () => {
    expect(errorOf('tmi', 'model.sus', 'magfor3d.mag', 3).error).toBeLessThan(1e-4);
  });

  // The file has x north and y east.
  it.each(['gyy', 'gxy', 'gyz', 'gxx', 'gxz', 'gzz'].map((name, i) => [name, 3 + i]))(
    '%s is within 0.01% of its peak',
    (component, column) => {
      const { error, peak } = errorOf(component, 'model.den', 'ggfor3d.gg', column);
      expect(error / peak).toBeLessThan(1e-4);
    },
  );
});
