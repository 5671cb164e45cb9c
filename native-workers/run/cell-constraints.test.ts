import { describe, expect, it } from 'vitest';
import { OperatorCache } from '#engine/forward/operators/cache';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import { plan, pool, run } from '#test/engine';
import { invert } from './invert';
import { METHODS } from './methods';

const inputs = synthesize(pool, cube());
const truth = trueModel(cube());
const cache = new OperatorCache(pool);
const byLayer = (valueIn) => truth.map((_, cell) => valueIn(cell % 10));

describe.each(Object.keys(METHODS))('%s', (method) => {
  const runWith = (constraints) => {
    const planned = plan(inputs, { method, bounds: [0, 1] });
    const result = invert(cache, {
      ...planned,
      parts: planned.parts.map((part) => ({ ...part, problem: { ...part.problem, ...constraints } })),
    });
    expect(result.outcome.converged).toBe(true);
    return result.density;
  };

  it("keeps each cell's own bounds, and still fits", () => {
    const lower = truth.map((value, cell) => (cell % 10 === 4 ? value / 2 : 0));
    const upper = byLayer((k) => (k === 0 ? 0.0625 : k > 4 ? 0 : 1));
    const density = runWith({ cellBounds: { lower, upper } });
    expect(density.every((value, cell) => value >= lower[cell] && value <= upper[cell])).toBe(true);
  });

  it('is drawn toward a reference', () => {
    const reference = truth.map((value) => 0.8 * value);
    expect(relativeError(runWith({ reference }), truth)).toBeLessThan(0.8 * relativeError(runWith({}), truth));
  });

  it('holds the reference where its weight is high, and only there', () => {
    const cell = (9 * 20 + 9) * 10 + 2;
    const [reference, weights] = [byLayer(() => 0), byLayer(() => 1)];
    reference[cell] = 0.1;
    expect(runWith({ reference, weights })[cell]).toBeGreaterThan(0.2);
    weights[cell] = 100;
    expect(Math.abs(runWith({ reference, weights })[cell] - 0.1)).toBeLessThan(0.02);
  });
});

it('gives the spectrum and the curve whose minimum chose the last α', () => {
  const { curves, history } = run(inputs, { method: 'projected-l1', bounds: [0, 1] }).outcome;
  const { alphas, values, chosen } = curves.rule;
  expect(curves.spectrum).toEqual(curves.spectrum.toSorted((a, b) => b - a));
  expect(chosen).toBe(history.at(-1).alpha);
  expect(Math.abs(Math.log(alphas[values.indexOf(Math.min(...values))] / chosen))).toBeLessThan(
    Math.log(alphas[0] / alphas[1]),
  );
});
