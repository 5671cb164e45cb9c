// The figures of Vatankhah, Renaut and Ardestani (2017), as means over draws of noise. The paper takes ten.
import { describe, expect, it } from 'vitest';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import { pool, run } from '#test/engine';

const LEVELS = [
  { noise: [0.01, 0.001], firstAlpha: 47769.1, svd: 0.319, iterations: 8.2, tupre: 0.299 },
  { noise: [0.02, 0.005], firstAlpha: 48623.4, svd: 0.388, iterations: 6.1, tupre: 0.384 },
  { noise: [0.03, 0.01], firstAlpha: 48886.2, svd: 0.454, iterations: 5.8, tupre: 0.445 },
];

function overDraws(count, noise, settings) {
  const recipe = cube(...noise);
  const runs = Array.from({ length: count }, (_, draw) =>
    run(synthesize(pool, recipe, draw + 1), { method: 'projected-l1', bounds: [0, 1], ...settings }),
  );
  const mean = (measure) => runs.reduce((sum, one) => sum + measure(one), 0) / runs.length;
  return {
    runs,
    error: mean(({ density }) => relativeError(density, trueModel(recipe))),
    iterations: mean(({ outcome }) => outcome.iterations),
  };
}

it("the cube's greatest anomaly is 1.9620 mGal", () => {
  expect(Math.max(...synthesize(pool, cube(0, 0)).surveys[0].values)).toBeCloseTo(1.962, 4);
});

describe.each(LEVELS)('with noise $noise', (level) => {
  it('the SVD with UPRE gives the first α, the error and the iterations', () => {
    const { runs, error, iterations } = overDraws(3, level.noise, { solver: 'svd' });
    expect(Math.abs(runs[0].outcome.history[0].alpha - level.firstAlpha)).toBeLessThan(0.1);
    expect(Math.abs(error - level.svd)).toBeLessThan(0.07);
    expect(Math.abs(iterations - level.iterations)).toBeLessThan(1.5);
  });

  it('100 Golub–Kahan steps with TUPRE give the error', () => {
    const { runs, error } = overDraws(6, level.noise, { subspace: 100 });
    expect(runs.every(({ outcome }) => outcome.converged)).toBe(true);
    expect(Math.abs(error - level.tupre)).toBeLessThan(0.07);
  });
});

it.each(LEVELS.slice(1))('plain UPRE on 100 steps fails with noise $noise', ({ noise }) => {
  expect(overDraws(2, noise, { subspace: 100, rule: 'upre' }).error).toBeGreaterThan(0.8);
});

it('minimum support fits the data and finds the cube', () => {
  const { density, outcome } = run(synthesize(pool, cube()), { stabilizer: 'minimum-support', bounds: [0, 1] });
  expect(outcome.converged).toBe(true);
  expect(relativeError(density, trueModel(cube()))).toBeLessThan(0.6);
});

it('an automatic subspace doubles on a stall, and a given one does not', () => {
  const sizes = (settings) => {
    const { outcome } = run(synthesize(pool, cube()), {
      method: 'projected-l1',
      bounds: [0, 0.05],
      maxIterations: 7,
      ...settings,
    });
    expect(outcome).toMatchObject({ converged: false, stopReason: 'iteration-limit' });
    return [...new Set(outcome.history.map(({ diagnostics }) => diagnostics.subspace))];
  };
  expect(sizes({}).slice(0, 2)).toEqual([100, 200]);
  expect(sizes({ subspace: 30 })).toEqual([30]);
});
