// The figures of the papers on Krylov methods, on their own problems and on the buried cube.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { amplificationFactors } from '#engine/lab/solvers/noise-revealing';
import { layerResolution } from '#engine/lab/tools/spectrum';
import { greatestDifference } from '#test/engine';
import { ALPHA, denseCube, distance, draws, expectNear, mean, minus, PROBLEMS } from '#test/ill-posed';
import * as iterative from '../iterative';
import { combine, newDirection, unitVector } from './basis';
import { Bidiagonalization } from './bidiagonalization';
import { decompositionOf, projectBidiagonal } from './golub-kahan';
import { golubKahanDavidson } from './golub-kahan-davidson';
import { householder } from './householder';
import { dataSpaceOperator, matrixOperator, residualOf, times, transposeTimes, watched } from './operator-algebra';
import { randomizedSvd } from './randomized-svd';
import { fullSvd } from './svd';
import { dot, norm } from './vectors';

const { solve, lsqr, lsmr, craig } = iterative;
const cube = denseCube();
const { b } = cube;
const operator = cube.square();
const tikhonov = transposeTimes(operator, cube.y);
const dense = fullSvd(operator, b);

function grown(on, start, steps, options?) {
  const process = new Bidiagonalization(on, start, options);
  while (process.steps < steps && process.grow());
  return process;
}

const stepsTo = (method, on, truth, options = {}) =>
  solve(method, on, b, { ...options, maxSteps: 200, onStep: ({ x }) => distance(x, truth) < 1e-6 }).steps;

function iterates(method, count, options = {}) {
  const steps = [];
  solve(method, operator, b, {
    ...options,
    maxSteps: count,
    onStep: (step) => void steps.push({ ...step, x: step.x.slice() }),
  });
  return steps;
}

it('the cube has σ₁ = 4,685 and a condition number of 46', () => {
  expectNear(dense.sigma[0], 4685, 1e-3);
  expectNear(dense.sigma[0] / dense.sigma.at(-1), 46, 0.02);
});

it('every iterative method solves a small system, gives its true residual, and takes zero data', () => {
  const methods = 'bicg bicgstab cg cgne cgnr cgs craig gmres rangeRestrictedGmres lsmr lsqr minres qmr symmlq tfqmr';
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 12 }), (seed, size) => {
      const { normal } = seededRandom(seed);
      const rows = draws(size, (i) =>
        new Float64Array(size).map((_, j) => normal() + (i - 1 === j ? 2 * size + 4 : 0)),
      );
      const data = new Float64Array(size).map(normal);
      for (const name of methods.split(' ')) {
        const general = matrixOperator(rows);
        const on = ['cg', 'minres', 'symmlq'].includes(name) ? dataSpaceOperator(general, 1) : general;
        const onStep = ({ x, residual }) => void expect(residual, name).toBeCloseTo(norm(residualOf(on, data, x)), 7);
        const { x } = solve(iterative[name], on, data, { tolerance: 1e-10, maxSteps: 100, onStep });
        expect(distance(times(on, x), data), name).toBeLessThan(1e-7);
        expect(
          solve(
            iterative[name],
            on,
            data.map(() => 0),
            { maxSteps: 5 },
          ),
        ).toMatchObject({ steps: 0, stop: 'solved' });
      }
    }),
    { numRuns: 25 },
  );
});

