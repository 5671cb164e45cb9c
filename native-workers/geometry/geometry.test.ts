import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { cellAt, centresOf, edgesOf, paddingOf } from './mesh';
import { designMesh } from './mesh-design';
import { intoFrame } from './mesh-frame';
import { pointsFrom } from './points';
import { resample } from './resample';
import { surfaceThrough } from './surface';
import { blocksAmong } from './survey-shape';

const scattered = (seed, count, width, length, height = () => 0) => {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => [4e5 + width * random.uniform(), 6e6 + length * random.uniform()]).map(
    ([x, y]) => [x, y, height(x, y)],
  );
};

it('a surface through points on a plane is that plane', () => {
  const plane = (x, y) => 0.2 * (x - 4e5) - 0.1 * (y - 6e6);
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const corners = [0, 1, 2, 3]
        .map((i) => [4e5 + 900 * (i & 1), 6e6 + 250 * (i & 2)])
        .map(([x, y]) => [x, y, plane(x, y)]);
      const surface = surfaceThrough(pointsFrom([...corners, ...scattered(seed, 40, 900, 500, plane)]));
      for (const [x, y, z] of scattered(seed + 1, 20, 900, 500, plane)) expect(surface(x, y)).toBeCloseTo(z, 6);
    }),
  );
});

it('a surface is level beyond its points, and needs no more than a line of them or one', () => {
  expect(
    surfaceThrough(
      pointsFrom([
        [0, 0, 1],
        [10, 0, 3],
        [5, 10, 9],
      ]),
    )(5, -100),
  ).toBe(2);
  expect(
    surfaceThrough(
      pointsFrom([
        [0, 0, 0],
        [20, 0, 0],
        [10, 0, 8],
      ]),
    )(15, 70),
  ).toBe(4);
  expect(surfaceThrough(pointsFrom([[1, 2, 3]]))(50, 50)).toBe(3);
});

it('a designed mesh has every station but a stray in its core, and padding and depth to suit', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 3, max: 3000 }),
      fc.integer({ min: 0, max: 1e5 }),
      fc.integer({ min: 50, max: 1e5 }),
      (seed, count, width, length) => {
        const stations = pointsFrom(scattered(seed, count, width, length));
        const { mesh } = designMesh(stations, [100, 400]);
        const { east, north, elevation } = edgesOf(mesh);
        for (const block of blocksAmong(stations)) {
          const { x, y } = intoFrame(mesh, block);
          for (const [edges, widths, coordinates] of [
            [east, mesh.dx, x],
            [north, mesh.dy, y],
          ]) {
            const isPadding = paddingOf(widths);
            const isInCore = (at) => isPadding[edges.findIndex((edge) => edge > at) - 1] === false;
            expect(coordinates.every(isInCore)).toBe(true);
          }
        }
        expect(elevation[0]).toBe(400);
        expect(elevation.at(-1)).toBeLessThan(100);
        expect(mesh.dx.length * mesh.dy.length * mesh.dz.length).toBeLessThan(3e6);
      },
    ),
  );
});

it('a designed mesh puts gridded stations over the centres of columns', () => {
  const stations = pointsFrom(
    Array.from({ length: 1600 }, (_, i) => [1007 + 30 * (i % 40), 30 * Math.floor(i / 40), 0]),
  );
  const { mesh } = designMesh(stations, [0, 0]);
  expect(centresOf(mesh).east[cellAt(edgesOf(mesh).east, 1067)]).toBeCloseTo(1067, 6);
});

it('a regional survey gets a mesh through the crust, and not into the mantle', () => {
  const { mesh } = designMesh(pointsFrom(scattered(1, 3000, 600_000, 400_000)), [0, 0]);
  const base = edgesOf(mesh).elevation.at(-1);
  expect(base).toBeLessThanOrEqual(-40_000);
  expect(base).toBeGreaterThan(-50_000);
});

it('resampling averages by volume', () => {
  const from = { origin: [5, 0, 0], dx: [10], dy: [10], dz: [5, 5] };
  expect([...resample(from, [2, 6], { origin: [0, 0, 0], dx: [10, 20], dy: [10], dz: [10] })]).toEqual([2, 1]);
});
