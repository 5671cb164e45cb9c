import { afterAll, beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
afterAll(here.remove);

// A hole goes down the middle of the cell column at east and north 250 to 300, through a cube from 50 to 200 m.
const CELL = (5 * 10 + 5) * 6 + 2;
beforeAll(() => {
  const shape = { type: 'block', centre: [275, 275], depth: 50, length: 150, width: 150, height: 150 };
  const design = {
    bodies: [{ name: 'Cube', shape, density: 0.6, susceptibility: 0.04 }],
    survey: { layout: 'grid', centre: [250, 250], size: [450, 450], spacing: 50 },
    readings: [
      { component: 'gz', floor: 0.01 },
      { component: 'tmi', floor: 3 },
    ],
    field: [50_000, 60, 20],
  };
  here.write('design.json', JSON.stringify(design));
  here.succeed('simulate design.json --threads 1 --out .');
  here.write('mesh.msh', '10 10 6\n0 0 0\n10*50\n10*50\n6*50\n');
  here.write('collars.csv', 'hole,x,y,z,length,azimuth,dip\nA,275,275,0,300,0,-90\n');
  here.write('both.csv', 'hole,from,to,sg,magsus\nA,0,50,2.67,0\nA,50,200,3.27,40\nA,200,300,2.67,0\n');
});

function invert(surveys, flags) {
  const { stdout } = here.succeed(
    `invert ${surveys} --mesh mesh.msh --field 50000,60,20 --threads 1 --out out ${flags}`,
  );
  return { ...here.json('out/summary.json'), stdout };
}
const cellOf = (name) => Number(here.text(`out/${name}`).split('\n')[CELL]);
const HOLES = '--collars collars.csv --intervals both.csv';

it('holds both models of a joint run at one hole, and tests it blind in both', () => {
  const bounds = '--bounds 0,0.6 --susceptibility-bounds 0,0.04';
  const { holes, converged, stdout } = invert(
    'gravity.csv magnetics.csv',
    `${HOLES} ${bounds} --susceptibility-unit 1e-3SI --blind-test`,
  );
  expect([converged, cellOf('density.den'), cellOf('susceptibility.sus')]).toEqual([
    true,
    expect.closeTo(0.6, 5),
    expect.closeTo(0.04, 6),
  ]);
  expect(holes[0].second.cells.map(({ recovered }) => recovered)).toEqual([0, 0.04, 0.04, 0.04, 0, 0]);
  expect(holes[0].blind.second.recovered).toHaveLength(6);
  expect(stdout).toMatch(/RMS g\/cm³ +Blind[^]*RMS SI +Blind/);
});

it('uses a .sus model in a magnetic run, and says that densities have no effect on it', () => {
  here.write('known.sus', Array(600).fill(-1).with(CELL, 0.033).join('\n'));
  const { warnings } = invert('magnetics.csv', `${HOLES} --known known.sus --bounds 0,1`);
  expect(cellOf('susceptibility.sus')).toBeCloseTo(0.033, 6);
  expect(warnings.join()).toContain('collars.csv gives density and this run is for susceptibility');
  expect(warnings.join()).toContain('the unit of magsus is not stated');
});
