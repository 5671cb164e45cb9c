import { describe, expect, it } from 'vitest';
import { OperatorCache } from '#engine/forward/operators/cache';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { box, ellipsoid } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { randomRecipe } from '#test/scenes/random-recipe';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { startPool } from '#main/runtime/node-pool';
import { cube } from '#projects/cube';
import { greatestDifference, plan, pool, run } from '#test/engine';
import { invert } from './invert';

const FITTED = ['compact', 'blocky', 'smooth'];
const noise = { ofReading: 0.02, ofPeak: 0.01 };
const problemOf = (recipe) => ({ inputs: synthesize(pool, recipe), truth: trueModel(recipe) });
const withBodies = (...bodies) => problemOf({ mesh: cubicMesh(20, 20, 10, 50), bodies, noise });
const block = problemOf(cube());
const sheet = withBodies(
  ellipsoid({ centre: [500, 500, -200], radii: [220, 300, 55], dip: 45, dipDirection: 120, density: 0.8 }),
);
const mixed = problemOf(randomRecipe({ geology: 'mixed signs', terrain: true, noise: 'high', seed: 5 }));

/** The model of a run that must land on its target. */
function fit({ inputs }, settings) {
  const { density, outcome } = run(inputs, settings);
  expect(outcome.converged).toBe(true);
  expect(outcome.chiSquared / outcome.stations).toBeGreaterThan(0.93);
  return density;
}
const errorOf = (problem, settings) => relativeError(fit(problem, settings), problem.truth);
const countOf = (values, holds) => values.filter(holds).length;

describe.each(FITTED)('%s', (method) => {
  it('gives much the same model with every operator', () => {
    const [dense, ...others] = ['dense', 'fft', 'hierarchical'].map((operator) =>
      fit(block, { method, operator, bounds: [0, 1] }),
    );
    for (const other of others) expect(relativeError(other, Float64Array.from(dense))).toBeLessThan(0.08);
  });

  it.each(['depth', 'distance', 'sensitivity'])('finds both signs under hills, with %s weighting', (weighting) => {
    const density = fit(mixed, { method, weighting, bounds: [-0.3, 0.6] });
    expect(countOf(density, (value) => value < -0.3 || value > 0.6)).toBe(0);
    expect(relativeError(density, mixed.truth)).toBeLessThan(0.85);
  });

  it('gains from the right strike and dip, and loses from the opposite dip', () => {
    const [right, none, wrong] = [[30, 45], null, [210, 45]].map((orientation) =>
      errorOf(sheet, { method, orientation, bounds: [0, 0.8] }),
    );
    expect(right).toBeLessThan(none - 0.02);
    expect(wrong).toBeGreaterThan(none);
  });

  it('sharpens a contact at a fault', () => {
    const slab = withBodies(box([200, 500], [200, 800], [-300, -100], 0.5));
    const stepAt = (density) => density[(10 * 20 + 9) * 10 + 4] - density[(10 * 20 + 10) * 10 + 4];
    const [cut, whole] = ['500,0,0, 500,1000,0, 90', null].map((faults) =>
      stepAt(fit(slab, { method, faults, lengths: [100, 100, 100], bounds: [0, 1] })),
    );
    // Compact finds over half of the true step with no fault, so twice that would overshoot it.
    expect(cut).toBeGreaterThan(method === 'compact' ? whole + 0.4 * (0.5 - whole) : 2 * whole);
    expect(whole).toBeLessThan(0.3);
    expect(cut).toBeLessThan(0.5);
  });

  it('is drawn toward rock types', () => {
    const [drawn, free] = [[0.8], null].map((rockTypes) => fit(sheet, { method, rockTypes, bounds: [0, 2] }));
    const isOre = (value) => Math.abs(value - 0.8) < 0.12;
    expect(countOf(drawn, isOre)).toBeGreaterThan(2 * countOf(free, isOre));
    expect(countOf(drawn, isOre)).toBeGreaterThan(0.5 * countOf(sheet.truth, (value) => value > 0.4));
  });

  it('gives the same bits on three threads', () => {
    const planned = plan(sheet.inputs, { method, orientation: [30, 45], rockTypes: [0.8], misfit: 'robust' });
    const threads = startPool(3);
    const [one, three] = [pool, threads].map((own) => invert(new OperatorCache(own), planned).density);
    threads.close();
    expect(three).toEqual(one);
  });
});

