import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pointsFrom } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { pool } from '#test/engine';
import { GRAVITY_KERNELS } from './field-kernel';
import { prismField } from './prism-field';

const { gz, gx, gy } = GRAVITY_KERNELS;
const cube = box([-50, 50], [-50, 50], [-100, 0], 1);
const fieldAt = (station, kernel = gz, { mesh, density } = cube) =>
  prismField(pool, kernel, mesh, density, pointsFrom([station]))[0];
const unitKernel = (place) => Array.from({ length: 9 }, (_, i) => Number(i === place));
const coordinate = fc.integer({ min: -3000, max: 3000 }).map((tenths) => tenths / 10 + 0.03);

describe('the gravity of a prism', () => {
  const CASES = [
    { station: [0, 0, 1], mGal: 1.697021 },
    { station: [0, 0, 0], mGal: 1.733247 },
    { station: [13, 7, -20], mGal: 0.886205 },
  ];

  it.each(CASES)('is $mGal mGal at $station, also at UTM coordinates and in a thousand cells', ({ station, mGal }) => {
    const [x, y, z] = station;
    const widths = Array(10).fill(10);
    const cut = { mesh: { ...cube.mesh, dx: widths, dy: widths, dz: widths }, density: new Float64Array(1000).fill(1) };
    expect(fieldAt(station)).toBeCloseTo(mGal, 6);
    expect(fieldAt(station, gz, cut)).toBeCloseTo(mGal, 6);
    expect(fieldAt([x + 5e5, y + 7e6, z], gz, box([499950, 500050], [6999950, 7000050], [-100, 0], 1))).toBeCloseTo(
      mGal,
      6,
    );
  });

  it.each([[[50, 50, 0]], [[50, 0, 0]], [[50, 300, 0]], [[-50, -50, 80]], [[-50, 50, -100]]])(
    'is continuous at %j',
    (station) => {
      for (const kernel of [gx, gy, gz]) {
        for (const nudge of [
          [1e-6, 0, 0],
          [0, -1e-6, 0],
          [-1e-6, 1e-6, -1e-6],
          [1e-12, 1e-12, 1e-12],
        ]) {
          expect(
            fieldAt(
              station.map((value, axis) => value + nudge[axis]),
              kernel,
            ),
          ).toBeCloseTo(fieldAt(station, kernel), 5);
        }
      }
    },
  );

  it('tends to 2πGρt over a wide slab', () => {
    expect(fieldAt([0, 0, 5], gz, box([-1e7, 1e7], [-1e7, 1e7], [-100, 0], 2.67))).toBeCloseTo(
      0.04193586 * 2.67 * 100,
      3,
    );
  });

  it('tends to a point mass, and points toward it', () => {
    const perMetre = (6.6743e-11 * 1e9 * 1e5) / 13_000 ** 3;
    const station = [-3000, 4000, 11_950];
    expect([gx, gy, gz].map((kernel) => fieldAt(station, kernel) / perMetre)).toEqual(
      [3000, -4000, 12_000].map((offset) => expect.closeTo(offset, 1)),
    );
  });

  it("obeys Poisson's equation inside and Laplace's outside", () => {
    fc.assert(
      fc.property(coordinate, coordinate, coordinate, (east, north, up) => {
        const [x, y, z] = [east / 4, north / 4, up / 4];
        const isInside = Math.abs(x) < 50 && Math.abs(y) < 50 && z < 0 && z > -100;
        expect(fieldAt([x, y, z], [0, 0, 0, 1, 0, 0, 1, 0, 1])).toBeCloseTo(isInside ? -4 * Math.PI : 0, 12);
      }),
    );
  });

  it('has second derivatives that are the slopes of the first', () => {
    const second = [
      [3, 4, 5],
      [4, 6, 7],
      [5, 7, 8],
    ];
    fc.assert(
      fc.property(coordinate, coordinate, fc.nat(2), fc.nat(2), (x, y, component, axis) => {
        // The third axis of a component is down, and that of a position up.
        const moved = (step) => [x, y, 40].map((value, i) => value + (i !== axis ? 0 : axis === 2 ? -step : step));
        const slope =
          (fieldAt(moved(1e-3), unitKernel(component)) - fieldAt(moved(-1e-3), unitKernel(component))) / 2e-3;
        expect(fieldAt(moved(0), unitKernel(second[component][axis]))).toBeCloseTo(slope, 7);
      }),
    );
  });

  it('takes cells with depth fastest, then east, then north, and air as nothing', () => {
    const mesh = { origin: [0, 0, 0], dx: [10, 20], dy: [30, 40, 50], dz: [5, 15] };
    const density = new Float64Array(12).fill(NaN).with((2 * 2 + 0) * 2 + 1, 0.7);
    expect(fieldAt([3, 4, 5], gz, { mesh, density })).toBeCloseTo(
      fieldAt([3, 4, 5], gz, box([0, 10], [70, 120], [-20, -5], 0.7)),
      13,
    );
  });
});
