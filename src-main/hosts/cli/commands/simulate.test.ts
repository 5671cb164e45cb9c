import { afterAll, expect, it } from 'vitest';
import { storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
afterAll(here.remove);

const shape = { type: 'block', centre: [0, 0], depth: 50, length: 200, width: 200, height: 200 };
const DESIGN = {
  bodies: [{ name: 'Cube', shape, density: 1, susceptibility: 0.05 }],
  survey: { layout: 'lines', centre: [0, 0], size: [800, 800], spacing: 50, lineSpacing: 100, azimuth: 30 },
  readings: [
    { component: 'gz', floor: 0.02 },
    { component: 'gxz', floor: 3 },
    { component: 'gzz', floor: 3 },
    { component: 'tmi', floor: 500 },
  ],
  field: [50_000, 60, 20],
};
const write = (changes = {}) => here.write('design.json', JSON.stringify({ ...DESIGN, ...changes }));

it('gives its verdicts, and files whose exact readings are the field of its true model', () => {
  write();
  const { stdout } = here.succeed('simulate design.json --threads 1 --out sim');
  expect(stdout).toMatch(/^Cube, by gz: Yes\..*\nCube, by gxz: Yes.*\n.*\nCube, by tmi: No\./);
  expect(here.text('sim/gradients.csv')).toMatch(/^x,y,z,line,gxz,gxz_sd,gzz,gzz_sd\n/);
  here.succeed(
    'forward --mesh sim/true.msh --model sim/true.sus --stations sim/magnetics.csv --component tmi --field 50000,60,20 --threads 1 --out f.csv',
  );
  const exact = here.rowsOf('sim/exact.csv');
  expect(exact).toHaveLength(9 * 17);
  here.rowsOf('f.csv').forEach((row, i) => expect(row[3]).toBeCloseTo(exact[i][7], 1));
  expect(here.run('simulate design.json --seed 2 --threads 1 --out sim').stderr).toContain('already exists');
});

it('takes the stations of a survey, with the ground under them', () => {
  write({ survey: { layout: 'existing' } });
  here.write('real.csv', 'x,y,z,gz\n0,0,701,5\n300,0,701,6\n0,300,701,7\n');
  here.succeed('simulate design.json --stations real.csv --threads 1 --out real');
  const middle = here.rowsOf('sim/exact.csv').find(([x, y]) => x === 0 && y === 0);
  expect(here.rowsOf('real/exact.csv')[0].slice(2)).toEqual([
    701,
    ...middle.slice(4).map((value) => expect.closeTo(value, 6)),
  ]);
});

it.each([
  [{ field: undefined }, 'needs the inducing field'],
  [{ survey: { layout: 'existing' } }, '--stations'],
  [{ bodies: [{ name: 'A', shape: { ...shape, dip: 120 } }] }, 'design.json, bodies, 0, shape, dip: A dip must be'],
])('refuses %j', (changes, message) => {
  write(changes);
  const { status, stderr } = here.run('simulate design.json --threads 1');
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

it('keeps the stations’ coordinate system, and a project knows its readings for simulated', () => {
  const centre = [400_000, 7_000_000];
  write({
    survey: { layout: 'existing' },
    bodies: [{ ...DESIGN.bodies[0], shape: { ...shape, centre } }],
    readings: [{ component: 'tmi', floor: 5 }],
  });
  const rows = Array.from({ length: 64 }, (_, i) => [399_650 + 100 * (i % 8), 6_999_650 + 100 * (i >> 3), 0]);
  here.write('placed.csv', ['x,y,z', ...rows].join('\n'));
  here.succeed('simulate design.json --stations placed.csv --crs EPSG:28354 --threads 1 --out placed');
  here.succeed('invert --settings placed/invert.json --cell-size 100 --max-iterations 1 --project p.plumbline');
  const { inputs, result } = ProjectFile.read(here.path('p.plumbline'), (project) => storedRun(project));
  expect(inputs[0].data).toMatchObject({ simulated: true, inspection: { crs: expect.stringContaining('28354') } });
  expect(result.surveys[0].field.declination).toBeCloseTo(20, 3);
});
