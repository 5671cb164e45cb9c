import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { greatestDifference, pool } from '#test/engine';
import { BoundedLeastNorm } from './bounded-least-norm';
import { golubKahan } from './golub-kahan';
import { fullSvd } from './svd';
import { symmetricEigen } from './symmetric-eigen';
import { dot, norm } from './vectors';

function randomProblem(seed, rows, columns, repeatsRow = false) {
  const random = seededRandom(seed);
  const matrix = Array.from({ length: rows }, () => Float64Array.from({ length: columns }, random.normal));
  if (repeatsRow) matrix[rows - 1] = matrix[0];
  const times = (x) => Float64Array.from(matrix, (row) => dot(row, x));
  const transposeTimes = (y) => matrix[0].map((_, j) => matrix.reduce((sum, row, i) => sum + row[j] * y[i], 0));
  const operator = {
    rows,
    columns,
    apply: (x, out) => out.set(times(x)),
    applyTranspose: (y, out) => out.set(transposeTimes(y)),
  };
  return { operator, times, transposeTimes, b: Float64Array.from(matrix, random.normal) };
}

it('a symmetric matrix is its eigenvalues in their basis', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 30 }), (seed, size) => {
      const random = seededRandom(seed);
      const lower = Float64Array.from({ length: size * size }, () => (random.uniform() < 0.3 ? 0 : random.normal()));
      const x = Float64Array.from({ length: size }, random.normal);
      const expected = x.map((_, i) =>
        x.reduce((sum, value, j) => sum + value * lower[Math.max(i, j) * size + Math.min(i, j)], 0),
      );
      const basis = symmetricEigen(lower.slice(), size);
      basis.toEigen(x);
      const result = x.map((value, i) => value * basis.values[i]);
      basis.fromEigen(result);
      expect(greatestDifference(result, expected)).toBeLessThan(1e-12);
    }),
  );
});

it("the SVD and a full Golub–Kahan projection both solve Tikhonov's equations, even with a repeated station", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 2, max: 20 }), fc.boolean(), (seed, rows, repeatsRow) => {
      const { operator, times, transposeTimes, b } = randomProblem(seed, rows, 40, repeatsRow);
      for (const decomposition of [fullSvd(operator, b), golubKahan(operator, b, rows)]) {
        const h = transposeTimes(decomposition.dataSpaceSolution(0.7, rows));
        const pull = transposeTimes(times(h).map((value, i) => b[i] - value));
        expect(
          greatestDifference(
            pull,
            h.map((value) => 0.49 * value),
          ),
        ).toBeLessThan(1e-4);
      }
    }),
  );
});

it('Golub–Kahan finds the singular values and the data along them', () => {
  const { operator, b } = randomProblem(1, 12, 15);
  const [full, projected] = [fullSvd(operator, b), golubKahan(operator, b, 12)];
  expect(greatestDifference(projected.sigma, full.sigma)).toBeLessThan(1e-9);
  expect(greatestDifference(projected.coefficients.map(Math.abs), full.coefficients.map(Math.abs))).toBeLessThan(1e-8);
});

function solveBounded(seed, bound, share) {
  const problem = randomProblem(seed, 15, 61);
  const arena = pool.arena();
  const solver = new BoundedLeastNorm(arena, problem.operator, problem.b);
  solver.variance.set(solver.variance.map((_, cell) => 1 + (cell % 5)));
  solver.lower.fill(0);
  solver.upper.fill(bound);
  const radius = share * norm(problem.b);
  const outcome = solver.solve({ radius, tolerance: 1e-4, misfitTolerance: 1e-4, maxSteps: 300 });
  const result = { ...problem, outcome, radius, model: Float64Array.from(solver.model), pull: solver.dual.slice() };
  arena.release();
  return result;
}

it('the bounded solver meets the conditions for a minimum', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { outcome, model, radius, times, transposeTimes, b, pull } = solveBounded(seed, 0.2, 0.55);
      const residual = times(model).map((value, i) => b[i] - value);
      expect(outcome.stop).toBe('solved');
      expect(norm(residual) / radius).toBeCloseTo(1, 3);
      const expected = transposeTimes(residual).map((force, cell) =>
        Math.min(0.2, Math.max(0, ((1 + (cell % 5)) * force * norm(pull)) / radius)),
      );
      expect(greatestDifference(model, expected)).toBeLessThan(2e-3);
    }),
    { numRuns: 15 },
  );
});

it('the bounded solver proves it when the bounds forbid a fit', () => {
  expect(solveBounded(1, 0.001, 0.1).outcome.stop).toBe('infeasible');
});
