// Whole inversions of the buried cube with each solver and rule. Errors are means over draws.
import { describe, expect, it } from 'vitest';
import { OperatorCache } from '#engine/forward/operators/cache';
import { invert } from '#engine/run/invert';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import { plan, pool, run } from '#test/engine';
import { cubeHoles, draws, expectNear, mean } from '#test/ill-posed';
import { SOLVERS } from './registry';
import { SOLVER_SETTINGS } from './settings';

/** Under half the spread of the rules' errors, 0.376 to 0.425, so that no one rule can pass for them all. */
const TOLERANCE = 0.02;
/** For a single draw of the noise, against a published mean. Draws differ by about this much. */
const ONE_DRAW = 0.05;
const truth = trueModel(cube());
const all = draws(3, (seed) => synthesize(pool, cube(), seed));
const [inputs] = all;
const BOUNDED = { method: 'projected-l1', bounds: [0, 1] };
const withSurvey = (change, given = inputs) => ({
  ...given,
  surveys: [{ ...given.surveys[0], ...change(given.surveys[0]) }],
});

function measured(on, settings) {
  const { density, outcome } = run(on, { ...BOUNDED, ...settings });
  return {
    ...outcome,
    density,
    error: relativeError(density, truth),
    megatonnes: 0.125 * density.reduce((sum, value) => sum + value),
    steps: outcome.history.reduce((sum, { diagnostics }) => sum + diagnostics.subspace, 0),
  };
}

function expectError(settings, figure, on = all) {
  const runs = on.map((one) => measured(one, settings));
  const error = mean(runs.map((one) => one.error));
  expect.soft(Math.abs(error - figure), `${error} against ${figure}`).toBeLessThan(TOLERANCE);
  return runs;
}

describe('rules', () => {
  it.each([
    ['tupre', 25, 0.376],
    ['chi2', 100, 0.388],
    ['chi2', 25, 0.388],
    ['discrepancy', 25, 0.42],
    ['secant', null, 0.425],
    ['gcv', 100, 0.391],
    ['wgcv', 100, 0.389],
    ['wgcv', 25, 0.421],
    ['l-curve', 100, 0.386],
    ['l-curve', 25, 0.386],
  ])('%s with a subspace of %s fits, with an error of %d', (rule, subspace, error) => {
    const runs = expectError({ rule, subspace }, error, subspace === 100 ? all.slice(0, 2) : all);
    expect(runs.every(({ converged }) => converged)).toBe(true);
  });

  it('each chooses its own α for the same projected problem', () => {
    // The first α is the same for every rule, so the second iteration's problem is too.
    const alphaOf = (rule) => measured(inputs, { rule, subspace: 25, maxIterations: 2 }).history[1].alpha;
    const rising = ['chi2', 'l-curve', 'discrepancy', 'wgcv', 'tupre'].map(alphaOf);
    rising.slice(1).forEach((alpha, i) => expect(alpha).toBeGreaterThan(1.1 * rising[i]));
    expect(new Set([...rising, alphaOf('gcv'), alphaOf('secant')]).size).toBe(7);
  });

  it('an automatic subspace takes about 37 steps in all', () => {
    expectNear(mean(expectError({ rule: 'chi2' }, 0.385).map(({ steps }) => steps)), 37, 0.25);
  });

  it('Regińska never fits, and no run is offered it or the embedded rule', () => {
    for (const rule of ['reginska', 'embedded']) expect(() => plan(inputs, { rule })).toThrow('is not one of');
    const planned = plan(inputs, { ...BOUNDED, subspace: 50, maxIterations: 12 });
    const parts = planned.parts.map((part) => ({ ...part, settings: { ...part.settings, rule: 'reginska' } }));
    expect(invert(new OperatorCache(pool), { ...planned, parts }).outcome.converged).toBe(false);
  });

  it('errors stated three times too small spoil TUPRE, and not the rules that need none', () => {
    const tight = withSurvey(({ deviations }) => ({ deviations: deviations.map((sd) => sd / 3) }));
    expect(measured(tight, { maxIterations: 9, subspace: 100 }).error).toBeGreaterThan(0.55);
    for (const rule of ['gcv', 'l-curve']) {
      const [found] = expectError({ rule, stop: 'settled' }, 0.385, [tight]);
      expect(found).toMatchObject({ stopReason: 'settled', converged: false });
      expect(found.notes.join()).toMatch(/standard deviations (2\.[7-9]|3(\.[0-2])?) times those used/);
    }
  });

  it('a survey with no errors is inverted until its model settles', () => {
    const found = measured(
      withSurvey(() => ({ deviations: null })),
      { rule: 'gcv' },
    );
    expect(found.stopReason).toBe('settled');
    expect(found.error).toBeLessThan(0.5);
  });
});

