import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { box } from '#engine/geometry/solids';
import { fieldOfBodies } from '#engine/simulation/body-field';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { plan, pool, run } from '#test/engine';

const mesh = cubicMesh(24, 20, 10, 40);
const noise = { ofReading: 0.01, ofPeak: 0.005 };
const [west, east] = [
  [160, 360],
  [600, 800],
].map((span) => (density) => box(span, [280, 520], [-200, -40], density));
const problemOf = (...bodies) => ({
  inputs: synthesize(pool, { mesh, bodies, noise }),
  truth: trueModel({ mesh, bodies }),
});
const two = problemOf(west(0.9), east(-0.5));
const host = { name: 'Host', density: 2.67 };
const units = [host, { name: 'Ore', density: 3.57 }, { name: 'Tuff', density: 2.17 }];

/** Intersection over union. */
function overlap(numbers, number, truth, contrast) {
  const cells = [...truth.keys()].map((cell) => [numbers[cell] === number, Math.abs(truth[cell] - contrast) < 0.01]);
  return cells.filter(([a, b]) => a && b).length / cells.filter(([a, b]) => a || b).length;
}

describe('a run with rock units', () => {
  const { density, units: model, outcome } = run(two.inputs, { units });

  it('fits the data, and puts each unit in its place', () => {
    expect(outcome).toMatchObject({ converged: true, warnings: [] });
    expect(overlap(model.numbers, 2, two.truth, 0.9)).toBeGreaterThan(0.7);
    expect(overlap(model.numbers, 3, two.truth, -0.5)).toBeGreaterThan(0.6);
    expect(relativeError(density, two.truth)).toBeLessThan(relativeError(run(two.inputs, {}).density, two.truth));
  });

  it('is surer of a body’s middle than of its base, and of distant host than of either', () => {
    const at = (i, j, k) => model.probabilities[(j * 24 + i) * 10 + k];
    const base = [...Array(10).keys()].findLast((k) => model.numbers[(9 * 24 + 6) * 10 + k] === 2);
    expect(at(6, 9, 2)).toBeGreaterThan(at(6, 9, base) + 0.1);
    expect(at(12, 1, 1)).toBeGreaterThan(0.95);
  });

  it('is what rock types are short for', () => {
    const short = run(two.inputs, { rockTypes: [0.9, -0.5] });
    expect(short.density).toEqual(density);
    expect(short.units.numbers).toEqual(model.numbers);
  });

  it('wraps no shell of an intermediate unit around a body', () => {
    const { numbers } = run(two.inputs, { units: [...units, { name: 'Gabbro', density: 2.97 }] }).units;
    const count = (number) => numbers.filter((one) => one === number).length;
    expect(count(4)).toBeLessThan(0.3 * count(2));
  });

  it('does not take a barren rock for ore, alone or beside it, and says that the choice is weak', () => {
    const table = [host, { name: 'Ore', density: 4.07 }, { name: 'Gabbro', density: 2.97 }];
    const gabbro = box([520, 880], [200, 600], [-240, -40], 0.3);
    for (const bodies of [[gabbro], [gabbro, box([120, 280], [320, 480], [-160, -40], 1.4)]]) {
      const { inputs, truth } = problemOf(...bodies);
      const { units: found, outcome } = run(inputs, { units: table });
      expect(overlap(found.numbers, 3, truth, 0.3)).toBeGreaterThan(0.5);
      expect(outcome.warnings.join()).toContain('choose poorly between Ore, Gabbro');
    }
  });

  it('takes the unit nearest the usual crust for the host, if none is named so', () => {
    const unnamed = units.map((unit, row) => ({ name: `Rock ${row}`, density: unit.density + 0.08 }));
    expect(plan(two.inputs, { units: unnamed }).problem.background).toBeCloseTo(2.75, 9);
  });

  it('takes contrasts against the host that the table names', () => {
    const heavier = units.map((unit) => ({ ...unit, density: unit.density + 0.13 }));
    expect(run(two.inputs, { units: heavier }).density).toEqual(density);
  });

  it('says which density is missing, and where', () => {
    const { warnings } = run(two.inputs, { units: units.slice(0, 2), regional: 'none' }).outcome;
    const [, x, y] = /a density is missing. Rock lighter than Host.*easting (\d+), northing (\d+)/.exec(
      warnings.join(' '),
    );
    expect(Math.hypot(x - 700, y - 400)).toBeLessThan(120);
  });

  it('gives a logged cell its unit for certain', () => {
    const hole = {
      name: 'H1',
      source: 'row 1',
      collar: [260, 380, 0],
      length: 320,
      deviations: [],
      samples: [],
      used: true,
      hold: { mode: 'firm' },
    };
    const lithology = [
      [0, 40, 'host'],
      [40, 200, 'ORE'],
      [200, 280, 'Host'],
      [280, 320, 'Shale'],
    ].map(([from, to, rock]) => ({ from, to, rock }));
    const constraints = [{ type: 'holes', name: 'holes', holes: [{ ...hole, lithology }] }];
    const logged = run({ ...two.inputs, constraints }, { units });
    const down = (values) => [...values.subarray((9 * 24 + 6) * 10).subarray(0, 7)];
    expect(down(logged.units.numbers)).toEqual([1, 2, 2, 2, 2, 1, 1]);
    expect(down(logged.units.probabilities)).toEqual(Array(7).fill(1));
    expect(down(logged.density)[4]).toBeGreaterThan(0.8);
    expect(logged.outcome.warnings.join()).toContain('No rock unit is named Shale');
  });
});

