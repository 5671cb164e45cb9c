import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { unitVector } from '#engine/forward/fields/magnetic';
import { COMPONENT_NAMES } from '#engine/forward/fields/quantities';
import { pointsFrom } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { forwardModel } from '#engine/run/forward';
import { greatestDifference, pool } from '#test/engine';
import { cubicMesh } from './meshes';

const FIELD = { intensity: 50_000, inclination: 60, declination: 20 };
const CUBE = { origin: [-50, -50, 0], dx: [100], dy: [100], dz: [100] };

function fieldOf(component, stations, { mesh = CUBE, values = [1], ...more } = {}) {
  return forwardModel(pool, {
    mesh: { name: 'mesh', ...mesh },
    model: { name: 'model', values: Float64Array.from(values) },
    stations: pointsFrom(stations),
    component,
    field: FIELD,
    operator: null,
    memoryBytes: 2 ** 32,
    ...more,
  });
}
const at = (component, station, options?) => fieldOf(component, [station], options)[0];

const across = fc.integer({ min: -3000, max: 3000 }).map((tenths) => tenths / 10 + 0.03);
const outside = fc.tuple(across, across, fc.integer({ min: 5, max: 200 }));
const direction = fc.record({
  inclination: fc.integer({ min: -90, max: 90 }),
  declination: fc.integer({ min: -180, max: 180 }),
});
const moved = (station, [east, north, down], step) =>
  [east, north, -down].map((share, axis) => station[axis] + share * step);

describe('the magnetic anomaly of a cube', () => {
  it('is 69.31946 nT at 30 m, also at UTM coordinates and in a thousand cells', () => {
    const widths = Array(10).fill(10);
    const cut = { mesh: { ...CUBE, dx: widths, dy: widths, dz: widths }, values: Array(1000).fill(0.01) };
    const far = { mesh: { ...CUBE, origin: [499_950, 6_999_950, 0] }, values: [0.01] };
    expect(at('tmi', [0, 0, 30], { values: [0.01] })).toBeCloseTo(69.31946, 5);
    expect(at('tmi', [0, 0, 30], cut)).toBeCloseTo(69.31946, 5);
    expect(at('tmi', [5e5, 7e6, 30], far)).toBeCloseTo(69.31946, 5);
  });

  it('is, on the top face, the field in the air', () => {
    expect(at('tmi', [13, 7, 0])).toBeCloseTo(at('tmi', [13, 7, 1e-9]), 4);
  });

  it('has its low toward the magnetic pole', () => {
    const options = { field: { ...FIELD, inclination: 45, declination: 90 } };
    expect(at('tmi', [70, 0, 20], options)).toBeLessThan(0);
    expect(at('tmi', [-70, 0, 20], options)).toBeGreaterThan(0);
  });

  it("obeys Laplace's equation", () => {
    fc.assert(
      fc.property(outside, direction, (station, magnetization) => {
        const axes = [0, 1, 2].map((axis) => [0, 1, 2].map((other) => Number(axis === other)));
        const curvatures = axes.map((axis) => {
          const [a, b, c] = fieldOf(
            'tmi',
            [-0.1, 0, 0.1].map((step) => moved(station, axis, step)),
            { magnetization },
          );
          return a - 2 * b + c;
        });
        expect(Math.abs(curvatures[0] + curvatures[1] + curvatures[2])).toBeLessThan(1e-2 * peakOf(curvatures) + 1e-8);
      }),
    );
  });

  it("obeys Poisson's relation: it is the slope of gravity along the magnetization, scaled by χF/4πGρ", () => {
    fc.assert(
      fc.property(outside, direction, direction, (station, angles, magnetization) => {
        const gravityAlongField = (step) =>
          ['gx', 'gy', 'gz'].reduce(
            (sum, name, axis) =>
              sum + unitVector(angles)[axis] * at(name, moved(station, unitVector(magnetization), step)),
            0,
          );
        const slope = (1e-5 * (gravityAlongField(0.005) - gravityAlongField(-0.005))) / 0.01;
        const expected = (slope * 50_000) / (4 * Math.PI * 6.6743e-11 * 1000);
        expect(at('tmi', station, { field: { ...FIELD, ...angles }, magnetization })).toBeCloseTo(expected, 2);
      }),
    );
  });
});

describe('the gravity gradients of a cube', () => {
  it("obey Laplace's equation, and guv is half of gyy less gxx", () => {
    fc.assert(
      fc.property(outside, (station) => {
        const [xx, yy, zz, uv] = ['gxx', 'gyy', 'gzz', 'guv'].map((name) => at(name, station));
        expect(xx + yy + zz).toBeCloseTo(0, 9);
        expect(uv).toBeCloseTo((yy - xx) / 2, 9);
      }),
    );
  });

  it.each(['xx', 'xy', 'xz', 'yy', 'yz', 'zz'])('have g%s as a slope of gravity, with z down', ([first, second]) => {
    const along = [...'xyz'].map((axis) => Number(axis === second));
    const [before, after] = [-0.001, 0.001].map((step) => at(`g${first}`, moved([80, -35, 25], along, step)));
    expect(at(`g${first}${second}`, [80, -35, 25])).toBeCloseTo((1e4 * (after - before)) / 0.002, 4);
  });
});

describe.each(COMPONENT_NAMES)('%s', (component) => {
  const magnetization = { inclination: -35, declination: 110 };

  it.each(['dense', 'fft', 'hierarchical'])('is the same by the %s operator', (operator) => {
    const random = seededRandom(3);
    const model = {
      mesh: cubicMesh(12, 10, 6, 50),
      values: Array.from({ length: 720 }, random.uniform),
      magnetization,
    };
    const stations = Array.from({ length: 120 }, (_, i) => [25 + 50 * (i % 12), 25 + 50 * Math.floor(i / 12), 20]);
    const exact = fieldOf(component, stations, model);
    const fast = fieldOf(component, stations, { ...model, operator });
    expect(greatestDifference(exact, fast) / peakOf(exact)).toBeLessThan(2e-4);
  });

  it('is along the map axes, however the mesh is turned', () => {
    const upright = { origin: [0, -200, 0], dx: [60], dy: [200], dz: [80] };
    const turned = { origin: [0, 0, 0], dx: [200], dy: [60], dz: [80], rotation: 90 };
    const [a, b] = [upright, turned].map((mesh) => at(component, [95, -30, 15], { mesh, magnetization }));
    expect(b).toBeCloseTo(a, 7);
  });
});