describe('solvers', () => {
  it.each([
    ['rsvd', 0.388, 1],
    ['recycled', 0.385, 3],
    ['lsmr', 0.385, 3],
    ['cg', 0.385, 3],
    ['flexible', 0.417, 3],
    ['mm-gks', 0.432, 3],
  ])('%s fits, with an error of %d', (solver, error, count) => {
    expect(expectError({ solver }, error, all.slice(0, count)).every(({ converged }) => converged)).toBe(true);
  });

  it('a randomized SVD of rank 100 finds two cubes, as in the 2018 paper', () => {
    const bodies = [300, 900].map((west) => box([west, west + 300], [350, 650], [-250, -50], 1));
    const recipe = { mesh: cubicMesh(30, 20, 10, 50), bodies, noise: { ofReading: 0.02, ofNorm: 0.002 } };
    for (const [solver, figure] of [
      ['rsvd', 0.374],
      ['gkb', 0.324],
    ]) {
      const { density, outcome } = run(synthesize(pool, recipe), { ...BOUNDED, solver, subspace: 100 });
      expect(outcome.converged).toBe(true);
      expect.soft(Math.abs(relativeError(density, trueModel(recipe)) - figure)).toBeLessThan(ONE_DRAW);
    }
  });

  const small = synthesize(pool, {
    mesh: cubicMesh(7, 6, 4, 50),
    bodies: [box([100, 200], [100, 200], [-150, -50], 1)],
    noise: { ofReading: 0.02, ofPeak: 0.02 },
  });

  it.each(SOLVER_SETTINGS.solver.description.choices.map(({ value }) => value))(
    '%s, with each of its rules, fits or says that it did not',
    (solver) => {
      for (const rule of [...SOLVERS[solver].rules, ...(SOLVERS[solver].isUndamped ? [] : [30])]) {
        const { density, outcome } = run(small, { ...BOUNDED, solver, rule, maxIterations: 15 });
        expect(density.every((value) => value >= 0 && value <= 1)).toBe(true);
        expect(outcome.warnings.join().includes('did not converge'), String(rule)).toBe(
          outcome.chiSquared > outcome.target,
        );
        if (rule === SOLVERS[solver].rules[0]) expect.soft(outcome.converged, rule).toBe(true);
      }
    },
  );

  it('every solver gives the same model at a known α', () => {
    const [first, ...others] = [
      'svd',
      'gkb',
      'rsvd',
      'householder',
      'recycled',
      'lsmr',
      'lsqr',
      'cg',
      'minres',
      'symmlq',
    ].map((solver) => run(small, { solver, rule: 100, stabilizer: 'l2', maxIterations: 1 }).density);
    for (const other of others) expect(relativeError(other, Float64Array.from(first))).toBeLessThan(0.01);
  });

  it.each([{ solver: 'rsvd' }, { solver: 'flexible' }, { rule: 'early-stop' }, { rule: 'gcv', stop: 'settled' }])(
    '%j resumes to the very same model',
    (given) => {
      let checkpoint;
      const whole = run(
        small,
        { ...BOUNDED, ...given },
        { iteration: (_, latest) => (checkpoint ??= structuredClone(latest)) },
      );
      expect(run(small, { ...BOUNDED, ...given }, {}, checkpoint).density).toEqual(whole.density);
    },
  );

  it.each([
    [{ solver: 'lsmr', rule: 'gcv' }, 'The lsmr solver cannot use the rule gcv'],
    [{ solver: 'craig', rule: 5 }, 'cannot use a fixed α'],
    [{ solver: 'bicg' }, 'is not one of'],
    [{ solver: 'flexible', totalMass: 8 }, 'do not work with the flexible solver'],
    [{ totalMass: -1, bounds: [0, 1] }, 'only of more than 0 Mt'],
  ])('refuses %j', (settings, message) => expect(() => plan(inputs, settings)).toThrow(message));

  it('a regional plane is fitted along with the model', () => {
    const tilted = withSurvey(({ values, stations }) => ({
      values: values.map((value, i) => value + 0.5 + 4e-4 * (stations.x[i] - 500)),
    }));
    const [plain, augmented] = ['none', 'plane'].map((regional) =>
      measured(tilted, { rule: 'chi2', regional, maxIterations: 15 }),
    );
    expect(plain.error).toBeGreaterThan(1);
    expect(augmented.error).toBeLessThan(0.53 + TOLERANCE);
  });
});

