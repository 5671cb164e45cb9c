import { afterAll, beforeAll, expect, it } from 'vitest';
import { METHODS } from '#engine/run/methods';
import { relativeError, trueModel } from '#engine/simulation/synthetic/recipe';
import { dikes, dikeTables } from '#test/dikes';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
const BASE = 'invert gravity.csv --mesh mesh.msh --bounds 0,0.6 --threads 1';
const HOLES = '--collars collars.csv --deviations deviations.csv --intervals intervals.csv';

function invert(command, out) {
  const { status, stdout, stderr } = here.run(`${command} --out ${out}`);
  expect(status, stderr).toBe(0);
  const model = here.text(`${out}/density.den`).trim().split('\n').map(Number);
  return { ...here.json(`${out}/summary.json`), model, stdout, stderr };
}

beforeAll(() => {
  here.writeRecipe(dikes);
  for (const [name, text] of Object.entries(dikeTables())) here.write(name, text);
});
afterAll(here.remove);

it.each(Object.keys(METHODS))('%s holds the holes, fits the data and comes nearer the truth', (method) => {
  const [free, held] = ['', ` ${HOLES}`].map((more) => invert(`${BASE} --method ${method}${more}`, 'out'));
  const cells = held.holes.flatMap((hole) => hole.cells);
  expect(cells.filter(({ measured }) => measured > 0.5).length).toBeGreaterThan(6);
  for (const { measured, recovered } of cells) expect(Math.abs(recovered - measured)).toBeLessThan(0.01);
  // DH2 passes through the middle of the cell at east 750 to 800, north 500 to 550 and 150 to 200 m down.
  expect(held.model[(10 * 25 + 15) * 8 + 3]).toBeCloseTo(0.6, 2);
  expect(held.converged).toBe(true);
  expect(relativeError(held.model, trueModel(dikes))).toBeLessThan(relativeError(free.model, trueModel(dikes)));
  expect(here.json('out/settings.json').background).toBe(2.67);
});

it('tests each hole blind, alike with and without a project, and repeats from its settings', () => {
  const direct = invert(`${BASE} ${HOLES} --blind-test`, 'direct');
  const kept = invert('invert --settings direct/settings.json --blind-test --project p.plumbline', 'kept');
  expect(kept.model).toEqual(direct.model);
  expect(kept.holes).toEqual(direct.holes);
  expect(direct.stdout).toMatch(/Blind.*\nDH1/);
  here.write('off.json', JSON.stringify({ holes: { each: [{ name: 'DH2', off: true }] } }));
  const { holes } = invert(`${BASE} ${HOLES} --settings off.json`, 'off');
  expect(holes[1]).toMatchObject({ used: false, misfit: direct.holes[1].blind.misfit });
  expect(holes[1].misfit).toBeGreaterThan(0.02);
});

it('warns before the run of samples outside the bounds, and of another background', () => {
  const { stderr, warnings } = invert(`${BASE} ${HOLES} --background 2.4`, 'out');
  expect(warnings.join()).toContain('commonest rock in the holes is about 2.67');
  expect(stderr).toMatch(/above the bound of 0.6[^]*Iteration 1:/);
});

it('takes regions, models and a rotated mesh from its settings, and reports map positions', () => {
  here.write('upper.den', '0.25\n'.repeat(4000));
  const mesh = {
    centre: [625, 500],
    size: [1500, 1500],
    cell: [75, 75],
    rotation: 30,
    top: 0,
    depth: 400,
    thickness: 50,
  };
  const constraints = [
    { file: 'upper.den', role: 'upper', mesh: 'mesh.msh' },
    { name: 'Cover', shape: { type: 'depth', side: 'above', depth: 50 }, effect: { value: 0.125, firm: true } },
  ];
  here.write('turned.json', JSON.stringify({ mesh, constraints }));
  const { notes } = invert('invert gravity.csv --settings turned.json', 'turned');
  expect(notes.join()).toMatch(/turned 30°.*upper.den covers.*Cover covers 400 cells/);
  const positions = (name) =>
    here
      .text(name)
      .split('\n')
      .map((line) => line.split(',').slice(0, 3).map(Number));
  expect(positions('turned/predicted.csv')).toEqual(positions('gravity.csv'));
});

it.each([
  ['--intervals intervals.csv', 'No collars were found'],
  ['--collars collars.csv --intervals deviations.csv', 'deviations.csv: no column of density'],
  ['--collars gravity.csv', 'gravity.csv: no column of hole'],
  ['--blind-test', 'needs drill holes'],
])('refuses %s', (flags, message) => {
  const { status, stderr } = here.run(`${BASE} ${flags} --out bad`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
