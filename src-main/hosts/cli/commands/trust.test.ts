import { existsSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
afterAll(here.remove);

beforeAll(() => {
  const bodies = [box([200, 350], [250, 400], [-200, -50], 1)];
  here.writeRecipe({ mesh: cubicMesh(12, 12, 7, 50), bodies, noise: { ofReading: 0.02, ofPeak: 0.01 } });
  const plan = { surveys: ['gravity.csv'], mesh: 'mesh.msh', bounds: [0, 1], threads: 1, ensemble: 8 };
  here.write('plan.json', JSON.stringify(plan));
  here.succeed('batch plan.json --project p.plumbline');
});

it('gathers the appraisals of one model, whichever run made them', () => {
  const { stdout } = here.succeed('trust p.plumbline --body 1 --investigation --models members');
  expect(stdout).toMatch(/8 alternative models fit the data[^]*not a probability[^]*to a depth of about[^]*Required\./);
  expect(existsSync(here.path('members', 'member-8.den'))).toBe(true);
  const { findings } = JSON.parse(here.succeed('trust p.plumbline --run 1 --json').stdout);
  expect(findings.map(({ kind, run }) => `${kind} ${run}`)).toEqual(['ensemble 1', 'investigation 2', 'body-test 2']);

  here.succeed('export p.plumbline --run 1 --what bodies --out bodies.csv');
  const [keys, cells] = here
    .text('bodies.csv')
    .replace('\ufeff', '')
    .split('\n')
    .map((line) => line.split(','));
  const row = Object.fromEntries(keys.map((key, i) => [key, cells[i]]));
  expect(row).toMatchObject({ in_models: '1', required: 'required' });
  expect([Number(row.base_lo) <= 200, Number(row.base_hi) >= 200]).toEqual([true, true]);
});

it('suggests a hole, and writes tables that read back as the same holes', () => {
  const planning = 'drill p.plumbline --body 1 --dips -70,-55 --hole 50,50,90,60,100 --out holes.csv --json';
  const [typed, suggested] = JSON.parse(here.succeed(planning).stdout);
  expect(typed).toMatchObject({ name: 'P1', collar: [50, 50, 0], dip: -60, hits: 0, models: 8 });
  expect([suggested.hits, suggested.dip >= -70, suggested.dip <= -55]).toEqual([8, true, true]);

  here.write('samples.csv', `hole,from,to,density\nP1,0,100,2.67\nP2,0,${suggested.length},2.67\n`);
  const tables = '--collars holes-collars.csv --deviations holes-deviations.csv --intervals samples.csv';
  here.succeed(`invert gravity.csv --mesh mesh.msh --method smooth --max-iterations 1 --threads 1 ${tables} --out out`);
  const [first, second] = here.json('out/summary.json').holes;
  expect(first.trace.at(-1)).toEqual([100, 50, -86.6]);
  const inCube = second.cells.filter(({ from, to }) => {
    const share = (from + to) / 2 / suggested.length;
    const [x, y, z] = second.trace[0].map((start, axis) => start + share * (second.trace.at(-1)[axis] - start));
    return x > 200 && x < 350 && y > 250 && y < 400 && z > -200 && z < -50;
  });
  expect(inCube.length).toBeGreaterThan(1);

  here.succeed('drill p.plumbline --out holes.geojson');
  const [{ geometry, properties }] = here.json('holes.geojson').features;
  expect([geometry.coordinates, properties.end_x, properties.dip]).toEqual([[50, 50, 0], 100, -60]);

  here.succeed('report p.plumbline --out report.html');
  expect(here.text('report.html')).toMatch(
    /Depth of investigation[^]*Ensemble of models[^]*Is Dense 1 required\?[^]*Planned holes/,
  );
});

it.each([
  ['trust p.plumbline --samples 100', 'Posterior samples need a geostatistical model'],
  ['drill p.plumbline --body 1 --max-length 10', 'No hole of at most 10 m'],
])('refuses %s', (command, message) => {
  const { status, stderr } = here.run(command);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
