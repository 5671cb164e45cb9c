import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { LinearCrossGradient } from '#engine/priors/linear-cross-gradient';
import { LP_STABILIZERS } from '#engine/priors/lp-stabilizer';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { dikes } from '#test/dikes';
import { greatestDifference, plan, pool, run } from '#test/engine';
import { scaledBy, surveyOver } from '#test/scenes/surveys';

const field = { intensity: 50_000, inclination: 45, declination: 45 };

function bothOver(recipe, magneticBodies = recipe.bodies, stations?) {
  const { mesh, surveys } = synthesize(pool, recipe);
  const magnetic = scaledBy({ bodies: magneticBodies, noise: { ofReading: 0.02, ofPeak: 0.01 } }, 0.1);
  const sensor = { component: 'tmi', stations: stations ?? surveys[0].stations, field };
  return { mesh, surveys: [surveys[0], surveyOver(pool, magnetic, sensor, seededRandom(2))] };
}

const inputs = bothOver(dikes);
const bounds = { bounds: [0, 0.6], susceptibilityBounds: [0, 0.06] };
const errorsOf = ({ density, susceptibility }) => [
  relativeError(density, trueModel(dikes)),
  relativeError(susceptibility, trueModel(scaledBy(dikes, 0.1))),
];
const meanErrorOf = (result) => errorsOf(result).reduce((a, b) => a + b) / 2;
const crossGradientOf = ({ density, susceptibility }) =>
  Math.sqrt(new LinearCrossGradient(plan(inputs).problem.domain).about([density, susceptibility]).size);

const cube = {
  mesh: cubicMesh(10, 10, 6, 50),
  bodies: [box([150, 300], [200, 350], [-200, -50], 0.5)],
  noise: dikes.noise,
};

describe('the default', () => {
  it.each([bounds, {}])('fits both surveys of the dikes with better models than apart, given %j', (settings) => {
    const [apart, together] = [0, null].map((coupling) => run(inputs, { ...settings, coupling }));
    expect(together.outcome.surveys.every(({ chiSquared, target }) => chiSquared <= target)).toBe(true);
    expect(meanErrorOf(together)).toBeLessThan(0.97 * meanErrorOf(apart));
    expect(crossGradientOf(together)).toBeLessThan(crossGradientOf(apart) / 3);
  });

  it('leaves a dike that is not magnetic so', () => {
    const { susceptibility, outcome } = run(bothOver(dikes, dikes.bodies.slice(1)), bounds);
    const [upright, dipping] = [dikes.bodies.slice(0, 1), dikes.bodies.slice(1)].map((bodies) => {
      const inside = trueModel({ ...dikes, bodies });
      return susceptibility.filter((_, cell) => inside[cell] > 0);
    });
    expect(outcome.converged).toBe(true);
    expect(peakOf(upright)).toBeLessThan((0.1 * dipping.reduce((a, b) => a + b)) / dipping.length);
  });

  it('with no coupling gives the models of the separate runs', () => {
    const both = bothOver(cube);
    const { density, susceptibility } = run(both, { coupling: 0 });
    expect(density).toEqual(run({ ...both, surveys: [both.surveys[0]] }, {}).density);
    expect(susceptibility).toEqual(run({ ...both, surveys: [both.surveys[1]] }, {}).susceptibility);
  });

  it('couples as strongly whatever the units, and with stations that are not shared', () => {
    const flown = pointsFrom(
      Array.from({ length: 150 }, (_, i) => [10 + 20 * (i % 25), 40 + 85 * Math.floor(i / 25), 30]),
    );
    const both = bothOver(cube, cube.bodies, flown);
    const { values, deviations } = both.surveys[1];
    const weak = {
      ...both.surveys[1],
      values: values.map((v) => v / 1024),
      deviations: deviations.map((v) => v / 1024),
    };
    const [usual, other] = [both, { ...both, surveys: [weak, both.surveys[0]] }].map((given) => run(given, {}));
    expect(usual.outcome.converged).toBe(true);
    expect(greatestDifference(usual.density, other.density)).toBeLessThan(0.02);
  });
});

it.each(['compact', 'projected-l1', 'generalized-lp'])('%s resumes a joint run at any iteration', (method) => {
  const [both, checkpoints] = [bothOver(cube), []];
  const iteration = (_, { operator, history, state: { numbers, arrays } }) => {
    const copies = Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, array.slice()]));
    checkpoints.push({ operator, history: [...history], state: { numbers: { ...numbers }, arrays: copies } });
  };
  const whole = run(both, { method, ...bounds }, { iteration });
  expect(whole.outcome.converged).toBe(true);
  for (const checkpoint of [1, -6, -5, -2, -1].map((place) => checkpoints.at(place))) {
    const resumed = run(both, { method, ...bounds }, {}, checkpoint);
    expect([resumed.density, resumed.susceptibility]).toEqual([whole.density, whole.susceptibility]);
  }
});

describe('the 2020 paper', () => {
  const printed = { method: 'generalized-lp', ...bounds, schedule: [20_000, 0.9, 50_000, 0.95] };

  it('fits the dikes on its schedule, and λ = 10⁶ cuts the cross-gradient', () => {
    const [apart, together] = [0, 1e6].map((coupling) => run(inputs, { ...printed, coupling }));
    for (const { outcome } of [apart, together]) {
      expect(outcome.converged).toBe(true);
      expect(Math.abs(outcome.iterations - 47)).toBeLessThan(5);
    }
    expect(errorsOf(apart)[0]).toBeCloseTo(0.48, 1);
    expect(errorsOf(apart)[1]).toBeCloseTo(0.33, 1);
    expect(errorsOf(together)[0]).toBeLessThan(errorsOf(apart)[0]);
    expect(crossGradientOf(together)).toBeLessThan(crossGradientOf(apart) / 5);
  });

  it('says that λ = 10¹² fits nothing', () => {
    const { outcome } = run(bothOver(cube), { ...printed, coupling: 1e12, maxIterations: 40 });
    expect(outcome).toMatchObject({ converged: false, stopReason: 'iteration-limit' });
  });

  it.each(Object.keys(LP_STABILIZERS))('fits both surveys with the stabilizer %s', (lpStabilizer) => {
    expect(run(bothOver(cube), { lpStabilizer, ...bounds }).outcome.converged).toBe(true);
  });

  it('refuses a schedule that grows', () => {
    expect(() => plan(inputs, { schedule: '100,2' })).toThrow('factor of at most 1');
  });
});
