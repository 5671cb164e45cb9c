import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { angleBetween } from '#engine/forward/fields/magnetic';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { greatestDifference } from '#test/engine';
import { scratchFolder } from '#test/program';

const folder = scratchFolder();
afterAll(() => folder.remove());
const FIELD = [52_000, -53, 6.5];
const FLAGS = `--field ${FIELD} --clearance 80`;

function rowsOf(name) {
  const [head, ...rows] = folder
    .text(name)
    .trim()
    .split(/\r?\n/)
    .filter((line) => !line.startsWith('#'))
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(head.map((key, i) => [key, Number(row[i])])));
}

/** Lines 100 m apart and 80 m up, in a file that gives no errors. */
function fly(name, ...bodies) {
  const survey = { layout: 'lines', centre: [0, 0], size: [1400, 1400], azimuth: 90, spacing: 25, lineSpacing: 100 };
  const readings = [{ component: 'tmi', floor: 3 }];
  const design = {
    bodies: bodies.map((body, i) => ({ name: `${name} ${i + 1}`, ...body })),
    survey: { ...survey, airborne: true, height: 80 },
    readings,
    field: FIELD,
  };
  writeFileSync(folder.path('design.json'), JSON.stringify(design));
  folder.succeed(`simulate design.json --threads 1 --out ${name}-survey`);
  const rows = rowsOf(`${name}-survey/magnetics.csv`).map(({ x, y, z, tmi }) => [x, y, z, tmi]);
  writeFileSync(folder.path(`${name}.csv`), ['x,y,z,tmi', ...rows].join('\n'));
}

function interpret(name, more = '') {
  folder.succeed(`invert ${name}.csv ${FLAGS} --out ${name} --project ${name}.plumbline${more}`);
  folder.succeed(`export ${name}.plumbline --what bodies --out ${name}-bodies.csv`);
  return { bodies: rowsOf(`${name}-bodies.csv`), summary: folder.json(`${name}/summary.json`) };
}

it('a sheet of 6 SI dips as it should, with no phantom, and forward repeats its prediction', () => {
  const shape = { type: 'block', centre: [-150, 0], depth: 40, length: 600, width: 70, height: 300, dip: 45 };
  fly('sheet', { shape, susceptibility: 6 });
  const {
    bodies: [main, ...others],
    summary,
  } = interpret('sheet');
  expect(summary).toMatchObject({ converged: true, magnetization: 'demagnetized' });
  expect(Math.abs(main.dip_deg - 45)).toBeLessThan(10);
  expect(Math.cos((main.strike_deg * Math.PI) / 180)).toBeGreaterThan(0.95);
  expect(Math.hypot(main.x, main.y, main.z + 190)).toBeLessThan(70);
  expect(main.peak_si).toBeGreaterThan(3);
  for (const other of others) expect(other.volume_m3).toBeLessThan(0.1 * main.volume_m3);

  folder.succeed(
    `forward --mesh sheet/mesh.msh --model sheet/susceptibility.sus --stations sheet.csv --component tmi --field ${FIELD} --out again.csv`,
  );
  const predicted = rowsOf('sheet/predicted.csv').map((row) => row.predicted);
  const again = rowsOf('again.csv').map(({ tmi }) => tmi);
  const level = predicted[0] - again[0];
  expect(
    greatestDifference(
      predicted,
      again.map((value) => value + level),
    ),
  ).toBeLessThan(0.01 * peakOf(predicted));
  folder.succeed('report sheet.plumbline --out sheet.html');
  expect(folder.text('sheet.html')).toContain('The model is of true susceptibility');
}, 300_000);

it('a sheet that is thinner than a cell stays whole, with its dip, and can be appraised', () => {
  const shape = {
    type: 'block',
    centre: [-150, 0],
    depth: 40,
    length: 600,
    width: 30,
    height: 300,
    dip: 45,
  };
  fly('thin', { shape, susceptibility: 6 });
  const { bodies, summary } = interpret('thin', ' --ensemble 2');
  expect(summary).toMatchObject({ converged: true, magnetization: 'vector', warnings: [] });
  expect(summary.notes.join()).toMatch(/too coarse/);
  expect(bodies[0].explains).toBeGreaterThan(0.95);
  expect(Math.abs(bodies[0].dip_deg - 45)).toBeLessThan(10);
  expect(Math.cos((bodies[0].strike_deg * Math.PI) / 180)).toBeGreaterThan(0.95);
  expect(JSON.parse(folder.succeed('bodies thin.plumbline --json').stdout)[0].direction.isInduced).toBe(true);
  expect(folder.json('thin/settings.json').magnetization).toBeNull();
}, 300_000);

