import { describe, expect, it } from 'vitest';
import { pointsFrom } from '#engine/geometry/points';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { plan } from '#test/engine';

const places = Array.from({ length: 100 }, (_, n) => [5025 + 50 * (n % 10), 8025 + 50 * Math.floor(n / 10)]);
const stations = pointsFrom(places.map(([x, y]) => [x, y, 300]));
const values = Float64Array.from(places, ([x, y]) => 1 / (1 + ((x - 5250) ** 2 + (y - 8250) ** 2) / 150 ** 2));
const survey = { name: 'gravity.csv', component: 'gz', stations, values, deviations: values.map(() => 0.02) };
const meshAt = (origin, rotation?) => ({ name: 'Edited mesh', ...cubicMesh(10, 10, 6, 50), origin, rotation });

it('gives map coordinates when a turned mesh misses the stations', () => {
  expect(() => plan({ surveys: [survey], mesh: meshAt([9000, 8000, 300], 90) })).toThrow(
    'Edited mesh is turned 90° and lies within east 9000 to 9500 and north 7500 to 8000, but the stations lie at east 5025 to 5475 and north 8025 to 8475.',
  );
});

describe('a mesh whose top is low', () => {
  const warningsAt = (top, inputs = {}, settings = {}) =>
    plan({ surveys: [survey], mesh: meshAt([5000, 8000, top]), ...inputs }, settings).problem.warnings.join();
  const terrain = { name: 'dem.csv', points: stations };

  it.each([
    [240, {}],
    [100, {}],
    [100, { terrain }],
    [100, { surveys: [{ ...survey, placement: 'ground' }] }],
  ])('is warned of at %i m (%#)', (top, inputs) => {
    expect(warningsAt(top, inputs)).toContain(
      `at ${top} m, is up to ${300 - top} m below the ground at 100 of 100 stations`,
    );
  });

  it('is not, at the ground or under an aircraft', () => {
    const flown = { surveys: [{ ...survey, placement: 'airborne' }] };
    expect([warningsAt(298), warningsAt(100, flown), warningsAt(100, {}, { clearance: 200 })]).toEqual(['', '', '']);
  });
});
