// The figures of Arioli (2010), Arioli and others (2018), and Pajić (2007).
import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { fitPrism, PRISM_KEYS } from '#engine/lab/tools/prism-fit';
import { linearProblem } from '#engine/lab/tools/tool-setup';
import { cg, solve } from '#engine/numerics/iterative/index';
import { combine } from '#engine/numerics/linalg/basis';
import { constrainedCraig } from '#engine/numerics/linalg/constrained-craig';
import { CholeskyFactor } from '#engine/numerics/linalg/cholesky';
import { interiorPoint } from '#engine/numerics/linalg/interior-point';
import { jacobiSvd } from '#engine/numerics/linalg/jacobi-svd';
import {
  residualOf,
  rowsOf,
  sparseOperator,
  symmetricOperator,
  times,
  transposeTimes,
} from '#engine/numerics/linalg/operator-algebra';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { cube as recipe } from '#projects/cube';
import { greatestDifference, plan, pool } from '#test/engine';
import { ALPHA, cubeHoles, denseCube, distance, draws, expectNear, mean, minus, toolSetupOf } from '#test/ill-posed';
import { exactCorrection } from './augmented-lagrangian';
import { exactValuesOf } from './exact-values';

const cube = denseCube();
const { operator, b, scales } = cube;
const truth = trueModel(recipe());
const fast = () => linearProblem(toolSetupOf(cube.inputs, { operator: 'fft' })).operator;
const modelOf = (x) => x.map((value, cell) => value * scales[cell]);
const megatonnes = (model) => 0.125 * model.reduce((sum, value) => sum + value);

/** Hole averages and the mass, on the weighted variables. */
function equalitiesFor(collars?) {
  const { problem, settings } = plan(
    { ...cube.inputs, constraints: cubeHoles(truth, collars) },
    { holeAverages: 100, totalMass: 8 },
  );
  const { rows, values } = exactValuesOf(problem, settings.method).equalities;
  const weighted = rows.map(({ places, weights }) => ({
    places,
    weights: Array.from(weights, (weight, i) => weight * scales[places[i]]),
  }));
  const constraints = sparseOperator(weighted, 4000);
  return { rows: weighted, values, constraints, wanted: residualOf(constraints, values, cube.x) };
}

