import { afterAll, expect, it } from 'vitest';
import { cube } from '#projects/cube';
import { scratchFolder } from '#test/program';
import { InputError, lsmr, openEngine, relativeError, solve, trueModel } from './library';

const [engine, here] = [openEngine({ threads: 1 }), scratchFolder()];
afterAll(() => (engine.close(), here.remove()));

it('a script reads files, inverts them, and uses a solver of its own choice', async () => {
  here.writeRecipe(cube());
  const inputs = await engine.read({ surveys: [here.path('gravity.csv')], mesh: here.path('mesh.msh') });
  const { density, outcome } = engine.invert(inputs, { rule: 'chi2', bounds: [0, 1] });
  expect(outcome.converged).toBe(true);
  expect(relativeError(density, trueModel(cube()))).toBeLessThan(0.45);
  const { operator, b, target } = engine.linearProblem(inputs);
  expect(solve(lsmr, operator, b, { noise: Math.sqrt(target), maxSteps: 50 })).toMatchObject({
    stop: 'discrepancy',
    steps: 6,
  });
});

it('bad arrays are refused', () => {
  const [survey] = engine.synthesize(cube()).surveys;
  for (const values of [survey.values.slice(1), survey.values.with(3, NaN)])
    expect(() => engine.invert({ surveys: [{ ...survey, values }] })).toThrow(InputError);
});
