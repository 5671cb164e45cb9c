import { expect, it } from 'vitest';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { ProfileField } from '#engine/profile/field';
import { greatestDifference, pool } from '#test/engine';
import { fieldOfSlab, SOUTHERN_FIELD, STRONG_SHEET } from '#test/scenes/magnetic-bodies';
import { simulate } from './simulate';

const simulated = (body, more = {}) =>
  simulate(pool, {
    bodies: [{ name: 'Ore', density: 0, ...body }],
    survey: {
      layout: 'grid',
      centre: [0, 0],
      size: [1000, 1000],
      azimuth: 0,
      spacing: 100,
      airborne: true,
      height: 80,
    },
    readings: [{ component: 'tmi', floor: 1, percent: 0 }],
    field: Object.values(SOUTHERN_FIELD),
    ground: 0,
    seed: 1,
    ...more,
  });
const exactOf = (body, more?) => simulated(body, more).readings[0].exact;
const errorOf = (values, truth) => greatestDifference(values, truth) / peakOf(truth);

it('a sphere’s induced and remanent magnetization are both divided by 1 + χ/3', () => {
  const shape = {
    type: 'ellipsoid',
    centre: [0, 0],
    depth: 100,
    length: 200,
    width: 200,
    height: 200,
    strike: 30,
    dip: 60,
  };
  const body = { shape, susceptibility: 3, remanence: { strength: 100, inclination: 20, declination: 120 } };
  const linear = simulated(body, { demagnetization: 'off' });
  expect(
    errorOf(
      exactOf(body),
      linear.readings[0].exact.map((value) => value / 2),
    ),
  ).toBeLessThan(0.01);
  expect(linear.warnings.join()).toContain('turned off');
  expect(simulated(body).warnings).toEqual([]);
});

it.each([
  [40, 40],
  [300, 0],
])('an upright block %i m thick has the field of its cells', (width, strike) => {
  const shape = { type: 'block', centre: [0, 0], depth: 40, length: 600, width, height: 300, strike, dip: 90 };
  const slab = { ...STRONG_SHEET, dip: 90, thickness: width, strike, susceptibility: 3 };
  const { stations, readings } = simulated({ shape, susceptibility: 3 });
  const error = errorOf(readings[0].exact, fieldOfSlab(pool, slab, SOUTHERN_FIELD, stations));
  expect(error).toBeLessThan(0.02);
});

it('a long, thin, dipping sheet has the field that boundary elements give', () => {
  const shape = {
    type: 'block',
    centre: [-150, 0],
    depth: 40,
    length: 6000,
    width: 40,
    height: 300,
    strike: 0,
    dip: 45,
  };
  const { stations, readings } = simulated({ shape, susceptibility: 6 });
  const vertices = [
    [-170, -40],
    [-130, -40],
    [170, -340],
    [130, -340],
  ];
  const profile = new ProfileField([{ component: 'tmi', stations, field: SOUTHERN_FIELD }]);
  const [[other]] = profile.of({
    line: [
      [0, 0],
      [1, 0],
    ],
    bodies: [{ vertices, susceptibility: 6, strike: [3000, 3000] }],
  });
  const error = errorOf(readings[0].exact, other);
  expect(error).toBeLessThan(0.02);
});