it('names a body by the unit that is logged in it', () => {
  const table = [host, { name: 'Ore', density: 3.77 }, { name: 'Skarn', density: 3.37 }];
  const { inputs, truth } = problemOf(west(0.9));
  for (const [number, rock] of [
    [2, 'Ore'],
    [3, 'Skarn'],
  ]) {
    const lithology = [{ from: 80, to: 160, rock }];
    const hole = { name: 'H1', source: 'row 1', collar: [260, 380, 0], length: 160, deviations: [], samples: [] };
    const holes = [{ ...hole, lithology, used: true, hold: { mode: 'firm' } }];
    const found = run({ ...inputs, constraints: [{ type: 'holes', name: 'holes', holes }] }, { units: table }).units;
    expect(overlap(found.numbers, number, truth, 0.9)).toBeGreaterThan(0.6);
  }
});

it('tells two units of one density apart by their susceptibility', () => {
  const { inputs } = problemOf(west(0.6), east(0.6));
  const [gravity] = inputs.surveys;
  const field = { intensity: 50_000, inclination: 65, declination: 10, source: 'set' };
  const blank = {
    ...gravity,
    name: 'tmi',
    component: 'tmi',
    field,
    stations: { ...gravity.stations, z: gravity.stations.z.map(() => 30) },
  };
  const [kernel] = plan({ ...inputs, surveys: [blank] }, { regional: 'none' }).problem.blocks[0].kernels;
  const [exact, random] = [fieldOfBodies(pool, [east(0.05)], kernel, blank.stations), seededRandom(1)];
  const magnetic = {
    ...blank,
    values: exact.map((value) => value + 3 * random.normal()),
    deviations: exact.map(() => 3),
  };
  const table = [
    { ...host, susceptibility: 0 },
    { name: 'Barite', density: 3.27, susceptibility: 0 },
    { name: 'Skarn', density: 3.27, susceptibility: 0.05 },
  ];
  const { units: model, outcome } = run({ ...inputs, surveys: [gravity, magnetic] }, { units: table });
  expect(outcome.converged).toBe(true);
  expect(overlap(model.numbers, 2, trueModel({ mesh, bodies: [west(1)] }), 1)).toBeGreaterThan(0.6);
  expect(overlap(model.numbers, 3, trueModel({ mesh, bodies: [east(1)] }), 1)).toBeGreaterThan(0.6);
  expect(plan(inputs, { units: table }).problem.warnings.join()).toMatch(/cannot be told apart.*Barite and Skarn/);
});

it('adds a host where the table has none', () => {
  const { units: table, notes } = plan(two.inputs, { units: units.slice(1) }).problem;
  expect(table.contrasts.density.means).toEqual([0.9, -0.5, 0]);
  expect(notes.join()).toContain('Host is added as unit 3');
});

it.each([
  [{ units: [{ name: 'Ore', density: 3570 }] }, 'looks like kg/m³'],
  [{ units: [{ name: 'Ore', density: 0.5 }] }, 'looks like a contrast'],
  [{ units: [host, { name: 'host ', density: 3 }] }, 'two units are named host'],
  [{ units: [{ name: 'Ore', susceptibility: 0.1 }] }, 'The rock units have no density'],
  [{ units: [host, { name: 'Ore', susceptibility: 0.1 }] }, 'The density of Ore is missing'],
  [{ units: [host] }, 'No rock unit differs from the background'],
  [{ units, rockTypes: [0.9] }, 'Give only one'],
  [{ units, bounds: [0, 1] }, 'The contrast of Tuff, -0.5 g/cm³, lies outside the bounds'],
])('refuses %j', (settings, message) => {
  expect(() => plan(two.inputs, settings)).toThrow(message);
});
