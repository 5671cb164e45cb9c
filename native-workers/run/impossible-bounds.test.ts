import { expect, it } from 'vitest';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import { pool, run } from '#test/engine';

it.each([0.001, 0.005, 0.01, 0.02, 0.03, 0.05])(
  'a greatest contrast of %d gives the nearest fit, and says why',
  (most) => {
    for (const seed of [1, 2, 3]) {
      const { density, outcome } = run(synthesize(pool, cube(), seed), { bounds: [0, most] });
      expect(outcome).toMatchObject({ converged: false, stopReason: 'bounds-prevent-fit' });
      expect(density.every((value) => value >= 0 && value <= Math.fround(most))).toBe(true);
      expect(outcome.chiSquared).toBeLessThan(1.3 * outcome.history[0].chiSquared);
    }
  },
);
