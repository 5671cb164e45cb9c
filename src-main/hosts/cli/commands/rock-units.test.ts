import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { trueModel } from '#engine/simulation/synthetic/recipe';
import { applicationIn } from '#test/application';
import { dikes, dikeTables } from '#test/dikes';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
const BASE = 'invert gravity.csv --mesh mesh.msh --threads 1';
const HOLES = '--collars collars.csv --deviations deviations.csv';
const UNITS = 'name,density\nDike <b>,3.27\nHost,2.67\n';
/** DH2 passes through the middle of this cell of the dipping dike. */
const DRILLED = (10 * 25 + 15) * 8 + 3;
const valuesOf = (name) => here.text(name).trim().split('\n').map(Number);

beforeAll(() => {
  here.writeRecipe(dikes);
  const tables = dikeTables();
  for (const [name, text] of Object.entries(tables)) here.write(name, text);
  const log = tables['intervals.csv'].replace('density', 'rock').replaceAll(',3.27', ',dike <B>');
  here.write('log.csv', log.replaceAll(',2.67', ',Host'));
  here.write('units.csv', UNITS);
});
afterAll(here.remove);

it('writes the geological model and its amounts, and repeats them from its settings, in a project', () => {
  const { stdout } = here.succeed(`${BASE} --units units.csv --out first`);
  expect(stdout).toMatch(/Firm volume[^]*1 Dike <b> +3.27/);
  const [numbers, truth] = [valuesOf('first/units.mod'), trueModel(dikes)];
  expect(new Set(here.text('first/units.mod').trim().split('\n'))).toEqual(new Set(['1', '2']));
  const found = numbers.flatMap((number, cell) => (number === 1 ? cell : []));
  expect(found.filter((cell) => truth[cell] > 0).length).toBeGreaterThan(found.length / 2);
  expect(valuesOf('first/unit-probability.mod').every((value) => value >= 0.5 && value <= 1)).toBe(true);
  const volume = found.length * 50 ** 3;
  expect(here.json('first/summary.json').units).toMatchObject([
    { number: 1, name: 'Dike <b>', volume, tonnage: Math.round(3.27 * volume) },
    { number: 2, isHost: true },
  ]);

  here.succeed('invert --settings first/settings.json --out again --project p.plumbline');
  for (const name of ['density.den', 'units.mod', 'unit-probability.mod', 'units.csv'])
    expect(here.text(`again/${name}`)).toBe(here.text(`first/${name}`));
  here.succeed('report p.plumbline --out report.html');
  expect(here.text('report.html')).toMatch(/Rock units[^]*given this one model[^]*Dike &#60;b&#62;/);
  expect(here.text('report.html')).not.toContain('Dike <b>');
});

it('gives rock types the same outputs, and leaves none of them stale', () => {
  here.succeed(`${BASE} --rock-types 0.6 --max-iterations 3 --out types`);
  expect(here.text('types/units.csv')).toMatch(/\n1,Host,2.67,.*\n2,.*,3.27,/);
  here.succeed(`${BASE} --max-iterations 1 --out types`);
  expect(existsSync(here.path('types/units.mod'))).toBe(false);
});

it('fixes the unit along holes that have only a log of rocks', () => {
  here.succeed(`${BASE} --units units.csv ${HOLES} --intervals log.csv --out logged`);
  const [number, probability, density] = ['units.mod', 'unit-probability.mod', 'density.den'].map(
    (name) => valuesOf(`logged/${name}`)[DRILLED],
  );
  expect([number, probability]).toEqual([1, 1]);
  expect(density).toBeCloseTo(0.6, 1);
});

it('never writes over the table, and names the line of one in kg/m³', () => {
  mkdirSync(here.path('own'));
  here.write('own/units.csv', UNITS);
  const { status, stderr } = here.run(`${BASE} --units own/units.csv --out own --overwrite`);
  expect([status, here.text('own/units.csv')]).toEqual([2, UNITS]);
  expect(stderr).toMatch(/units.csv is an input/);
  here.write('heavy.csv', 'name,density\nHost,2670\n');
  expect(here.run(`${BASE} --units heavy.csv --out no`).stderr).toMatch(/heavy.csv, line 2: .*kg\/m³/);
});

it('sweeps tables that a plan gives by a path relative to itself, or as a list', () => {
  mkdirSync(here.path('plans'));
  const sweep = { units: ['../units.csv', [{ name: 'Dike', density: 3.1 }]] };
  here.write(
    'plans/a.json',
    JSON.stringify({ surveys: ['../gravity.csv'], mesh: '../mesh.msh', maxIterations: 2, sweep }),
  );
  here.succeed('batch plans/a.json --project swept.plumbline');
  expect(JSON.parse(here.succeed('runs swept.plumbline --json').stdout)).toMatchObject([
    { name: 'Run 1: Rock units table 1', status: 'done', settings: { units: [{ density: 3.27 }, { name: 'Host' }] } },
    { name: 'Run 2: Rock units table 2', status: 'done', settings: { units: [{ density: 3.1 }] } },
  ]);
});

it('makes units from the logs: of measurements, else of the table of rock types', async () => {
  const app = applicationIn(here);
  const tables = {
    'collars.csv': readFileSync(here.path('collars.csv')),
    'lith.csv': 'hole,from,to,rock\nDH1,0,10,Till\nDH1,10,100,Gabbro\nDH1,100,120,Ore\nDH2,0,50,GABBRO',
    'sg.csv': 'hole,depth,density\nDH1,20,2.9\nDH1,40,3.0\nDH2,5,3.1\nDH3,5,2.2',
    'sus.csv': 'hole,from,to,susceptibility (SI)\nDH1,19,21,0.02',
    'rocks.csv': 'rock,density,min,max\nOre,4,3.6,4.4\nGabbro,2.5,,',
  };
  try {
    await app.call('files.stage', {
      files: Object.entries(tables).map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
    });
    await app.call('holes.accept', { choices: {} });
    expect(await app.call('units.fromLogs')).toMatchObject({
      units: [
        {
          name: expect.stringMatching(/gabbro/i),
          density: 3,
          densitySd: 0.1,
          susceptibility: 0.02,
          susceptibilitySd: null,
        },
        { name: 'Ore', density: 4, densitySd: 0.2, susceptibility: null },
      ],
      warnings: ['Left out, with no density or susceptibility: Till.'],
    });
    expect(await app.call('units.samples')).toMatchObject([
      { density: 2.9, susceptibility: 0.02 },
      { density: 3, susceptibility: null },
      { density: 3.1 },
      { density: 2.2, rock: null },
    ]);
    const { units } = await app.call('units.read', { name: 'units.csv', bytes: Buffer.from(UNITS) });
    expect(units.map(({ name }) => name)).toEqual(['Dike <b>', 'Host']);
  } finally {
    app.close();
  }
});