describe('bounds and exact values', () => {
  const drilled = { ...inputs, constraints: cubeHoles(truth) };
  const EXACT = { rule: 'chi2', holeAverages: 100, totalMass: 8 };
  const worstHole = ({ density }) =>
    Math.max(
      ...[189, 211, 206, 270].flatMap((column) =>
        draws(5, (i) => {
          const cell = 10 * column + 2 * (i - 1);
          return Math.abs(density[cell] + density[cell + 1] - truth[cell] - truth[cell + 1]) / 2;
        }),
      ),
    );

  it('clipping overstates the mass, and the interior point method does not', () => {
    const [clipped, inside] = ['clipping', 'interior-point'].map((boundsBy) =>
      measured(inputs, { boundsBy, rule: 'chi2' }),
    );
    expectNear(clipped.megatonnes, 8.83, 0.04);
    expectNear(inside.megatonnes, 7.96, 0.04);
    expect(inside.converged).toBe(true);
    expect.soft(Math.abs(inside.error - 0.425), String(inside.error)).toBeLessThan(ONE_DRAW);
  });

  it('with bounds, both the holes and the mass are honoured', () => {
    const found = measured(drilled, EXACT);
    expect(found).toMatchObject({ converged: true, warnings: [] });
    expect(worstHole(found)).toBeLessThan(1e-5);
    expect(found.megatonnes).toBeCloseTo(8, 3);
    expect.soft(Math.abs(found.error - 0.432), String(found.error)).toBeLessThan(ONE_DRAW);
    expect(found.notes.join()).toMatch(/honours 20 hole averages.*honours a total mass of 8 Mt/);
  });

  it('with none Craig honours them, and where clipping then undoes that, the run says so', () => {
    const free = measured(drilled, { ...EXACT, bounds: null });
    expect(worstHole(free)).toBeLessThan(1e-5);
    expect(free.megatonnes).toBeCloseTo(8, 3);
    const clipped = measured(drilled, { ...EXACT, boundsBy: 'clipping', maxIterations: 2 });
    expect(clipped.megatonnes).toBeGreaterThan(8.5);
    expect(clipped.warnings.join()).toMatch(/not the 8 Mt asked for/);
  });

  it('twin holes that disagree are reported', () => {
    const twins = [
      ...cubeHoles(truth, [[475, 475]]),
      ...cubeHoles(
        truth.map((value) => value / 2),
        [[480, 480]],
      ),
    ];
    const found = measured({ ...inputs, constraints: twins }, { rule: 'chi2', holeAverages: 100, maxIterations: 1 });
    expect(found.warnings.join()).toMatch(/misses the mean of DH1 from 100 to 200 m by 0.5 g\/cm³/);
  });
});
