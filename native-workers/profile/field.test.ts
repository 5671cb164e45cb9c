import fc from 'fast-check';
import { expect, it } from 'vitest';
import { kernelOf, magneticKernel } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import { COMPONENT_NAMES } from '#engine/forward/fields/quantities';
import { frameOf } from '#engine/geometry/mesh-frame';
import { pointsFrom } from '#engine/geometry/points';
import { rotatedKernel } from '#engine/forward/fields/field-kernel';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { greatestDifference, pool } from '#test/engine';
import { ProfileField } from './field';
import { polygonFault } from './validity';

const FIELD = { intensity: 52_000, inclination: -53, declination: 21 };
// prettier-ignore
const EASTWARD = [[0, 0], [1000, 0]];
const boxOf = (from, to, top, base) => [from, from, to, to].map((distance, i) => [distance, i % 3 ? base : top]);
const bodyOf = (vertices, more = {}) => ({ name: 'Body', vertices, density: 1, susceptibility: 1, ...more });
/** These tests are of uniform magnetization. */
const surveyOf = (places, component = 'gz') => ({
  name: 's',
  component,
  stations: pointsFrom(places),
  field: FIELD,
  demagnetization: 'off',
});
const fieldOf = (body, survey, more = {}) =>
  new ProfileField([survey]).of({ line: EASTWARD, bodies: [body], ...more })[0][0];
const expectSame = (found, exact, share = 1e-3) =>
  expect(greatestDifference(found, exact)).toBeLessThan(share * peakOf(exact));
const ALONG = Array.from({ length: 21 }, (_, i) => [50 * i, 0, 1]);

it('agrees with sums of prisms for upright and dipping bodies, of any strike length, on any line, either way round', () => {
  const length = fc.constantFrom(null, 60, 400);
  const cases = [
    fc.constantFrom('gz', 'tmi', 'gz', 'tmi', ...COMPONENT_NAMES),
    fc.integer({ min: 0, max: 359 }),
    length,
    length,
    fc.constantFrom(0, 1.2, -0.5),
    fc.boolean(),
  ];
  fc.assert(
    fc.property(...cases, (component, bearing, left, right, lean, isReversed) => {
      const { toMap } = frameOf({ origin: [5e5, 7e6, 0], rotation: bearing });
      const framed = Array.from({ length: 21 }, (_, i) => [30 * Math.sin(i), 50 * i, 10 + 5 * Math.cos(i)]);
      const survey = surveyOf(
        framed.map(([x, y, z]) => [...toMap(x, y), z]),
        component,
      );
      const vertices = boxOf(400, 520, -40, -240).map(([distance, elevation]) => [
        distance - lean * (elevation + 40),
        elevation,
      ]);
      const body = bodyOf(isReversed ? vertices.reverse() : vertices, { strike: [left, right] });

      const kernel = rotatedKernel(kernelOf(component, FIELD), bearing);
      const exact = new Float64Array(21);
      for (let layer = 0; layer < 400; layer++) {
        const origin = [-(left ?? 1e6), 400 + lean * (layer + 0.5) * 0.5, -40 - 0.5 * layer];
        const mesh = { origin, dx: [(left ?? 1e6) + (right ?? 1e6)], dy: [120], dz: [0.5] };
        prismField(pool, kernel, mesh, [1], pointsFrom(framed)).forEach((value, i) => (exact[i] += value));
      }
      const found = fieldOf(body, survey, { line: [toMap(0, 0), toMap(0, 1000)] });
      // Along an endless strike, some components vanish.
      expect(greatestDifference(found, exact)).toBeLessThan(1e-3 * peakOf(exact) + 1e-3);
    }),
    { numRuns: 60 },
  );
});

it.each(['gz', 'tmi', 'gxy'])(
  'gives %s for a strike at an angle, as thin slices shifted along the line do',
  (component) => {
    const survey = surveyOf(
      ALONG.map(([x], i) => [x, 20 * Math.sin(i), 1]),
      component,
    );
    const exact = new Float64Array(21);
    // To the right of an eastward line is south, and a strike 60° clockwise from it runs south-south-east.
    for (let slice = 0; slice < 800; slice++) {
      const [run, across] = [-100 + (slice + 0.5) / 2, Math.sin(Math.PI / 3)];
      const mesh = { origin: [400 + run / 2, -across * (run + 0.25), -40], dx: [120], dy: [across / 2], dz: [200] };
      prismField(pool, kernelOf(component, FIELD), mesh, [1], survey.stations).forEach(
        (value, i) => (exact[i] += value),
      );
    }
    expectSame(fieldOf(bodyOf(boxOf(400, 520, -40, -240), { strike: [100, 300], strikeAngle: 60 }), survey), exact);
  },
);