it('a block magnetized across the field is found with its direction, appraised, and repeated from its settings', () => {
  const shape = { type: 'block', centre: [30, -20], depth: 80, length: 200, width: 200, height: 160 };
  const direction = { inclination: 37, declination: 6.5 };
  fly('block', { shape, remanence: { strength: 2, ...direction } });
  const {
    bodies: [main],
    summary,
  } = interpret('block', ' --plant -350,350,-150,0.05,160');
  expect(summary.notes.join()).toContain('points to remanence');
  expect(Math.hypot(main.x - 30, main.y + 20, main.z + 160)).toBeLessThan(40);
  expect(angleBetween({ inclination: main.mag_incl, declination: main.mag_decl }, direction)).toBeLessThan(
    Math.min(15, main.mag_range),
  );
  expect(Math.abs(main.from_field - 90)).toBeLessThan(15);
  const [planted, recovered] = ['planted', 'recovered'].map((name) =>
    folder.text(`block/${name}-block.mod`).trim().split(/\s+/).map(Number),
  );
  expect(planted[recovered.indexOf(peakOf(recovered))]).toBeGreaterThan(0);

  expect(folder.json('block/settings.json').magnetization).toBe('vector');
  folder.succeed('invert --settings block/settings.json --plant none --out repeat');
  const [first, second] = ['block', 'repeat'].map((name) => readFileSync(folder.path(`${name}/susceptibility.sus`)));
  expect(second.equals(first)).toBe(true);
}, 300_000);

it('a fitted ellipsoid of 2 SI starts a run, with no other flag, that gives the same body and no other', () => {
  const shape = {
    type: 'ellipsoid',
    centre: [0, 0],
    depth: 70,
    length: 400,
    width: 240,
    height: 140,
    dip: 40,
    strike: 30,
  };
  fly('pod', { shape, susceptibility: 2 });
  const fit = JSON.parse(folder.succeed(`fit-body pod.csv ${FLAGS} --shape ellipsoid --json --out pod-fit`).stdout);
  expect(folder.json('pod-fit/start.json')).toMatchObject({ field: FIELD, clearance: 80 });
  folder.succeed('invert --settings pod-fit/start.json --threads 1 --project pod.plumbline');
  const [main, ...others] = JSON.parse(folder.succeed('bodies pod.plumbline --json').stdout);
  expect(others).toEqual([]);
  for (const contrast of [main.meanContrast, main.peakContrast]) expect(Math.abs(contrast - 2)).toBeLessThan(0.3);
  expect(Math.hypot(main.centre[0], main.centre[1], main.centre[2] + fit.centreDepth.value)).toBeLessThan(15);
}, 300_000);

it('an induced body and a reversed one each keep their own direction', () => {
  const shape = { type: 'block', centre: [-300, 0], depth: 60, length: 200, width: 200, height: 160 };
  const remanence = { strength: 2, inclination: 50, declination: 200 };
  fly('pair', { shape, susceptibility: 0.05 }, { shape: { ...shape, centre: [350, 50], width: 160 }, remanence });
  const { summary } = interpret('pair', ' --threads 1');
  const [east, inclination, declination] = summary.notes
    .join()
    .match(/strongest body, near (\S+) E.*? inclination (\S+)° and declination (\S+)°/)
    .slice(1)
    .map(Number);
  expect(Math.abs(east + 300)).toBeLessThan(40);
  expect(angleBetween({ inclination, declination }, { inclination: -53, declination: 6.5 })).toBeLessThan(10);
  const bodies = JSON.parse(folder.succeed('bodies pair.plumbline --json').stdout);
  expect(bodies.map(({ direction }) => direction.isInduced)).toEqual([true, false]);
  expect(folder.succeed('bodies pair.plumbline').stdout).toMatch(
    /1\. .*(strike\/dip|not tabular).*I\/D −5\d°.*as induction can give.*\n2\. .*I\/D [45]\d°\/−1[56]\d°.*remanence/,
  );
}, 300_000);
