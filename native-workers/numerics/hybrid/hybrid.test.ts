// The figures of the papers on hybrid methods, rules and noise.
import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { medianOf } from '#engine/base/statistics';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { forEachCell, rockIndex } from '#engine/geometry/domain';
import { pointsFrom } from '#engine/geometry/points';
import { generalizedKrylov } from '#engine/lab/solvers/generalized-krylov';
import { krylovTikhonov, restartedTotalVariation } from '#engine/lab/solvers/krylov-tikhonov';
import { revealNoise } from '#engine/lab/solvers/noise-revealing';
import { recycledGolubKahan } from '#engine/lab/solvers/recycling';
import { runTool } from '#engine/lab/tools/index';
import { sourceLayer } from '#engine/lab/tools/layer-problem';
import { waveletNoise } from '#engine/lab/tools/noise';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { cube as cubeRecipe } from '#projects/cube';
import { pool } from '#test/engine';
import { ALPHA, denseCube, distance, draws, expectNear, mean, minus, PROBLEMS, toolSetupOf } from '#test/ill-posed';
import { surveyOver } from '#test/scenes/surveys';
import * as iterative from '../iterative';
import { Bidiagonalization } from '../linalg/bidiagonalization';
import { golubKahan } from '../linalg/golub-kahan';
import {
  residualOf,
  scaleRows,
  sparseOperator,
  symmetricOperator,
  times,
  transposeTimes,
} from '../linalg/operator-algebra';
import { addScaled, dot, norm } from '../linalg/vectors';
import { filterSums } from '../parameter-choice/rule';
import { gcv, gcvScore } from '../parameter-choice/rules';
import { golubKahanSpace, hybrid, misfitBounds } from './hybrid';

const cube = denseCube();
const { operator, b } = cube;
const rms = (values) => norm(values) / Math.sqrt(values.length);

describe("Chung, Nagy and O'Leary (2008)", () => {
  it.each([
    { name: 'phillips', steps: 25, gcv: 0.07, wgcv: 0.069 },
    { name: 'shaw', steps: 18, gcv: 0.185, wgcv: 0.171 },
    { name: 'deriv2', steps: 25, gcv: 0.389, wgcv: 0.352 },
    { name: 'baart', steps: 10, gcv: 0.316, wgcv: 0.259 },
    { name: 'heat', steps: 25, gcv: 0.38, wgcv: 0.266 },
  ])('GCV and weighted GCV give their median errors on $name', ({ name, steps, ...errors }) => {
    const problem = PROBLEMS[name](256);
    for (const [rule, error] of Object.entries(errors)) {
      const options = { process: 'gkb', rule, maxSteps: steps, floor: 1e-6 };
      const found = draws(20, (seed) =>
        distance(krylovTikhonov(problem.operator, problem.noisy(0.1, seed), options).x, problem.truth),
      );
      expectNear(medianOf(found), error, 0.15);
    }
  });

  it('a weight of 1 is GCV, and a lesser one damps less', () => {
    const projection = golubKahan(operator, b, 25);
    const { misfit, trace } = filterSums(projection, ALPHA);
    expect(gcvScore(projection, ALPHA, 1)).toBe(misfit / (26 - trace) ** 2);
    expect(gcv(projection, { floor: 1e-6 }, 0.7).alpha).toBeLessThan(gcv(projection, { floor: 1e-6 }).alpha);
  });

  it.each(['gcv', 0.1])('with the rule %s, Ĝ stops once the error has levelled off', (rule) => {
    const { operator: on, noisy, truth } = PROBLEMS.shaw(256);
    const [early, late] = ['gcv', undefined].map((stop) =>
      krylovTikhonov(on, noisy(0.1, 1), { process: 'gkb', rule, maxSteps: 18, floor: 1e-6, stop }),
    );
    expect(early.steps).toBeLessThan(late.steps);
    expect(distance(early.x, truth)).toBeLessThan(1.1 * distance(late.x, truth));
  });
});