describe('the family of norms', () => {
  const modelWith = (norms) => fit(block, { norms, bounds: [0, 2] });
  const support = (density) => countOf(density, (value) => value > 0.05 * peakOf(density));
  const slopes = (density) =>
    countOf(density, (value, cell) => Math.abs(value - density[cell + 10]) > 0.03 * peakOf(density));

  it('fills fewer cells as the norm on the model falls', () => {
    const [none, one, two] = [0, 1, 2].map((norm) => support(modelWith([norm, 2])));
    expect(none).toBeLessThan(one);
    expect(one).toBeLessThan(two);
  });

  it('has fewer slopes as the norm on the gradient falls', () => {
    const [none, one, two] = [0, 1, 2].map((norm) => slopes(modelWith([2, norm])));
    expect(none).toBeLessThan(one);
    expect(one).toBeLessThan(two);
  });
});

describe('the default', () => {
  it('does not depend on the scale, sign or strength of the problem', () => {
    const [survey] = sheet.inputs.surveys;
    const times = (values, factor) => values.map((value) => factor * value);
    const stations = Object.fromEntries(
      Object.entries(survey.stations).map(([axis, values]) => [axis, times(values, 64)]),
    );
    const inputs = {
      mesh: { name: 'mesh', ...cubicMesh(20, 20, 10, 64 * 50) },
      surveys: [{ ...survey, stations, values: times(survey.values, -8), deviations: times(survey.deviations, 8) }],
    };
    expect(greatestDifference(times(fit({ inputs }, {}), -8), fit(sheet, {}))).toBeLessThan(0.03);
  });

  it('finds a wide, flat body, with or without bounds', () => {
    const slab = withBodies(box([180, 820], [220, 760], [-190, -40], 0.4));
    expect(errorOf(slab, {})).toBeLessThan(0.45);
    expect(errorOf(slab, { bounds: [0, 0.4] })).toBeLessThan(0.45);
  });
});

describe('a robust misfit', () => {
  const [survey] = sheet.inputs.surveys;
  // On the anomaly's peak, on its flank, side by side, and in a corner.
  const spikes = { 0: 12, 57: -9, 58: 25, 166: 10, 209: -10, 333: 200 };
  const values = survey.values.map((value, i) => value + (spikes[i] ?? 0) * survey.deviations[i]);
  const spoiled = { ...sheet.inputs, surveys: [{ ...survey, values }] };

  it.each([...FITTED, 'projected-l1'])('keeps bad stations from making bodies in %s', (method) => {
    const settings = { method, bounds: [0, 0.8] };
    const { density, outcome } = run(spoiled, { ...settings, misfit: 'robust' });
    expect(outcome).toMatchObject({ converged: true, flagged: Object.keys(spikes).map(Number) });
    expect(outcome.warnings.join()).toContain('Set aside 6 of 400 stations');
    expect(relativeError(density, sheet.truth)).toBeLessThan(
      relativeError(run(sheet.inputs, settings).density, sheet.truth) + 0.05,
    );
  });

  it('finds them over a regional plane', () => {
    const tilted = values.map((value, i) => value + 3 + survey.stations.x[i] / 500);
    const { outcome } = run(
      { ...spoiled, surveys: [{ ...survey, values: tilted }] },
      { misfit: 'robust', regional: 'plane' },
    );
    expect(outcome).toMatchObject({ converged: true, flagged: Object.keys(spikes).map(Number) });
  });

  it('flags nothing in good data', () => {
    for (const { inputs } of [block, sheet, mixed])
      expect(run(inputs, { misfit: 'robust' }).outcome.flagged).toEqual([]);
  });
});

it.each([
  [{ faults: [5e5, 7e6, 0, 5e5, 7.1e6, 0, 90] }, 'Fault 1 does not cut the mesh'],
  [{ rockTypes: [2.9], bounds: [0, 1] }, 'Give contrasts with the host, not densities'],
  [{ method: 'projected-l1', orientation: '30,60' }, 'choose the method compact or blocky or smooth'],
])('refuses %j', (settings, message) => {
  expect(() => plan(block.inputs, settings)).toThrow(message);
});
