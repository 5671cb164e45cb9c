import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { angleBetween, directionOf } from '#engine/forward/fields/magnetic';
import { pointsFrom } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { greatestDifference, pool, run } from '#test/engine';
import { scoreModel } from '#test/scenes/scores';
import { scaledBy, surveyOver } from '#test/scenes/surveys';

const block = {
  mesh: cubicMesh(16, 14, 8, 50),
  bodies: [box([200, 400], [300, 500], [-200, -50], 1)],
  noise: { ofReading: 0.02, ofPeak: 0.01 },
};
const field = { intensity: 52_000, inclination: -50, declination: 25 };
const { mesh, surveys } = synthesize(pool, block);
const ground = surveys[0].stations;
const raised = (height) => ({ ...ground, z: ground.z.map((z) => z + height) });
const over = (value, sensor, recipe = block, seed = 5) =>
  surveyOver(
    pool,
    scaledBy(recipe, value),
    { component: 'tmi', stations: ground, field, ...sensor },
    seededRandom(seed),
  );
const scoreOf = (model, value) => scoreModel(block.mesh, model, trueModel(scaledBy(block, value)));

it.each(['compact', 'blocky', 'smooth', 'projected-l1', 'generalized-lp'])(
  '%s puts a magnetic body under the dipole of its anomaly',
  (method) => {
    const { susceptibility, density, outcome } = run({ mesh, surveys: [over(0.05)] }, { method, bounds: [0, 0.05] });
    expect(outcome.converged).toBe(true);
    expect(density).toBeUndefined();
    expect(scoreOf(susceptibility, 0.05).centreError).toBeLessThan(50);
  },
);

it('every operator gives the same susceptibility', () => {
  const [dense, ...fast] = ['dense', 'fft', 'hierarchical'].map((operator) =>
    run({ mesh, surveys: [over(0.05, { stations: raised(20) })] }, { operator, method: 'smooth' }),
  );
  for (const { susceptibility, outcome } of fast) {
    expect(outcome.operator.error).toBeLessThan(1e-3);
    expect(greatestDifference(susceptibility, dense.susceptibility)).toBeLessThan(1e-3);
  }
});

it('with no bounds, susceptibility is negative only where the data need it', () => {
  const [positive, negative] = [0.05, -0.05].map((value) =>
    run({ mesh, surveys: [over(value)] }, { magnetization: 'induced' }),
  );
  expect(Math.min(...positive.susceptibility)).toBe(0);
  expect(positive.outcome.warnings).toEqual([]);
  expect(negative.outcome.converged).toBe(true);
  expect(scoreOf(negative.susceptibility, -0.05).centreError).toBeLessThan(40);
  expect(negative.outcome.warnings.join()).toContain('negative susceptibility');
});

it('warns of self-demagnetization in strong rock, if that is turned off', () => {
  const { outcome } = run({ mesh, surveys: [over(0.5)] }, { demagnetization: 'off' });
  expect(outcome.warnings.join()).toContain('self-demagnetization');
});

it('takes the grid’s convergence from the declination', () => {
  const survey = over(0.05);
  const turned = { ...survey, convergence: 10, field: { ...survey.field, declination: field.declination + 10 } };
  const [plain, converted] = [survey, turned].map((one) => run({ mesh, surveys: [one] }, { maxIterations: 1 }));
  expect(greatestDifference(plain.susceptibility, converted.susceptibility)).toBeLessThan(1e-6);
});

it('finds a remanent body that induction cannot explain, with its direction', () => {
  const magnetization = { inclination: 35, declination: 140 };
  const inputs = { mesh, surveys: [over(0.05, { magnetization })] };
  const induced = run(inputs, { bounds: [0, null], maxIterations: 2, magnetization: 'induced' }).outcome;
  expect(induced.converged).toBe(false);
  expect(induced.warnings.join()).toContain('--magnetization vector');

  const [given, vector] = [[35, 140], 'vector'].map((setting) => run(inputs, { magnetization: setting }));
  for (const { outcome, susceptibility } of [given, vector]) {
    expect(outcome.converged).toBe(true);
    expect(scoreOf(susceptibility, 0.05).centreError).toBeLessThan(30);
    expect(scoreOf(susceptibility, 0.05).overlap).toBeGreaterThan(0.5);
  }
  const moment = vector.magnetization.map((part) => part.reduce((sum, value) => sum + value));
  expect(angleBetween(directionOf(moment), magnetization)).toBeLessThan(10);
});

it('inverts tensor components of one file to one misfit', () => {
  const components = ['gxz', 'guv', 'gzz'].map((component, i) => ({
    ...over(1, { component, stations: raised(40), field: undefined }, block, i),
    file: { index: 0, name: 'tensor' },
  }));
  const { density, outcome } = run({ mesh, surveys: components }, {});
  expect(outcome).toMatchObject({ converged: true, stations: 3 * ground.x.length });
  expect(outcome.surveys).toBeUndefined();
  expect(scoreOf(density, 1).modelError).toBeLessThan(0.5);
});

it('stations down a hole fix the depth of a body that the surface barely sees', () => {
  const deep = {
    ...block,
    bodies: [box([300, 400], [300, 400], [-350, -250], 1)],
    noise: { ofReading: 0, ofPeak: 0.1 },
  };
  const stations = pointsFrom(Array.from({ length: 39 }, (_, i) => [440, 360, -10 - 10 * i]));
  const surface = over(1, { component: 'gz' }, deep);
  const hole = over(1, { component: 'gz', stations }, { ...deep, noise: block.noise });
  const { density, outcome } = run(
    { mesh, surveys: [surface, { ...hole, placement: 'borehole' }] },
    { bounds: [0, 1] },
  );
  expect(outcome.converged).toBe(true);
  expect(scoreModel(deep.mesh, density, trueModel(deep)).centreError).toBeLessThan(50);
});

it('fits a small survey to its own target beside a large one whose errors are overstated', () => {
  const air = over(1, { component: 'gz', stations: raised(80) });
  const lax = { ...air, name: 'air', deviations: air.deviations.map((sd) => 3 * sd) };
  const line = pointsFrom(Array.from({ length: 30 }, (_, i) => [20 + 25 * i, 410, 0]));
  const { outcome } = run(
    { mesh, surveys: [lax, { ...over(1, { component: 'gz', stations: line }), name: 'line' }] },
    {},
  );
  expect(outcome.converged).toBe(true);
  expect(outcome.surveys[1].chiSquared / 30).toBeCloseTo(1, 1);
});

it('names the survey that cannot be fitted, and still fits the other', () => {
  const [good, noisy] = [raised(60), ground].map((stations) => over(1, { component: 'gz', stations }));
  const twice = {
    ...noisy,
    name: 'noisy',
    stations: { ...ground, x: ground.x.map((x) => 100 * Math.round(x / 100) + 5) },
  };
  const { outcome } = run({ mesh, surveys: [good, twice] }, { bounds: [0, 1], maxIterations: 2 });
  expect(outcome.surveys.map(({ chiSquared, target }) => chiSquared <= target)).toEqual([true, false]);
  expect(outcome.warnings.join()).toContain('χ² of noisy');
});
