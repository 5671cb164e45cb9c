import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { lasso } from './lasso';
import { addScaled, dot } from './vectors';

it('meets the conditions for a minimum, with free signs and with one', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(-1, 0, 1), (seed, sign) => {
      const random = seededRandom(seed);
      const draw = (size) => new Float64Array(50).map(() => size * random.normal());
      const [columns, b] = [Array.from({ length: 40 }, () => draw(0.5)), draw(8)];
      const { x, cost } = lasso(columns, b, sign);
      const residual = b.slice();
      columns.forEach((column, j) => addScaled(residual, -x[j], column));
      columns.forEach((column, j) => {
        const correlation = dot(column, residual);
        expect(sign * x[j]).toBeGreaterThanOrEqual(-0);
        if (x[j] !== 0) expect(correlation).toBeCloseTo(Math.sign(x[j]), 6);
        else expect(sign ? sign * correlation : Math.abs(correlation)).toBeLessThan(1.06);
      });
      expect(cost).toBeCloseTo(dot(residual, residual) / 2 + x.reduce((sum, value) => sum + Math.abs(value), 0), 6);
    }),
  );
});