describe('exact constraints', () => {
  const equalities = equalitiesFor();
  const { constraints, wanted } = equalities;
  const responses = rowsOf(constraints).map(cube.solveNormal);
  const schur = responses.map((response) => times(constraints, response));
  const exact = combine(responses, new CholeskyFactor(schur).solve(wanted));
  const metric = Float64Array.from(rowsOf(constraints), (row) => dot(row, row));
  const craigWith = (options) =>
    constrainedCraig(constraints, wanted, { solveM: cube.solveNormal, tolerance: 1e-8, maxSteps: 60, ...options });

  it.each([32, 64])('table 4.7: the Neumann problem takes 9 steps on %d² nodes', (side) => {
    const rows = [];
    for (let node = 0; node < side * side; node++) {
      const nexts = [
        ...(node % side < side - 1 ? [node + 1] : []),
        ...(node + side < side * side ? [node + side] : []),
      ];
      for (const next of nexts) rows.push({ places: [node, next], weights: [1 - side, side - 1] });
    }
    const gradient = sparseOperator(rows, side * side);
    const divergence = {
      rows: side * side,
      columns: rows.length,
      apply: gradient.applyTranspose,
      applyTranspose: gradient.apply,
    };
    const augmented = symmetricOperator(rows.length, (w, out) => {
      gradient.apply(transposeTimes(gradient, w), out);
      addScaled(out, 1, w);
    });
    const load = new Float64Array(side * side).map((_, i) => (i < (side * side) / 2 ? -1 : 1) / side);
    const solveM = (given) => solve(cg, augmented, given, { tolerance: 1e-10, maxSteps: 5000 }).x;
    const { steps, u } = constrainedCraig(divergence, load, { solveM, tolerance: 1e-8, maxSteps: 60 });
    expect.soft(steps).toBe(9);
    expect(distance(times(divergence, u), load)).toBeLessThan(1e-8);
  });

  it('Craig meets the 21 on the cube in 13 steps, between its bounds on the error', () => {
    expect(equalities.rows).toHaveLength(21);
    const errors = [];
    const onStep = (u) => {
      const error = minus(u, exact);
      errors.push(Math.hypot(norm(times(operator, error)), ALPHA * norm(error)));
    };
    const scaled = schur.map((row, i) => row.map((value, j) => value / Math.sqrt(metric[i] * metric[j])));
    const { sigma } = jacobiSvd(scaled);
    expectNear(Math.sqrt(sigma[0] / sigma.at(-1)), 3.6);
    const { u, steps, lowerBounds, upperBounds } = craigWith({
      metric,
      onStep,
      leastSigma: 0.9 * Math.sqrt(sigma.at(-1)),
    });
    expectNear(steps, 13);
    expect.soft(distance(u, exact)).toBeLessThan(1e-12);
    lowerBounds.forEach((bound, i) => {
      expect(bound).toBeLessThan(1.00001 * errors[i]);
      expectNear(bound, errors[i], 0.02);
      expect(upperBounds[i]).toBeGreaterThan(errors[i]);
      expect.soft(upperBounds[i]).toBeLessThan(4.2 * errors[i]);
    });
  });

  it('raw rows take 28 steps', () => {
    expectNear(craigWith({}).steps, 28);
  });

  it.each([
    { eta: ALPHA ** 2, steps: 12 },
    { eta: 4685 ** 2 + ALPHA ** 2, steps: 8 },
  ])('augmented by $eta, unit rows take $steps', ({ eta, steps }) => {
    const inner = new CholeskyFactor(schur.map((row, i) => row.with(i, row[i] + metric[i] / eta)));
    const solveM = (load) => {
      const plain = cube.solveNormal(load);
      return minus(plain, combine(responses, inner.solve(times(constraints, plain))));
    };
    const found = craigWith({ metric, solveM });
    expectNear(found.steps, steps);
    expect(distance(found.u, exact)).toBeLessThan(1e-9);
  });

  it('inner conjugate gradients come near the dense solution', () => {
    expect(distance(exactCorrection(fast(), cube.x, equalities, { alpha: ALPHA }).u, exact)).toBeLessThan(5e-4);
  });

  it('191 constraints take no more steps, and loose inner solves still meet them', () => {
    const many = equalitiesFor(draws(38, (i) => [25 + 50 * ((7 * i) % 20), 25 + 50 * Math.floor(i / 2)]));
    expect(many.rows).toHaveLength(191);
    const { u, steps } = exactCorrection(fast(), cube.x, many, { alpha: ALPHA });
    expect.soft(steps).toBeLessThanOrEqual(8);
    expect.soft(distance(times(many.constraints, u), many.wanted)).toBeLessThan(1e-9);
  });
});

describe('true bounds', () => {
  const misfitOf = (x) => norm(residualOf(operator, b, x)) ** 2;
  const [lower, upper] = [scales.map(() => 0), scales.map((scale) => 1 / scale)];

  it('the interior point method gets the mass right, and clipping doubles it', () => {
    const { x, steps, converged } = interiorPoint(fast(), b, { alpha: ALPHA, lower, upper, typical: 1 });
    expect(converged).toBe(true);
    expect.soft(steps).toBeLessThan(1.1 * 29);
    expectNear(misfitOf(x), 334);
    expectNear(relativeError(modelOf(x), truth), 0.59);
    expectNear(megatonnes(modelOf(x)), 7.85, 0.03);
    // At the minimum, a step down the gradient is undone by the bounds.
    const pull = transposeTimes(operator, residualOf(operator, b, x));
    expect
      .soft(
        distance(
          pull.map((value, i) => Math.min(upper[i], Math.max(0, value / ALPHA ** 2))),
          x,
        ),
      )
      .toBeLessThan(2e-3);

    const clipped = cube.x.map((value, i) => Math.min(upper[i], Math.max(0, value)));
    expectNear(misfitOf(clipped), 5348, 0.3);
    expectNear(relativeError(modelOf(clipped), truth), 0.781);
    expectNear(megatonnes(modelOf(clipped)), 17.6);
  });

  it('with no bounds it is Tikhonov, and it says when the equalities leave no room', () => {
    const small = sparseOperator(
      draws(3, (i) => ({ places: [i - 1], weights: [i] })),
      3,
    );
    const [data, all] = [Float64Array.of(1, 2, 3), (value) => new Float64Array(3).fill(value)];
    const free = interiorPoint(small, data, { alpha: 1, lower: all(-Infinity), upper: all(Infinity), typical: 1 });
    expect(greatestDifference(free.x, [1 / 2, 4 / 5, 9 / 10])).toBeLessThan(1e-6);
    const equalities = { rows: [{ places: [0, 1], weights: [1, 1] }], values: Float64Array.of(5) };
    const stuck = interiorPoint(small, data, { alpha: 1, lower: all(0), upper: all(1), typical: 1, equalities });
    expect(stuck.converged).toBe(false);
    expect(stuck.x.every((value) => value >= 0 && value <= 1 + 1e-12)).toBe(true);
  });
});

