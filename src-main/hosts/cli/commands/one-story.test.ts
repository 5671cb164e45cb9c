import { afterAll, beforeAll, expect, it } from 'vitest';
import { csvOf, sphere, steps, surveyOf } from '#test/field-surveys';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
afterAll(here.remove);

const json = (command) => JSON.parse(here.succeed(`${command} --json`).stdout);

beforeAll(() => {
  const places = steps(11, 50, 7_551_000).flatMap((y) => steps(11, 50, 452_000).map((x) => [x, y, 0]));
  here.write('a.csv', csvOf(surveyOf(places, [sphere([452_250, 7_551_250, -120], 70, 1)], { noise: 0.005 })));
  here.succeed('invert a.csv --crs EPSG:32754 --bounds 0,1 --project p.plumbline');
  here.succeed('invert a.csv --bounds 0,1 --project local.plumbline');
});

it("trust gives the bodies' ranges at the stored cut-off, under their names", () => {
  here.succeed('trust p.plumbline --ensemble 3');
  here.succeed('bodies p.plumbline --cutoff 0.1 --body 1 --name Lens');
  const [{ spread }] = json('bodies p.plumbline');
  expect(json('trust p.plumbline').findings[0].bodies[0]).toMatchObject({ name: 'Lens', ...spread });
});

it('a command with no run goes on with the one that was last appraised', () => {
  for (const top of [1, 2]) here.succeed(`invert a.csv --cell-size 50 --bounds 0,${top} --project last.plumbline`);
  here.succeed('trust last.plumbline --run 1 --investigation');
  expect(json('trust last.plumbline')).toMatchObject({ run: 1, findings: [{ kind: 'investigation' }] });
});

it('a result with no checksums, as the first release wrote, is repeated in place with --overwrite', () => {
  here.succeed('invert a.csv --cell-size 50 --out old');
  here.write('old/summary.json', '{}');
  const settings = here.text('old/settings.json');
  here.succeed('invert --settings old/settings.json --out old --overwrite');
  expect(here.text('old/settings.json')).toBe(settings);
  expect(JSON.parse(here.text('old/summary.json')).converged).toBe(true);
});

it('an export never replaces the file that its project was made from', () => {
  const before = here.text('a.csv');
  expect(here.run('export p.plumbline --out a.csv --overwrite').stderr).toContain('is an input of this project');
  expect(here.text('a.csv')).toBe(before);
});

it("a shapefile with no coordinate system is not left beside another's .prj", () => {
  here.succeed('export p.plumbline --what bodies --out b.shp');
  expect(here.run('export local.plumbline --what bodies --out b.shp --overwrite').stderr).toContain('b.prj would give');
});

it('runs in two coordinate systems share no holes and no comparison', () => {
  here.succeed('invert a.csv --crs EPSG:32754 --bounds 0,1 --project two.plumbline');
  here.succeed('drill two.plumbline');
  here.succeed('inputs two.plumbline --input 1 --to-crs EPSG:20254');
  here.write('plan.json', '{}');
  here.succeed('batch plan.json --project two.plumbline');
  for (const command of ['drill two.plumbline --from 1', 'report two.plumbline --run 2 --compare 1 --out r.html'])
    expect(here.run(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(/EPSG:32754.*EPSG:20254/) });
});
