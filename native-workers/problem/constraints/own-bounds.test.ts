import { describe, expect, it } from 'vitest';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { domainBelow } from '#engine/geometry/domain';
import { pointsFrom, rangeOf } from '#engine/geometry/points';
import { signToTry } from '#engine/methods/sign-test';
import { METHODS } from '#engine/run/methods';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { plan, pool, run } from '#test/engine';
import { applyConstraints } from './apply';

const mesh = { name: 'mesh.msh', ...cubicMesh(14, 12, 5, 50) };
const at = (i, j, k) => (j * 14 + i) * 5 + k;
const block = (i) => [i, i + 1].flatMap((a) => [5, 6].flatMap((j) => [1, 2].map((k) => at(a, j, k))));
const around = (i, effect) => ({
  type: 'region',
  name: 'Region',
  shape: { type: 'box', east: [50 * i, 50 * i + 100], north: [250, 350], top: -50, base: -150 },
  effect,
});
const stations = pointsFrom(
  Array.from({ length: 168 }, (_, n) => [25 + 50 * (n % 14), 25 + 50 * Math.floor(n / 14), 1]),
);

function inputsOver(contrasts, constraints) {
  const model = new Float64Array(840);
  for (const [i, contrast] of contrasts) for (const cell of block(i)) model[cell] = contrast;
  const values = prismField(pool, GRAVITY_KERNELS.gz, mesh, model, stations);
  const survey = { name: 'gravity.csv', component: 'gz', stations, values, deviations: values.map(() => 0.01) };
  return { surveys: [survey], mesh, constraints };
}
const within = (density, i) => rangeOf(block(i).map((cell) => density[cell]));
const outside = (density, i) => rangeOf(density.filter((_, cell) => !block(i).includes(cell)));

describe('a region with wider bounds than the run’s', () => {
  const mixed = (constraints) =>
    inputsOver(
      [
        [3, 0.9],
        [9, -0.4],
      ],
      constraints,
    );

  it.each(Object.keys(METHODS))('keeps them under %s, and the run’s hold elsewhere', (method) => {
    const { density } = run(mixed([around(9, { lower: -0.5 })]), { method, bounds: [0, 1], regional: 'none' });
    expect(within(density, 9)[0]).toBeLessThan(-0.2);
    expect(within(density, 9)[0]).toBeGreaterThanOrEqual(-0.5);
    expect(outside(density, 9)[0]).toBeGreaterThanOrEqual(0);
  });

  it('is not given a regional field in place of its light rock', () => {
    const { problem } = plan(mixed([around(9, { lower: -0.5 })]), { bounds: [0, 1] });
    expect(problem.channels[0].regional).toBe('none');
    expect(problem.notes).toContain('The bounds of Region go beyond the run’s in 8 cells, and hold there.');
  });

  it('keeps its other sign when the rest of the model is kept to one', () => {
    const contrasts = [
      [3, 1],
      [9, -0.08],
    ];
    const { density, outcome } = run(inputsOver(contrasts, [around(9, { lower: -0.5 })]), { regional: 'none' });
    expect(outside(density, 9)[0]).toBe(0);
    expect(within(density, 9)[0]).toBeLessThan(-0.02);
    expect(outcome.notes.join()).toContain('as its constraints allow');
  });

  it('is not narrowed to the rock types', () => {
    const inputs = mixed([around(9, { lower: -0.5, upper: 0 })]);
    expect(within(run(inputs, { rockTypes: [0.9], regional: 'none' }).density, 9)[0]).toBeLessThan(-0.2);
    expect(() => plan(inputs, { rockTypes: [-0.4, 0.9], bounds: [0, 1] })).not.toThrow();
  });
});

describe('widened bounds', () => {
  const apply = (constraints, more = {}) =>
    applyConstraints(
      constraints,
      { property: 'density', domain: domainBelow(mesh), bounds: [0, 1], background: 2.5, ...more },
      [],
    );
  const cell = at(3, 5, 1);
  const rangeIn = ({ cellBounds }) => [cellBounds.lower[cell], cellBounds.upper[cell]];
  const hole = { name: 'A', collar: [175, 275, 0], length: 100, deviations: [], used: true, hold: { mode: 'firm' } };
  const holes = { type: 'holes', name: 'Holes', holes: [{ ...hole, samples: [{ from: 50, to: 100, value: 4 }] }] };

  it('let a sample have its value, whichever comes first', () => {
    const wide = around(3, { upper: 2 });
    for (const order of [
      [wide, holes],
      [holes, wide],
    ]) {
      const { known, conflicts } = apply(order);
      expect([known[cell], conflicts]).toEqual([1.5, []]);
    }
  });

  it('do not come from a model, which has a value for every cell and only narrows', () => {
    const model = {
      type: 'model',
      name: 'Upper',
      role: 'upper',
      values: new Float64Array(840).fill(NaN).with(cell, 3),
    };
    expect(apply([model]).cellBounds).toBeUndefined();
    expect(rangeIn(apply([around(3, { lower: -1, upper: 2 }), model]))).toEqual([-1, 2]);
  });

  it('say so when they leave a cell no room', () => {
    const pinned = apply([around(3, { lower: 1.5 })]);
    expect(rangeIn(pinned)).toEqual([1.5, 1.5]);
    expect(pinned.conflicts.join()).toContain('its cells are held on it');
  });

  it('leave the length of a vector positive', () => {
    expect(rangeIn(apply([around(3, { lower: -1, upper: 2 })], { least: 0 }))).toEqual([0, 2]);
  });
});

describe('a hole in the padding', () => {
  const pad = (count) => [400, 200, 100, ...Array(count).fill(50), 100, 200, 400];
  const padded = { name: 'mesh.msh', origin: [-700, -700, 0], dx: pad(14), dy: pad(12), dz: mesh.dz };
  const drilled = (east, hold = { mode: 'firm' }) => {
    const samples = [{ from: 60, to: 62, value: 3.47 }];
    const hole = { name: 'DH9', collar: [east, 275, 0], length: 100, deviations: [], samples, used: true, hold };
    return { ...inputsOver([[3, 0.9]], [{ type: 'holes', name: 'Holes', holes: [hole] }]), mesh: padded };
  };

  it.each([{ mode: 'firm' }, { mode: 'tolerance', tolerance: 0.05 }, { mode: 'fade', distance: 300 }])(
    'draws a cell only by the share of it that was sampled, when held as $mode',
    (hold) => {
      const planned = plan(drilled(1010, hold));
      const { known, cellBounds, reference, weights, warnings } = planned.problem;
      expect([known, cellBounds]).toEqual([undefined, undefined]);
      expect(rangeOf(reference)[1]).toBeCloseTo(0.8 * (50 / 400) * (2 / 50), 9);
      expect(rangeOf(weights)[1]).toBeLessThan(1.01);
      expect(warnings.join()).toContain("1 hole wholly in the mesh's padding (DH9)");
      expect(signToTry(planned.problem)).toBe(1);
    },
  );

  it.each([{}, { method: 'projected-l1', holeAverages: 50, bounds: [0, 1] }])(
    'makes no body there, with %j',
    (settings) => {
      const { density, outcome } = run(drilled(1010), settings);
      expect(outcome.converged).toBe(true);
      expect(Math.abs(density[(8 * 20 + 19) * 5 + 1])).toBeLessThan(0.02);
    },
  );

  it('holds a cell of the core, however short its sample', () => {
    expect(rangeOf(plan(drilled(175)).problem.known)[1]).toBeCloseTo(0.8, 9);
  });
});