describe('Chung and Gazzola (2024)', () => {
  it('Gauss and Gauss–Radau bracket the misfit', () => {
    const process = new Bidiagonalization(operator, b);
    const { alpha } = hybrid(golubKahanSpace(process), { rule: 'discrepancy', maxSteps: 40 }).choice;
    const misfit = (alpha ** 2 * norm(cube.shifted(alpha).solve(b))) ** 2;
    expect(misfit).toBeCloseTo(400, 5);
    for (const [steps, width] of [
      [10, 10],
      [15, 0.02],
    ]) {
      const [least, most] = misfitBounds(process, steps)(alpha);
      expect(least).toBeLessThan(misfit);
      expect(most).toBeGreaterThan(misfit);
      expect.soft(most - least).toBeLessThan(1.5 * width);
    }
  });

  it('the Haar details give the noise of a grid, and nothing of scattered stations', () => {
    const ratios = draws(20, (seed) => {
      const [{ stations, values, deviations }] = synthesize(pool, cubeRecipe(), seed).surveys;
      return waveletNoise(stations, values) / rms(deviations);
    });
    expectNear(mean(ratios), 1.03);
    const [{ stations, values }] = synthesize(pool, { ...cubeRecipe(), scatter: { count: 100, height: 0 } }).surveys;
    expect(waveletNoise(stations, values)).toBeUndefined();
  });

  it('a generalized Krylov subspace follows a gradient penalty, and the ordinary one does not', () => {
    const { domain } = cube.problem;
    const rows = [];
    forEachCell(domain, (cell, i, j, k) => {
      rows.push({ places: [cell], weights: [1] });
      for (const next of [
        [i + 1, j, k],
        [i, j + 1, k],
        [i, j, k + 1],
      ])
        if (next[0] < 20 && next[1] < 20 && next[2] < 10)
          rows.push({ places: [cell, rockIndex(domain, ...next)], weights: [1, -1] });
    });
    const penalty = sparseOperator(rows, domain.count);
    const normal = symmetricOperator(domain.count, (x, out) => {
      operator.applyTranspose(times(operator, x), out);
      addScaled(out, ALPHA ** 2, transposeTimes(penalty, times(penalty, x)));
    });
    const exact = iterative.solve(iterative.cg, normal, transposeTimes(operator, b), {
      tolerance: 1e-10,
      maxSteps: 300,
    }).x;
    const options = { rule: ALPHA, maxSteps: 50 };
    expect
      .soft(distance(generalizedKrylov(operator, b, { ...options, penaltyFor: () => penalty }).x, exact))
      .toBeLessThan(1e-4);
    expect
      .soft(distance(krylovTikhonov(operator, b, { ...options, process: 'gkb', penalty }).x, exact))
      .toBeGreaterThan(0.1);
  });

  it('ten recycled vectors come within 2% of the dense solution, and shorten the next solve', () => {
    const options = { rule: ALPHA, stored: 10, maxSteps: 200 };
    const first = recycledGolubKahan(operator, b, options);
    expect.soft(distance(first.x, cube.x)).toBeLessThan(0.022);
    const again = recycledGolubKahan(operator, b, { ...options, start: first.basis });
    expect(again.steps).toBeLessThan(first.steps);
    expect.soft(distance(again.x, cube.x)).toBeLessThan(0.022);
  });
});

describe('gridding 400 scattered stations on 60 m of relief', () => {
  // The papers give no such survey. The plane is 40 m above its highest ground.
  const ground = (x, y) => 30 + 30 * Math.sin(x / 160) * Math.cos(y / 200);
  const nodes = pointsFrom(draws(289, (i) => [100 + 50 * ((i - 1) % 17), 100 + 50 * Math.floor((i - 1) / 17), 100]));
  const [body] = cubeRecipe().bodies;
  const truth = prismField(pool, GRAVITY_KERNELS.gz, body.mesh, body.density, nodes);
  const surveys = draws(10, (seed) => {
    const random = seededRandom(seed);
    const places = draws(400, () => [1000 * random.uniform(), 1000 * random.uniform()]);
    const stations = pointsFrom(places.map(([x, y]) => [x, y, ground(x, y)]));
    const { values, deviations } = surveyOver(pool, cubeRecipe(), { component: 'gz', stations }, random);
    const layer = sourceLayer(stations, 150);
    return {
      operator: scaleRows(
        layer.operator,
        deviations.map((sd) => 1 / sd),
      ),
      b: values.map((value, i) => value / deviations[i]),
      errorOf: ({ x }) =>
        distance(
          truth.map((_, i) => layer.fieldAt(x, nodes.x[i], nodes.y[i], 100)),
          truth,
        ),
    };
  });

  it.each(Object.entries({ arnoldi: 4, lanczos: 4, 'rr-arnoldi': 7, 'rr-lanczos': 7, gkb: 10 }))(
    'Gazzola (2015): %s meets the true discrepancy in about %d steps',
    (process, steps) => {
      const found = surveys.map((survey) => {
        const result = krylovTikhonov(survey.operator, survey.b, {
          process,
          rule: 'discrepancy',
          goal: 416,
          stop: 'found',
          maxSteps: 40,
        });
        expect(norm(residualOf(survey.operator, survey.b, result.x)) ** 2).toBeCloseTo(416, 3);
        return [result.steps, survey.errorOf(result)];
      });
      expectNear(medianOf(found.map(([count]) => count)), steps, 0.35);
      expect.soft(medianOf(found.map(([, error]) => error))).toBeLessThan(1.1 * 0.048);
    },
  );

  it.each(['embedded', 'l-curve'])('the %s rule finds the field with no noise level', (rule) => {
    const options = { process: 'arnoldi', rule, goal: NaN, stop: 'residual', minSteps: 10, maxSteps: 40 };
    const errors = surveys.map((survey) => survey.errorOf(krylovTikhonov(survey.operator, survey.b, options)));
    expect(medianOf(errors)).toBeLessThan(0.06);
  });

  it("Regińska's rule oversmooths, however large the subspace", () => {
    for (const maxSteps of [15, 60]) {
      const options = { process: 'arnoldi', rule: 'reginska', goal: NaN, maxSteps };
      const results = surveys.map(({ operator, b }) => krylovTikhonov(operator, b, options));
      const misfits = surveys.map(({ operator, b }, i) => norm(residualOf(operator, b, results[i].x)) ** 2);
      expectNear(medianOf(misfits), 590, 0.05);
      expectNear(medianOf(surveys.map(({ errorOf }, i) => errorOf(results[i]))), 0.079, 0.05);
    }
  });

  const stopped = (name) =>
    surveys.map((survey) =>
      iterative.solve(iterative[name], survey.operator, survey.b, { noise: Math.sqrt(416), maxSteps: 30 }),
    );

  it.each(['cgnr', 'gmres', 'qmr', 'bicgstab'])('Del Corso (2015): %s always stops, near the true field', (name) => {
    const found = stopped(name);
    expect.soft(found.map(({ stop }) => stop)).toEqual(found.map(() => 'discrepancy'));
    expect.soft(medianOf(found.map((result, i) => surveys[i].errorOf(result)))).toBeLessThan(1.1 * 0.045);
  });

  it.each(['bicg', 'cgne'])('%s never does', (name) => {
    expect(stopped(name).filter(({ stop }) => stop === 'discrepancy')).toEqual([]);
  });

  it('CGNR stopped by GCV is within 3.2%, whatever the scale of the errors', () => {
    const errors = surveys.map((survey) => {
      const { x } = iterative.solveByGcv(
        iterative.cgnr,
        survey.operator,
        survey.b.map((value) => 7 * value),
        { maxSteps: 60, random: seededRandom(1) },
      );
      return survey.errorOf({ x: x.map((value) => value / 7) });
    });
    expect(medianOf(errors)).toBeLessThan(1.1 * 0.032);
  });
});