describe('Plešinger (2006)', () => {
  it('Householder and Golub–Kahan agree on shaw(100), but only with reorthogonalization', () => {
    const shaw = PROBLEMS.shaw(100);
    const { entries } = householder(shaw.operator, shaw.exact, 99, 0);
    const apart = (options) =>
      norm(
        minus(grown(shaw.operator, shaw.exact, 99, { precision: 0, ...options }).entries, entries).map(
          (value) => value || 0,
        ),
      );
    expect(apart({ bothSides: true })).toBeLessThan(5e-12);
    expect(apart({ window: 0 })).toBeGreaterThan(5);
  });

  function problemA(size, core, unit) {
    const { uniform } = seededRandom(1);
    const orthogonal = () =>
      draws(size, () => new Float64Array(size).map(uniform)).reduce(
        (basis, vector) => [...basis, newDirection(vector, basis)],
        [],
      );
    const [left, right] = [orthogonal(), orthogonal()];
    const inner = matrixOperator(
      draws(size, (i) =>
        new Float64Array(size).map((_, j) =>
          i <= core ? Number(j === i - 1) * unit * (core + 1 - i) : j < core ? 0 : uniform(),
        ),
      ),
    );
    const rows = left.map((row) => combine(right, transposeTimes(inner, row)));
    const data = times(
      matrixOperator(left),
      new Float64Array(size).map((_, i) => (i < core ? uniform() : 0)),
    );
    return (precision) => householder(matrixOperator(rows), data, core + 5, precision).entries;
  }

  it('problem A shows its core of 20, and hides that of 100', () => {
    const first = problemA(300, 20, 100);
    const betas = first(0).filter((_, i) => i % 2 === 1);
    expect(betas[19]).toBeLessThan(1e-10);
    expect(Math.min(...betas.slice(0, 19))).toBeGreaterThan(50);
    expect(first(1e-10)).toHaveLength(40);
    expect(Math.min(...problemA(400, 100, 0.1)(0))).toBeGreaterThan(0.01);
  });

  it('without reorthogonalization the cube has ten copies of σ₁, and with a window of 10, six', () => {
    const copies = (window) => {
      const { entries, length } = grown(operator, b, 100, { window });
      return projectBidiagonal(entries, length).sigma.filter((value) => value > 0.9999 * dense.sigma[0]).length;
    };
    expectNear(copies(0), 10, 0.2);
    expectNear(copies(10), 6, 0.35);
    expect(copies(Infinity)).toBe(1);
  });

  it('Householder gives the Tikhonov solution, with and without the LQ factorization', () => {
    const wide = matrixOperator(draws(20, (i) => transposeTimes(operator, unitVector(400, 19 * i))));
    const data = b.slice(190, 210);
    for (const steps of [5, 20]) {
      const [own, other] = [householder(wide, data, steps), grown(wide, data, steps)].map((process) =>
        decompositionOf(process).dataSpaceSolution(ALPHA, steps),
      );
      expect(distance(own, other)).toBeLessThan(1e-8);
    }
  });
});

describe('Fong and Saunders (2011)', () => {
  it.each([
    { name: 'lsmr', tolerance: 1e-6, steps: 31, error: 3e-5 },
    { name: 'lsqr', tolerance: 1e-6, steps: 32, error: 3e-5 },
    { name: 'lsmr', tolerance: 1e-10, steps: 51, error: 3e-9 },
  ])('$name stops in $steps steps at $tolerance', ({ name, tolerance, steps, error }) => {
    const found = solve(iterative[name], operator, b, { damping: ALPHA, tolerance, maxSteps: 100 });
    expect(found.stop).toBe('least-squares');
    expectNear(found.steps, steps);
    expect(distance(found.x, tikhonov)).toBeLessThan(2 * error);
    expect(found.residual).toBeCloseTo(Math.hypot(norm(residualOf(operator, b, found.x)), ALPHA * norm(found.x)), 6);
  });

  it("‖Aᵀr‖ falls at every step of LSMR, and stays below LSQR's, which does not", () => {
    const [own, other] = [lsmr, lsqr].map((method) => iterates(method, 20).map(({ estimates }) => estimates.gradient));
    expect(own).toEqual(own.toSorted((first, second) => second - first));
    expect(other).not.toEqual(other.toSorted((first, second) => second - first));
    expect(own.every((value, i) => value < other[i])).toBe(true);
    expectNear(norm(transposeTimes(operator, residualOf(operator, b, iterates(lsmr, 5)[4].x))), own[4], 1e-9);
  });

  it.each([
    [0, 39],
    [10, 37],
    [Infinity, 32],
  ])('with a window of %d, an error of 10⁻⁶ takes %d steps', (window, steps) => {
    expectNear(stepsTo(lsmr, operator, tikhonov, { damping: ALPHA, window }), steps);
  });

  it('stops on the condition number', () => {
    const shaw = PROBLEMS.shaw(50);
    expect(solve(lsmr, shaw.operator, shaw.noisy(0.01, 1), { maxCondition: 1e3, maxSteps: 50 }).stop).toBe(
      'ill-conditioned',
    );
  });
});

