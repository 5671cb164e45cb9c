import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellAt, centresOf, edgesOf } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { cornersOf, enclosedVolume, isClosed } from '#test/shells';
import { isosurface } from './isosurface';
import { windowOn } from './mesh-window';

const modelOf = (mesh, valueAt) => {
  const { east, north, elevation } = centresOf(mesh);
  return Float32Array.from(
    [...north].flatMap((y) => [...east].flatMap((x) => [...elevation].map((z) => valueAt(x, y, z)))),
  );
};
const spans = ({ positions }) => [0, 1, 2].map((axis) => rangeOf(positions.filter((_, at) => at % 3 === axis)));

it.each([1, -1])('wraps a sphere of sign %i on uneven cells', (sign) => {
  const widths = Array.from({ length: 30 }, (_, i) => 3 + (i % 3));
  const mesh = { origin: [5e5, 7e6, 100], dx: widths, dy: widths, dz: widths };
  const values = modelOf(mesh, (x, y, z) => sign * (100 - Math.hypot(x - 500_050, y - 7_000_070, z - 45)));
  const shell = isosurface(windowOn(mesh, true), values, sign * 60);
  expect(isClosed(shell)).toBe(true);
  expect(enclosedVolume(shell) / ((4 / 3) * Math.PI * 40 ** 3)).toBeCloseTo(1, 1.7);
  spans(shell).forEach(([low, high], axis) => expect((low + high) / 2).toBeCloseTo([500_050, 7_000_070, 45][axis], 0));
});

it('follows the ground and the window exactly, and turns clockwise with the mesh', () => {
  const mesh = { origin: [1000, 2000, 0], dx: [90, 10, 10, 90], dy: [20, 20, 20], dz: [5, 15], rotation: 90 };
  const values = modelOf(mesh, (x, y, z) => (x < 1100 && y < 2020 && z > -5 ? NaN : 1));
  const shell = isosurface(windowOn(mesh, false), values, 0.5);
  expect(enclosedVolume(shell)).toBeCloseTo(20 * 60 * 20 - 10 * 20 * 5, 6);
  expect(spans(shell).flat().map(Math.round)).toEqual([1000, 1060, 1890, 1910, -20, 0]);
});

it('is closed, faces outward and keeps out of the air, whatever the model', () => {
  const widths = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 4, maxLength: 4 });
  const cells = fc.array(fc.constantFrom(NaN, 0, 0.45, 0.5, 0.55, 3), { minLength: 64, maxLength: 64 });
  fc.assert(
    fc.property(widths, widths, widths, cells, fc.boolean(), (dx, dy, dz, cells, hasAir) => {
      const mesh = { origin: [0, 0, 0], dx, dy, dz };
      const values = Float32Array.from(cells, (value) => (hasAir ? value : value || 0));
      const shell = isosurface(windowOn(mesh, true), values, 0.5);
      const edges = Object.values(edgesOf(mesh));
      const touchesRock = (point) =>
        [0, 1, 2, 3, 4, 5, 6, 7].some((nudge) => {
          const [i, j, k] = point.map((x, axis) => cellAt(edges[axis], x + ((nudge >> axis) & 1 ? 1e-6 : -1e-6)));
          return !Number.isNaN(values[(j * 4 + i) * 4 + k]);
        });
      for (let triangle = 0; triangle < shell.triangles.length / 3; triangle++) {
        const [a, b, c] = cornersOf(shell, triangle);
        expect(touchesRock(a.map((x, axis) => (x + b[axis] + c[axis]) / 3))).toBe(true);
      }
      expect(isClosed(shell)).toBe(true);
      expect(enclosedVolume(shell) > 0).toBe(values.some((value) => value >= 0.5));
    }),
  );
});