it('restarted total variation recovers a step better than smoothing does', () => {
  const { operator: blur } = PROBLEMS.phillips(100);
  const truth = new Float64Array(100).map((_, i) => Number(i >= 30 && i < 65));
  const noise = truth.map(seededRandom(1).normal).map((value) => 0.003 * value);
  const penalty = sparseOperator(
    draws(99, (i) => ({ places: [i - 1, i], weights: [1, -1] })),
    100,
  );
  const options = { process: 'arnoldi', rule: 'discrepancy', goal: dot(noise, noise), maxSteps: 30, penalty };
  const [sharp, smooth] = [restartedTotalVariation, krylovTikhonov].map((method) =>
    distance(method(blur, minus(times(blur, truth), noise), options).x, truth),
  );
  expect(sharp).toBeLessThan(0.9 * smooth);
});

describe('Hnětynková, Plešinger and Strakoš (2009)', () => {
  const shaw = PROBLEMS.shaw(400);

  it.each([
    { noise: 1e-2, step: 4, level: 1.03e-2, secondLevel: 5.55e-3 },
    { noise: 1e-4, step: 7, level: 1.01e-4, secondLevel: 5.24e-5 },
    { noise: 1e-6, step: 9, level: 1.31e-6, secondLevel: 6.55e-7 },
  ])('table 4.1: noise of $noise in shaw(400) shows at step $step', ({ noise, ...figures }) => {
    const plateaus = draws(10, (seed) => {
      const process = new Bidiagonalization(shaw.operator, shaw.noisy(noise, seed), { bothSides: true, precision: 0 });
      while (process.steps < 15 && process.grow());
      return revealNoise(process).plateau;
    });
    for (const [key, figure] of Object.entries(figures))
      expectNear(mean(plateaus.map((plateau) => plateau[key])), figure);
  });

  it('the whole cube has no plateau', () => {
    const process = new Bidiagonalization(operator, b);
    while (process.steps < 40 && process.grow());
    expect(revealNoise(process).plateau).toBeUndefined();
  });

  it.each([
    { noise: [0.03, 0.01], flattest: 0.86, suggested: 0.97 },
    { noise: [0.02, 0.005], flattest: 0.87, suggested: 0.97 },
    { noise: [0.01, 0.001], flattest: 1.03, suggested: 0.96 },
  ])('the two repairs read the noise $noise of the cube', ({ noise, ...ratios }) => {
    const found = draws(3, (seed) => {
      const inputs = synthesize(pool, cubeRecipe(...noise), seed);
      return { ...runTool('noise', toolSetupOf(inputs)).figures, truth: rms(inputs.surveys[0].deviations) };
    });
    for (const [key, ratio] of Object.entries(ratios))
      expectNear(mean(found.map((one) => one[key] / one.truth)), ratio, 0.15);
  });
});
