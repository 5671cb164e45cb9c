import { afterAll, beforeAll, expect, it } from 'vitest';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { pointsFrom } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { cube } from '#projects/cube';
import { pool } from '#test/engine';
import { distance } from '#test/ill-posed';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
/** Light, and off the middle, so that a wrong sign or axis shows. */
const body = box([550, 850], [250, 400], [-220, -70], -0.6);
const found = (command) => JSON.parse(here.succeed(`${command} gravity.csv --mesh mesh.msh --threads 1 --json`).stdout);

beforeAll(() => here.writeRecipe({ ...cube(), bodies: [body] }));
afterAll(here.remove);

it('compares solvers, with those that are kept for comparison', () => {
  const { solvers, target } = found(
    'compare-solvers --solvers gkb,lsmr,tfqmr --rule chi2 --bounds -0.6,0 --out compared',
  );
  expect(solvers.map(({ solver, converged }) => [solver, converged])).toEqual(
    ['gkb', 'lsmr', 'tfqmr'].map((name) => [name, true]),
  );
  for (const { history, difference } of solvers) {
    expect(history.at(-1).chiSquared).toBeLessThan(target);
    expect(difference).toBeLessThan(0.15);
  }
  expect(solvers[0].products).toBeLessThan(solvers[1].products);
  expect(here.text('compared/misfit-by-time.csv')).toMatch(/^Curve,Seconds,χ²\nGolub–Kahan,0,/);
});

it("gives every rule's α", () => {
  const { rules, stepsNeeded } = found('compare-rules');
  expect(rules).toHaveLength(10);
  expect(rules.find(({ rule }) => rule === 'discrepancy').chiSquared / 400).toBeCloseTo(1, 1);
  expect(stepsNeeded).toBeLessThan(25);
});

it('maps what a quick look left as noise, in the units of the data', () => {
  const { solvers } = found('quick-look --solver lsmr --out quick');
  const readings = here.rowsOf('gravity.csv');
  const chiSquared = here.rowsOf('quick/map.csv').reduce((sum, row, i) => sum + (row[3] / readings[i][4]) ** 2, 0);
  expect(chiSquared).toBeCloseTo(solvers[1].chiSquared, 1);
});

it('finds that resolution falls with depth', () => {
  const { layers, singularValues, converged } = found('spectrum --count 12 --vectors 20');
  expect([singularValues.length, converged]).toEqual([12, true]);
  expect(layers[9].resolution).toBeLessThan(layers[2].resolution);
});

it('fits the box where it is, and flags a bad station', () => {
  const rows = here.rowsOf('gravity.csv').map((row, i) => (i === 40 ? row.with(3, row[3] + 7 * row[4]) : row));
  here.write('bad.csv', ['x,y,z,gz,sd', ...rows].join('\n'));
  const fit = JSON.parse(here.succeed('fit-body bad.csv --threads 1 --json').stdout);
  for (const [key, value] of Object.entries({ east: 700, north: 325, width: 300, length: 150, mass: -4.05 }))
    expect(Math.abs(fit[key].value - value), key).toBeLessThan(3.5 * fit[key].deviation);
  expect(fit.mass.deviation).toBeLessThan(0.15);
  expect(fit.flagged.map(({ station }) => station)).toEqual([41]);
});

it.each(['--solver rr-arnoldi --penalty total-variation', '--rule wgcv'])(
  'continues the field upward with %s',
  (flags) => {
    found(`grid ${flags} --height 80 --spacing 50 --out grid`);
    const rows = here.rowsOf('grid/map.csv');
    const truth = prismField(pool, GRAVITY_KERNELS.gz, body.mesh, body.density, pointsFrom(rows));
    expect(rows[0][2]).toBe(80);
    expect(
      distance(
        rows.map((row) => row[3]),
        truth,
      ),
    ).toBeLessThan(0.12);
  },
);

it.each([
  ['grid gravity.csv --solver gmres --rule gcv', 'GMRES cannot use the rule gcv'],
  ['compare-solvers gravity.csv --solvers gkb,fast', '--solvers: "fast" is not one of gkb'],
])('refuses %s', (command, message) => {
  expect(here.run(command)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