it('is right on a body’s top, at its corners and inside it', () => {
  // prettier-ignore
  const places = [[400, 0, 0], [450, 0, 0], [520, 0, -100], [400, 0, -200], [470, 10, -60], [300, 0, -200]];
  const mesh = { origin: [400, -300, 0], dx: [120], dy: [600], dz: [200] };
  const body = bodyOf(boxOf(400, 520, 0, -200), { strike: [300, 300] });
  expectSame(fieldOf(body, surveyOf(places)), prismField(pool, kernelOf('gz'), mesh, [1], pointsFrom(places)), 1e-6);
  const clear = [[450, 0, 1e-4], ...places.slice(4)];
  const exact = prismField(pool, kernelOf('tmi', FIELD), mesh, [1], pointsFrom(clear));
  expectSame(fieldOf(body, surveyOf([places[1], ...places.slice(4)], 'tmi')), exact, 1e-5);
  expect(fieldOf(body, surveyOf(places, 'tmi')).every(Number.isFinite)).toBe(true);
});

it('gives a remanence of χ·F/μ₀ along the field the anomaly of that susceptibility, and adds any other as a vector', () => {
  const [survey, vertices] = [surveyOf(ALONG, 'tmi'), boxOf(400, 520, -40, -240)];
  const intensity = 52_000e-9 / (4e-7 * Math.PI);
  expectSame(
    fieldOf(bodyOf(vertices, { susceptibility: 0, remanence: { ...FIELD, intensity } }), survey),
    fieldOf(bodyOf(vertices), survey),
    1e-9,
  );
  const mesh = { origin: [400, -100, -40], dx: [120], dy: [200], dz: [200] };
  const eastward = bodyOf(vertices, {
    susceptibility: 0,
    strike: [100, 100],
    remanence: { intensity, inclination: 0, declination: 90 },
  });
  expectSame(fieldOf(eastward, survey), prismField(pool, magneticKernel(FIELD, [1, 0, 0]), mesh, [1], survey.stations));
});

it('gives a layer the field of a Bouguer slab, and none in magnetics', () => {
  const layer = bodyOf(boxOf(0, 1000, -50, -150), { isLayer: true });
  expectSame(fieldOf(layer, surveyOf(ALONG)), Array(21).fill(2 * Math.PI * 6.6743e-3 * 100), 1e-4);
  expect(peakOf(fieldOf(layer, surveyOf(ALONG, 'tmi')))).toBeLessThan(1);
});

it('leaves out what is above the ground', () => {
  // prettier-ignore
  const [ground, cut] = [[[300, 0], [500, -200], [700, 0]], [[[200, 0], [300, 0], [400, -100], [200, -100]], [[600, -100], [700, 0], [800, 0], [800, -100]]]];
  const survey = surveyOf(ALONG);
  const [west, east] = cut.map((vertices) => fieldOf(bodyOf(vertices), survey));
  expectSame(
    fieldOf(bodyOf(boxOf(200, 800, 80, -100)), survey, { ground }),
    west.map((value, i) => value + east[i]),
    1e-6,
  );
});

it('follows any series of drags as a fresh start would', () => {
  const survey = surveyOf(ALONG, 'tmi');
  const move = fc.tuple(fc.nat(11), fc.integer({ min: -20, max: 20 }), fc.integer({ min: -20, max: 20 }));
  fc.assert(
    fc.property(fc.array(move, { maxLength: 8 }), (moves) => {
      const field = new ProfileField([survey]);
      let vertices = Array.from({ length: 12 }, (_, i) => [500 + 200 * Math.cos(i / 2), -300 + 200 * Math.sin(i / 2)]);
      for (const [i, x, z] of moves) {
        vertices = vertices.with(i, [vertices[i][0] + x, vertices[i][1] + z]);
        expectSame(
          field.of({ line: EASTWARD, bodies: [bodyOf(vertices)] })[0][0],
          fieldOf(bodyOf(vertices), survey),
          1e-7,
        );
      }
    }),
    { numRuns: 15 },
  );
});

// prettier-ignore
it.each([
  [[[[0, 0], [100, -100], [100, 0], [0, -100]]], 'A crosses itself at distance 50 m, elevation -50 m'],
  [[[[0, 0], [50, -50], [200, -100], [200, 0], [50, -50], [0, -100]]], 'A crosses itself'],
  [[[[0, 0], [50, -50], [100, -100]]], 'A encloses no area'],
  [[[[0, 0], [50, -50]]], 'at least three'],
  [[boxOf(0, 100, 0, -100), boxOf(50, 150, -50, -150)], 'B overlaps A'],
  [[boxOf(0, 100, 0, -100), boxOf(20, 80, -20, -80)], 'B overlaps A'],
  [[boxOf(0, 100, 0, -100), boxOf(0, 100, 0, -100).reverse()], 'B overlaps A'],
  [[boxOf(0, 100, 0, -100), boxOf(100, 200, -50, -150), boxOf(-50, 100, -100, -200)], undefined],
  [[[[0, 0], [300, -100], [0, -100]], [[0, 0], [100, -33.334], [300, -100], [300, 0]]], undefined],
])('tells whether polygons cross or overlap (%#)', (polygons, message) => {
  const fault = polygonFault(polygons.map((vertices, i) => ({ name: 'ABC'[i], vertices })));
  expect(fault?.message).toEqual(message && expect.stringContaining(message));
});