describe('fitting a prism', () => {
  const limits = {
    east: [0, 1000],
    north: [0, 1000],
    width: [20, 800],
    length: [20, 800],
    depth: [5, 400],
    thickness: [20, 600],
    contrast: [0.1, 3],
  };
  const problemFor = ({ stations, values, deviations }) => ({
    datum: 0,
    limits,
    residualsOf: ({ mesh, density }) =>
      prismField(pool, GRAVITY_KERNELS.gz, mesh, density, stations).map(
        (value, i) => (values[i] - value) / deviations[i],
      ),
  });
  const [survey] = cube.inputs.surveys;
  const starts = draws(10, (seed) => {
    const { uniform } = seededRandom(seed);
    return Object.fromEntries(
      PRISM_KEYS.map((key) => [key, limits[key][0] + uniform() * (limits[key][1] - limits[key][0])]),
    );
  });

  it('the trust region reaches the best fit from every start, and plain steps seldom do', () => {
    const fitsBy = (safeguard) =>
      starts.map((start) =>
        fitPrism(problemFor(survey), start, { safeguard, maxSteps: safeguard === 'trust-region' ? 100 : 20 }),
      );
    const fits = fitsBy('trust-region');
    const best = Math.min(...fits.map(({ chiSquared }) => chiSquared));
    const reached = (some) => some.filter(({ chiSquared }) => chiSquared < best + 0.1).length;
    expectNear(best, 393, 0.15);
    expect.soft(reached(fits)).toBe(10);
    expect.soft(mean(fits.map(({ steps }) => steps))).toBeLessThan(25);
    expect.soft(reached(fitsBy('none'))).toBeLessThan(2);
    expect.soft(reached(fitsBy('backtracking'))).toBeLessThan(5);
  });

  it('exact data return the cube', () => {
    const { values } = synthesize(pool, recipe(0, 0)).surveys[0];
    const { prism } = fitPrism(problemFor({ ...survey, values }), starts[0]);
    expect(distance(Object.values(prism), Float64Array.of(500, 500, 200, 200, 50, 200, 1))).toBeLessThan(1e-9);
  });

  it('the mass is fixed and the density is not, the stated errors are true, and a blunder stands out', () => {
    const spreadOf = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
    const surveys = draws(50, (seed) => synthesize(pool, recipe(), seed).surveys[0]);
    const start = { east: 450, north: 550, width: 300, length: 300, depth: 100, thickness: 300, contrast: 0.5 };
    const fits = surveys.map((one) => fitPrism(problemFor(one), start));
    const masses = fits.map(({ amount }) => amount.value / 1e6);
    expectNear(mean(masses), 8.01, 0.01);
    expectNear(spreadOf(masses), 0.15, 0.25);
    expectNear(mean(fits.map(({ amount }) => amount.deviation / 1e6)), spreadOf(masses), 0.25);
    expectNear(spreadOf(fits.map(({ prism }) => prism.contrast)), 0.45, 0.4);

    const caught = surveys.slice(0, 20).filter((one, draw) => {
      const station = (37 * draw + 11) % 400;
      const values = one.values.with(station, one.values[station] + 6 * one.deviations[station]);
      const sizes = fitPrism(problemFor({ ...one, values }), fits[draw].prism).normalized.map(Math.abs);
      return sizes[station] === Math.max(...sizes);
    });
    expect(caught.length).toBeGreaterThanOrEqual(18);
  });
});