describe('Hnětynková, Kubínová and Plešinger (2017)', () => {
  it('the amplification factors give the residuals of CRAIG and LSQR', () => {
    const process = grown(operator, b, 25);
    const { phi } = amplificationFactors(process);
    iterates(craig, 25, { window: Infinity }).forEach(({ x }, i) => {
      expect(
        distance(
          residualOf(operator, b, x),
          process.basis[i + 1].map((value) => value / phi[i + 1]),
        ),
      ).toBeLessThan(1e-11);
    });
    iterates(lsqr, 25, { window: Infinity }).forEach(({ x }, i) => {
      expectNear(norm(residualOf(operator, b, x)), 1 / Math.hypot(...phi.slice(0, i + 2)), 1e-12);
    });
  });

  it("those of the model space give LSMR's ‖Aᵀr‖", () => {
    const { psi } = amplificationFactors(grown(operator, b, 11));
    expectNear(iterates(lsmr, 10, { window: Infinity })[9].estimates.gradient, 1 / Math.hypot(...psi), 1e-9);
  });

  it('on shaw(400) the factor peaks at step 6', () => {
    const shaw = PROBLEMS.shaw(400);
    const peaks = draws(10, (seed) => {
      const sizes = amplificationFactors(
        grown(shaw.operator, shaw.noisy(1e-3, seed), 12, { bothSides: true, precision: 0 }),
      ).phi.map(Math.abs);
      return sizes.indexOf(Math.max(...sizes));
    });
    expect(new Set(peaks)).toEqual(new Set([6]));
  });

  it.each([
    ['lsqr', 6, 0.68],
    ['lsmr', 6, 0.67],
    ['craig', 7, 0.37],
  ])('%s meets the discrepancy in %d steps, leaving a cosine of %d with the noise', (name, steps, cosine) => {
    const noise = b.map(seededRandom(1).normal);
    const found = solve(iterative[name], operator, b, { noise: Math.sqrt(400 + Math.sqrt(800)), maxSteps: 25 });
    const left = residualOf(operator, b, found.x);
    expect(Math.abs(found.steps - steps)).toBeLessThanOrEqual(1);
    expect.soft(Math.abs(dot(left, noise) / norm(left) / norm(noise) - cosine)).toBeLessThan(0.1);
  });
});

describe('Del Corso, Menchi and Romani (2015)', () => {
  it.each(Object.entries({ cg: 39, minres: 40, gmres: 33, bicg: 39, qmr: 40, cgs: 31, bicgstab: 35, tfqmr: 63 }))(
    '%s solves the data-space system in %d steps',
    (name, steps) => {
      expectNear(
        stepsTo(iterative[name], dataSpaceOperator(operator, ALPHA), cube.y),
        steps,
        name === 'bicgstab' ? 0.15 : 0.1,
      );
    },
  );

  it('SYMMLQ, whose iterates lag those of CG, takes a few more', () => {
    const lag = stepsTo(iterative.symmlq, dataSpaceOperator(operator, ALPHA), cube.y) - 39;
    expect(lag > 0 && lag < 10).toBe(true);
  });

  it("CGNR's fifth iterate has the filter factors of its Ritz values, which can pass 1", () => {
    const { entries, length } = grown(operator, b, 5);
    const ritz = projectBidiagonal(entries, length).sigma;
    const filters = dense.sigma.map(
      (sigma) => 1 - ritz.reduce((product, value) => product * (1 - (sigma / value) ** 2), 1),
    );
    const found = fullSvd(operator, times(operator, iterates(iterative.cgnr, 5)[4].x)).coefficients;
    expect(
      distance(
        found,
        dense.coefficients.map((part, i) => filters[i] * part),
      ),
    ).toBeLessThan(1e-10);
    expect(Math.max(...filters)).toBeGreaterThan(1);
  });
});

