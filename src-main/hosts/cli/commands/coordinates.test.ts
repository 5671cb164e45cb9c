import { afterAll, expect, it } from 'vitest';
import { DATUM_CASES } from '#test/datum-cases';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
afterAll(here.remove);

const { from, to, given, right, shift, prj } = DATUM_CASES[2];
const stations = Array.from({ length: 25 }, (_, i) => [i % 5, Math.floor(i / 5)]).map(([east, north]) => [
  given[0] + 100 * east,
  given[1] + 100 * north,
  1 / (1 + (east - 2) ** 2 + (north - 2) ** 2),
]);
here.write('a.csv', ['x,y,gz', ...stations].join('\n'));
here.write(
  'ground.asc',
  `ncols 2\nnrows 2\nxllcenter ${given[0] - 2000}\nyllcenter ${given[1] - 2000}\ncellsize 4400\n5000 5000 5000 5000\n`,
);
here.write('ground.prj', prj);
here.write('drape.json', JSON.stringify({ steps: [{ type: 'drape', height: 0 }] }));
const FLAGS = `--crs ${from} --to-crs ${to} --topography ground.asc --topography-unit ft --topography-ellipsoidal --settings drape.json`;

it('puts a survey on terrain whose heights are feet above the ellipsoid', () => {
  here.succeed(`prepare a.csv ${FLAGS} --out p.csv`);
  const [x, y, z] = here.rowsOf('p.csv')[0];
  expect([x, y]).toEqual(right.map((value) => expect.closeTo(value, 0)));
  // The geoid lies about 21 m below the ellipsoid in central Nevada.
  expect(z - 1524).toBeCloseTo(21, -1);
});

it('states each datum shift and the geoid in the report', () => {
  here.succeed(`invert a.csv ${FLAGS} --cell-size 100 --project p.plumbline`);
  here.succeed('report p.plumbline --out r.html');
  const text = here.text('r.html').replace(/\s/g, ' ');
  expect(text.split(shift)).toHaveLength(3);
  expect(text).toContain('by subtracting EGM96');
});
