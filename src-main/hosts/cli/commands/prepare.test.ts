import { afterAll, beforeAll, expect, it } from 'vitest';
import { cube } from '#projects/cube';
import { scratchFolder } from '#test/program';
import { samplePath, SAMPLES } from '#test/samples';

const here = scratchFolder();
const { rowsOf, succeed } = here;
const withSteps = (...steps) => here.write('steps.json', JSON.stringify({ steps }));
const massIn = (folder) =>
  here
    .text(`${folder}/density.den`)
    .trim()
    .split('\n')
    .reduce((sum, value) => sum + Number(value), 0);

beforeAll(() => {
  here.writeRecipe(cube());
  const tilted = rowsOf('gravity.csv').map(([x, y, z, gz, sd]) => [x, y, z, gz + 30 + 0.01 * x, sd]);
  here.write('tilted.csv', `x,y,z,gz,sd\n${tilted.join('\n')}`);
});
afterAll(here.remove);

it('solves for a trend that dominates', () => {
  const { stderr } = succeed('invert tilted.csv --mesh mesh.msh --bounds 0,1 --project p.plumbline --out solved');
  expect(stderr).toContain('A regional plane is solved for');
  expect(here.json('solved/summary.json')).toMatchObject({ converged: true, warnings: [] });
  // The cube is 64 cells of contrast 1.
  expect(Math.abs(massIn('solved') / 64 - 1)).toBeLessThan(0.2);
  expect(
    JSON.parse(succeed('check p.plumbline --json').stdout).filter(({ topic }) => topic !== 'bounds'),
  ).toMatchObject([
    { topic: 'fit', isGood: true },
    { topic: 'main-body', isGood: true },
    { topic: 'edges', isGood: true },
    { topic: 'residuals', isGood: true },
  ]);
});

it('takes steps from a settings file, and records them so that the run repeats', () => {
  withSteps({ type: 'crop', east: 800 }, { type: 'constant', level: 5, off: true });
  succeed('invert gravity.csv --mesh mesh.msh --settings steps.json --out cropped');
  expect(rowsOf('cropped/predicted.csv').map((row) => row[3])).toEqual(
    rowsOf('gravity.csv').flatMap(([x, , , gz]) => (x < 800 ? [gz] : [])),
  );
  succeed('invert --settings cropped/settings.json --out again');
  expect(here.text('again/density.den')).toBe(here.text('cropped/density.den'));
});

it.each([
  [{ type: 'smooth' }, 'step 1: there is no step "smooth"'],
  [{ type: 'bouguer', density: 2670 }, 'step 1 (bouguer): density'],
  [{ type: 'thin-blocks' }, 'size: this is needed'],
])('refuses the step %j', (step, message) => {
  withSteps(step);
  expect(here.run('prepare gravity.csv --settings steps.json --out no.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

it('inverts neither absolute gravity nor magnetics without its field', () => {
  here.write(
    'absolute.csv',
    `x,y,z,gravity\n${rowsOf('gravity.csv')
      .map(([x, y, z, gz]) => [x, y, z, 979_000 + gz])
      .join('\n')}`,
  );
  here.write('tmi.csv', here.text('gravity.csv').replace('gz', 'tmi'));
  expect(here.run('invert absolute.csv --out no')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('absolute gravity'),
  });
  expect(here.run('invert tmi.csv --out no')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('inducing field is not known'),
  });
});

it('writes a filtered grid, whose vertical derivative peaks over the body', () => {
  succeed('prepare gravity.csv --filter derivative-down --height 50 --out grid.csv');
  const [x, y] = rowsOf('grid.csv').reduce((best, row) => (row[3] > best[3] ? row : best));
  expect(Math.hypot(x - 500, y - 500)).toBeLessThan(40);
});

it.skipIf(!SAMPLES)('reduces Bushveld to the Bouguer values of the standard formulae', () => {
  withSteps({ type: 'normal-gravity' }, { type: 'free-air' }, { type: 'bouguer' });
  succeed(['prepare', samplePath('bushveld/bushveld-gravity.csv'), '--settings', 'steps.json', '--out', 'bouguer.csv']);
  const values = rowsOf('bouguer.csv').map((row) => row[3]);
  const figures = [
    values[0],
    Math.min(...values),
    Math.max(...values),
    values.reduce((sum, value) => sum + value) / values.length,
  ];
  [-121.607, -186.077, 69.43, -115.128].forEach((standard, i) => expect(figures[i]).toBeCloseTo(standard, 2));
});
