import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { greatestDifference, plan, pool, run } from '#test/engine';
import { BLOCK, flownOver, SOUTHERN_FIELD, STRONG_SHEET } from '#test/scenes/magnetic-bodies';
import { randomRecipe } from '#test/scenes/random-recipe';
import { surveyOver } from '#test/scenes/surveys';

const SMALL = { count: 21, spacing: 60 };
const COARSE = { cellSize: 60, depth: 420 };
const over = (slab, field = SOUTHERN_FIELD) => ({ surveys: [flownOver(pool, [slab], field, SMALL)] });
const across = { inclination: 37, declination: 6.5 };

it.each([-53, 0, 20, 85])('at inclination %i°, only a remanent body is taken for one', (inclination) => {
  const field = { ...SOUTHERN_FIELD, inclination };
  const magnetismOf = (inputs, settings?) => plan(inputs, { ...COARSE, ...settings }).problem.magnetism;
  for (const slab of [BLOCK, { ...STRONG_SHEET, susceptibility: 0.05 }]) {
    const [survey] = over(slab, field).surveys;
    const { x, y } = survey.stations;
    const values = survey.values.map((value, i) => value + 200 + 0.1 * x[i] - 1e-4 * y[i] ** 2);
    expect([survey, { ...survey, values }].map((one) => magnetismOf({ surveys: [one] }))).toEqual([
      'induced',
      'induced',
    ]);
  }
  const remanent = over({ ...BLOCK, magnetization: { inclination: 0, declination: 96.5 } }, field);
  expect(magnetismOf(remanent)).toBe('remanent');
  for (const settings of [
    { magnetization: 'induced' },
    { magnetization: [0, 96] },
    { bounds: [-0.1, 0.1] },
    { tiles: [2] },
  ])
    expect(magnetismOf(remanent, settings)).toBeUndefined();
});

it('rock just strong enough to demagnetize keeps the shape of its linear model', () => {
  const lens = randomRecipe({ geology: 'lens', terrain: true, noise: 'high', seed: 100_022 });
  const recipe = {
    ...lens,
    bodies: lens.bodies.map((body) => ({ ...body, density: body.density.map((value) => Math.abs(value) / 8) })),
  };
  const given = synthesize(pool, recipe);
  const { stations } = given.surveys[0];
  const sensor = {
    component: 'tmi',
    stations: { ...stations, z: stations.z.map((z) => z + 30) },
    field: SOUTHERN_FIELD,
  };
  const inputs = { ...given, surveys: [surveyOver(pool, recipe, sensor, seededRandom(1))] };
  const [usual, linear] = [null, 'off'].map((demagnetization) => run(inputs, { demagnetization }));
  const errorOf = ({ susceptibility }) => relativeError(susceptibility, trueModel(recipe));
  expect(usual.outcome.magnetization).toBe('demagnetized');
  expect(errorOf(usual)).toBeLessThan(errorOf(linear) + 0.05);
});

it('weak rock gives the linear model', () => {
  const [usual, linear] = [{}, { magnetization: 'induced', demagnetization: 'off' }].map((settings) =>
    run(over(BLOCK), { ...COARSE, ...settings }),
  );
  expect(usual.outcome.magnetization).toBe('induced');
  expect(greatestDifference(usual.susceptibility, linear.susceptibility)).toBe(0);
});

it.each(['compact', 'smooth'])(
  '%s fits a strong block within its bounds, and makes it stronger than it seems',
  (method) => {
    const [found, linear] = [null, 'off'].map((demagnetization) =>
      run(over({ ...BLOCK, susceptibility: 2 }), { ...COARSE, method, bounds: [0, 2], demagnetization }),
    );
    expect(found.outcome).toMatchObject({ converged: true, magnetization: 'demagnetized', warnings: [] });
    expect(peakOf(found.susceptibility)).toBeLessThanOrEqual(2);
    expect(peakOf(found.susceptibility)).toBeGreaterThan(peakOf(linear.susceptibility));
  },
);

it('strong remanent rock keeps its vectors, unless it is said to be induced', () => {
  const inputs = over({ ...BLOCK, susceptibility: 1, magnetization: across });
  const [usual, induced] = [null, 'induced'].map((magnetization) => run(inputs, { ...COARSE, magnetization }).outcome);
  expect(usual).toMatchObject({ converged: true, magnetization: 'vector' });
  expect(induced.magnetization).not.toBe('vector');
});

it('a strong run that is resumed reaches the same model', () => {
  const inputs = over({ ...BLOCK, susceptibility: 2 });
  const checkpoints = [];
  const iteration = (_, { operator, history, state: { numbers, arrays } }) => {
    const copies = Object.fromEntries(Object.entries(arrays).map(([key, array]) => [key, array.slice()]));
    checkpoints.push({ operator, history: [...history], state: { numbers: { ...numbers }, arrays: copies } });
  };
  const whole = run(inputs, COARSE, { iteration });
  expect(greatestDifference(run(inputs, COARSE, {}, checkpoints[2]).susceptibility, whole.susceptibility)).toBe(0);
});
