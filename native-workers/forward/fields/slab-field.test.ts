import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { greatestDifference, pool } from '#test/engine';
import { GRAVITY_KERNELS } from './field-kernel';
import { magneticKernel } from './magnetic';
import { prismField } from './prism-field';
import { slabField } from './slab-field';

const KERNELS = [
  ...Object.values(GRAVITY_KERNELS),
  magneticKernel({ intensity: 5e4, inclination: -40, declination: 25 }),
];

it('agrees with exact prisms within 10⁻³, for any component, with stations above, beside and under the slab', () => {
  const sides = fc.integer({ min: 1, max: 37 });
  fc.assert(
    fc.property(fc.constantFrom(...KERNELS), sides, sides, fc.nat(), (kernel, columns, rows, seed) => {
      const random = seededRandom(seed);
      const layerAt = (node, mean) =>
        Math.round(mean + 3 * Math.sin((node % columns) / 4 + seed) * Math.cos(node / columns / 5) + random.uniform());
      const [top, base] = [4, 14].map((mean) =>
        new Float64Array(columns * rows).map((_, node) => -20 * layerAt(node, mean)),
      );
      const mesh = {
        origin: [-25, -25, 0],
        dx: Array(columns).fill(50),
        dy: Array(rows).fill(50),
        dz: Array(20).fill(20),
      };
      const model = new Float64Array(20 * top.length).map((_, cell) => {
        const [centre, node] = [-20 * (cell % 20) - 10, Math.floor(cell / 20)];
        return Number(centre < top[node] && centre > base[node]);
      });
      const stations = pointsFrom(
        Array.from({ length: 30 }, (_, i) => [
          ...[columns, rows].map((count) => 50 * count * (1.4 * random.uniform() - 0.2)),
          i % 5 ? 5 : -450,
        ]),
      );
      const shape = { columns, rows, origin: [0, 0], spacing: [50, 50], rotation: 0 };
      const exact = prismField(pool, kernel, mesh, model, stations);
      expect(greatestDifference(slabField(pool, kernel, stations, { slab: { shape, top, base } }), exact)).toBeLessThan(
        1e-3 * peakOf(exact),
      );
    }),
    { numRuns: 40 },
  );
});