it.each([
  { name: 'baart', lsqr: 0.116, gmres: 0.047, rangeRestrictedGmres: 0.034, qmr: 0.046 },
  { name: 'shaw', lsqr: 0.047, gmres: 0.048, rangeRestrictedGmres: 0.046, qmr: 0.048 },
  { name: 'gravity', lsqr: 0.0138, gmres: 0.032, rangeRestrictedGmres: 0.014, qmr: 0.032 },
])('Gazzola, Novati and Russo (2015), table 3.1: the best errors on $name', ({ name, ...errors }) => {
  const problem = PROBLEMS[name](200);
  for (const [method, error] of Object.entries(errors)) {
    const best = draws(50, (seed) => {
      let least = Infinity;
      const onStep = ({ x }) => (
        (least = Math.min(least, distance(x, problem.truth))),
        distance(x, problem.truth) > 10 * least
      );
      solve(iterative[method], problem.operator, problem.noisy(1e-3, seed), { maxSteps: 14, window: Infinity, onStep });
      return least;
    });
    expectNear(mean(best), error);
  }
});

describe('Goldenberg, Stathopoulos and Romero (2019)', () => {
  const worstOf = (sigma) =>
    greatestDifference(
      sigma.map((value, i) => value / dense.sigma[i] - 1),
      sigma.map(() => 0),
    );

  it.each([
    { stored: 70, kept: 55, tolerance: 1e-4, products: 370, error: 1e-4 },
    { stored: 70, kept: 55, tolerance: 1e-8, products: 570, error: 1e-12 },
    { stored: 100, kept: 70, tolerance: 1e-8, products: 500, error: 1e-12 },
  ])('finds 50 triplets in $stored vectors to $tolerance, double ones too', ({ products, error, ...options }) => {
    let counted = 0;
    const found = golubKahanDavidson(
      watched(operator, () => counted++),
      { ...options, count: 50, maxSteps: 2000, random: seededRandom(1) },
    );
    expect(found.converged).toBe(true);
    expect(found.products.search + found.products.probe).toBe(counted);
    expect.soft(found.products.search, JSON.stringify(found.products)).toBeLessThan(1.1 * products);
    expect.soft(worstOf(found.sigma)).toBeLessThan(error);
    const residual = minus(
      times(operator, found.right[49]),
      found.left[49].map((value) => value * found.sigma[49]),
    );
    expect(norm(residual)).toBeLessThan(options.tolerance * dense.sigma[0]);
  });

  it('fifty triplets give the resolution at depth, and little of that at the top', () => {
    const { sigma, left } = golubKahanDavidson(operator, {
      count: 50,
      stored: 70,
      tolerance: 1e-4,
      maxSteps: 2000,
      random: seededRandom(2),
    });
    const right = left.map((u, i) => transposeTimes(cube.operator, u).map((value) => value / sigma[i]));
    const layers = layerResolution(cube.problem.domain, { sigma, right }, ALPHA);
    expectNear(layers[3].resolution, 0.0082, 0.03);
    expectNear(layers[0].resolution, 0.04, 0.15);
  });

  it('plain Golub–Kahan misses copies, and an unpowered randomized SVD is a quarter off', () => {
    expect(worstOf(decompositionOf(grown(operator, b, 100)).sigma.slice(0, 50))).toBeGreaterThan(0.01);
    expectNear(worstOf(randomizedSvd(operator, b, 90, seededRandom(1)).sigma.slice(0, 50)), 0.25, 0.25);
  });

  it('takes a matrix with fewer singular values than are wanted', () => {
    const rows = [Float64Array.of(3, 0, 0, 0), Float64Array.of(0, 2, 0, 0), Float64Array.of(0, 0, 0, 0)];
    const { sigma } = golubKahanDavidson(matrixOperator(rows), {
      count: 3,
      stored: 8,
      tolerance: 1e-8,
      maxSteps: 50,
      random: seededRandom(1),
    });
    expect(Array.from(sigma.slice(0, 2))).toEqual([expect.closeTo(3, 8), expect.closeTo(2, 8)]);
  });
});

it('Vatankhah, Renaut and Ardestani (2018): at full rank the randomized SVD is the SVD', () => {
  const found = randomizedSvd(operator, b, 400, seededRandom(1));
  expect(distance(found.sigma, dense.sigma)).toBeLessThan(1e-10);
  expect(distance(found.dataSpaceSolution(ALPHA, 400), cube.y)).toBeLessThan(1e-9);
});
