import { expect, it } from 'vitest';
import { unitVector } from '#engine/forward/fields/magnetic';
import { pointsFrom } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { forwardModel } from '#engine/run/forward';
import { greatestDifference, pool } from '#test/engine';
import { ProfileField, totalsOf } from './field';
import { fitProfile } from './fit';

const field = { intensity: 52_000, inclination: -53, declination: 40 };
const line = [
  [0, 0],
  [1000, 0],
];
const stations = pointsFrom(Array.from({ length: 51 }, (_, i) => [20 * i, 0, 30]));
const survey = { name: 'tmi', component: 'tmi', stations, field, deviations: null };
function anomalyOf(bodies, more = {}, ground?) {
  const surveys = [{ ...survey, ...more }];
  const named = bodies.map((body, i) => ({ name: `${i}`, density: 0, ...body }));
  return totalsOf(new ProfileField(surveys).of({ line, bodies: named, ground }), surveys)[0];
}
const errorOf = (values, truth) => greatestDifference(values, truth) / peakOf(truth);
const rectangle = (west, east, top, base) => [
  [west, top],
  [east, top],
  [east, base],
  [west, base],
];
const ellipse = (wide, high) =>
  Array.from({ length: 48 }, (_, i) => [
    500 + wide * Math.cos((i * Math.PI) / 24),
    -200 + high * Math.sin((i * Math.PI) / 24),
  ]);

it.each([
  [100, 100],
  [25, 150],
])('an elliptic cylinder of %i by %i m has its closed form', (wide, high) => {
  const [east, , down] = unitVector(field);
  const [across, upright] = [east / (1 + (4 * high) / (wide + high)), down / (1 + (4 * wide) / (wide + high))];
  const intensity = (4 * Math.hypot(across, upright) * field.intensity) / (400 * Math.PI);
  const remanence = { intensity, inclination: (Math.atan2(upright, across) * 180) / Math.PI, declination: 90 };
  const vertices = ellipse(wide, high);
  expect(
    errorOf(anomalyOf([{ vertices, susceptibility: 4 }]), anomalyOf([{ vertices, susceptibility: 0, remanence }])),
  ).toBeLessThan(0.02);
});

it.each([
  [5e4, 1, 90, 0.02],
  [5e4, 1, 50, 0.02],
  [300, 20, 90, 0.06],
])('a dike that reaches %i m each way has the field of its cells', (reach, rows, strikeAngle, limit) => {
  const across = Math.sin((strikeAngle * Math.PI) / 180);
  const [cos, sin] = [across, Math.cos((strikeAngle * Math.PI) / 180)];
  // The mesh's north runs along the strike, which is clockwise from the line's east.
  const origin = [500 - reach * sin + 30 * across * cos, reach * cos + 30 * across * sin, -50];
  const mesh = {
    origin,
    dx: Array(12).fill(5 * across),
    dy: Array(rows).fill((2 * reach) / rows),
    dz: Array(50).fill(5),
    rotation: 90 + strikeAngle,
  };
  const model = { values: new Float64Array(600 * rows).fill(5) };
  const cells = forwardModel(pool, { mesh, model, stations, component: 'tmi', field, operator: null });
  const dike = { vertices: rectangle(470, 530, -50, -300), susceptibility: 5, strike: [reach, reach], strikeAngle };
  expect(errorOf(anomalyOf([dike]), cells)).toBeLessThan(limit);
});

it('two halves that touch have the field of the whole', () => {
  const [whole, ...halves] = [
    rectangle(470, 530, -50, -300),
    rectangle(470, 530, -50, -150),
    rectangle(470, 530, -150, -300),
  ].map((vertices) => ({ vertices, susceptibility: 5 }));
  expect(errorOf(anomalyOf(halves), anomalyOf([whole]))).toBeLessThan(0.01);
});

it('an endless layer still has no field, and a body above the ground has none', () => {
  const layer = { vertices: rectangle(0, 1000, -50, -150), susceptibility: 2, isLayer: true };
  expect(peakOf(anomalyOf([layer]))).toBeLessThan(5);
  expect(peakOf(anomalyOf([{ vertices: rectangle(400, 600, 20, 10), susceptibility: 2 }], {}, [[0, 0]]))).toBeLessThan(
    1e-6,
  );
});

it('a fit finds the true susceptibility, and only the apparent one with self-demagnetization off', () => {
  const body = { name: 'Ore', density: 0, vertices: ellipse(100, 100), susceptibility: 4 };
  const observed = anomalyOf([body]);
  const [found, apparent] = [undefined, 'off'].map((demagnetization) => {
    const surveys = [{ ...survey, observed, deviations: observed.map(() => 5), demagnetization }];
    const bodies = [{ ...body, susceptibility: 0.5, free: ['susceptibility'] }];
    return fitProfile({ line, bodies }, surveys, { regional: 'none' }).bodies[0].susceptibility;
  });
  expect(found).toBeCloseTo(4, 1);
  expect(apparent).toBeCloseTo(4 / 3, 1);
});
