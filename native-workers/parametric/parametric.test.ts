import { describe, expect, it } from 'vitest';
import { GRAVITY_KERNELS, pointField } from '#engine/forward/fields/field-kernel';
import { angleBetween, magneticKernel } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import { alongHole } from '#engine/geometry/desurvey';
import { pointsFrom } from '#engine/geometry/points';
import { axesOf, centreOf, radiiOf, volumeOf } from '#engine/geometry/simple-body';
import { box, ellipsoid } from '#engine/geometry/solids';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { fieldOfBodies } from '#engine/simulation/body-field';
import { greatestDifference, pool } from '#test/engine';
import { fieldOfSlab, flownOver, STRONG_SHEET } from '#test/scenes/magnetic-bodies';
import { fieldOfBody, fitted, randomCase, surveyOverBody } from '#test/simple-bodies';
import { EAST, GROUND, NORTH } from '#test/simple-sources';
import { inducedAnomaly } from './charged-faces';
import { holeThrough } from './hole';

const FIELD = { intensity: 52_000, inclination: -53, declination: 6.5 };
const stations = pointsFrom([-300, -40, 90, 350].flatMap((x) => [-260, 10, 170].map((y) => [x, y, 20])));
const KINDS = [
  ['gravity', GRAVITY_KERNELS.gz, { contrast: 1 }],
  ['magnetics', magneticKernel(FIELD), { contrast: 1, field: FIELD, direction: FIELD }],
];
const missOf = (field, truth) => greatestDifference(field, truth) / peakOf(truth);
const at = { east: 30, north: -20, top: -60, pitch: 0 };

describe.each(KINDS)('in %s', (_, kernel, rock) => {
  it('an upright plate is a prism', () => {
    const { mesh, density } = box([5, 55], [-170, 130], [-260, -60], 1);
    const plate = { ...at, shape: 'plate', dip: 90, dipDirection: 90, thickness: 50, length: 300, extent: 200 };
    expect(missOf(fieldOfBody(plate, stations, rock), prismField(pool, kernel, mesh, density, stations))).toBeLessThan(
      1e-9,
    );
  });

  it('a plate that dips north is a staircase that steps north', () => {
    const plate = { ...at, shape: 'plate', dip: 30, dipDirection: 0, thickness: 20, length: 300, extent: 200 };
    const steps = Array.from({ length: 100 }, (_, i) => {
      const north = -20 + (i + 0.5) * Math.sqrt(3);
      return box([-120, 180], [north - 20, north + 20], [-61 - i, -60 - i], 1);
    });
    expect(missOf(fieldOfBody(plate, stations, rock), fieldOfBodies(pool, steps, kernel, stations))).toBeLessThan(1e-3);
  });

  it('a thin pipe is a line of points', () => {
    const pipe = { ...at, shape: 'pipe', dip: 50, dipDirection: 240, thickness: 4, length: 4, extent: 300 };
    const [, down] = axesOf(pipe);
    expect(down.map(Math.sign)).toEqual([-1, -1, -1]);
    const truth = stations.x.map((x, i) =>
      Array.from({ length: 300 }, (_, step) =>
        [30, -20, -60].map((start, axis) => start + (step + 0.5) * down[axis]),
      ).reduce(
        (sum, [east, north, up]) =>
          sum + (volumeOf(pipe) / 300) * pointField(kernel)(east - x, north - stations.y[i], 20 - up),
        0,
      ),
    );
    expect(missOf(fieldOfBody(pipe, stations, rock), truth)).toBeLessThan(2e-3);
  });

  it('an ellipsoid is its cells', () => {
    const body = { ...at, shape: 'ellipsoid', dip: 40, dipDirection: 120, thickness: 120, length: 300, extent: 200 };
    const [along, down, across] = radiiOf(body);
    const cells = ellipsoid({
      centre: centreOf(body),
      radii: [down, along, across],
      dip: 40,
      dipDirection: 120,
      density: 1,
    });
    expect(missOf(fieldOfBody(body, stations, rock), fieldOfBodies(pool, [cells], kernel, stations))).toBeLessThan(
      0.01,
    );
  });
});

it('gives a sphere of 3 SI the dipole of χ/(1 + χ/3)', () => {
  const sphere = { ...at, shape: 'ellipsoid', dip: 20, dipDirection: 10, thickness: 80, length: 80, extent: 80 };
  const dipole = stations.x.map(
    (x, i) => 1.5 * volumeOf(sphere) * pointField(magneticKernel(FIELD))(30 - x, -20 - stations.y[i], 120),
  );
  expect(missOf(fieldOfBody(sphere, stations, { contrast: 3, field: FIELD }), dipole)).toBeLessThan(1e-7);
});

const SHEET = {
  shape: 'plate',
  east: EAST + 40,
  north: NORTH - 60,
  top: GROUND - 40,
  dip: 45,
  dipDirection: 70,
  thickness: 30,
  length: 600,
  extent: 424,
  pitch: 0,
};

it('finds the dip and the susceptibility of a 6 SI sheet under flight lines, with no remanence', () => {
  const survey = surveyOverBody(SHEET, { contrast: 6, field: FIELD }, { kind: 'lines', spacing: 160, clearance: 80 });
  const { body, estimates, magnetization } = fitted(survey, 'plate');
  expect(Math.abs(body.dip - 45)).toBeLessThan(3);
  expect(Math.abs(body.dipDirection - 70)).toBeLessThan(3);
  expect(Math.abs(estimates.depth.value - 40)).toBeLessThan(6);
  expect(Math.abs(estimates.contrast.value / 6 - 1)).toBeLessThan(0.2);
  expect(magnetization.kind).toBe('induced');
});

describe('a strong plate', () => {
  const upright = { ...STRONG_SHEET, dip: 90, susceptibility: 5 };
  const plate = {
    shape: 'plate',
    east: 0,
    north: 0,
    top: -40,
    dip: 90,
    dipDirection: 90,
    thickness: 40,
    length: 600,
    extent: 300,
    pitch: 0,
  };
  const flown = { ...stations, z: stations.z.map(() => 80), sensors: Array.from(stations.x, () => FIELD) };

  it('has the field of cells that magnetize each other, which a uniform one has not', () => {
    const truth = fieldOfSlab(pool, upright, FIELD, flown);
    expect(missOf(inducedAnomaly(plate, 5, FIELD, flown), truth)).toBeLessThan(0.02);
    expect(missOf(fieldOfBody(plate, flown, { contrast: 5, field: FIELD }), truth)).toBeGreaterThan(0.08);
  });

  it.each([
    ['near', flown],
    ['far', { ...flown, z: flown.z.map(() => 9000) }],
  ])('becomes uniform as it weakens, from %s', (_, places) => {
    for (const body of [
      { ...plate, dip: 40 },
      { ...plate, shape: 'pipe', dip: 130, length: 40 },
    ]) {
      const truth = fieldOfBody(body, places, { contrast: 1e-4, field: FIELD });
      expect(missOf(inducedAnomaly(body, 1e-4, FIELD, places), truth)).toBeLessThan(0.005);
    }
  });

  it('needs no more panels when it is thin and dips', () => {
    const thin = { ...plate, dip: 30, thickness: 5 };
    expect(missOf(inducedAnomaly(thin, 10, FIELD, flown), inducedAnomaly(thin, 10, FIELD, flown, 500))).toBeLessThan(
      0.02,
    );
  });

  it.each([
    [90, 40, 20],
    [45, 60 * Math.SQRT1_2, 0],
    [45, 30 * Math.SQRT1_2, 90],
    [60, 60, 200],
  ])('of cells, dipping %i°, has ranges that hold the truth', (dip, thickness, strike) => {
    const sheet = { ...upright, dip, thickness, strike };
    const { estimates } = fitted(flownOver(pool, [sheet], FIELD, { count: 25, spacing: 60, noise: 0.004 }), 'plate');
    for (const [key, truth] of Object.entries({ depth: 40, dip, thickness })) {
      expect(estimates[key].low, key).toBeLessThanOrEqual(truth);
      expect(estimates[key].high, key).toBeGreaterThanOrEqual(truth);
    }
    expect(estimates.depth.high - estimates.depth.low).toBeLessThan(25);
    expect(estimates.dip.high - estimates.dip.low).toBeLessThan(12);
  });
});

it.each([5, 10])('finds a long, deep dike upright, and drills it near its top (seed %i)', (seed) => {
  const dike = {
    ...SHEET,
    top: GROUND - 60,
    dip: 90,
    dipDirection: 47 * seed,
    thickness: 10,
    length: 6000,
    extent: 5000,
  };
  const field = { ...FIELD, inclination: 30 };
  const survey = surveyOverBody(dike, { contrast: 0.05, field }, { seed, noise: 0.002 });
  const { body, estimates, magnetization } = fitted(survey, 'plate');
  expect([magnetization.kind, estimates.dip.low > 70, estimates.dip.high > 90]).toEqual(['induced', true, true]);
  const { collar, length } = holeThrough(body, () => GROUND, survey.stations);
  expect(Math.hypot(collar[0] - EAST, collar[1] - NORTH)).toBeLessThan(300);
  expect(length).toBeLessThan(250);
});

it('calls the thin way of an upright plate its thickness', () => {
  const { estimates } = fitted(surveyOverBody({ ...SHEET, dip: 90 }, { contrast: 0.05, field: FIELD }), 'plate');
  expect([estimates.thickness.high < 60, estimates.length.low > 500, estimates.dip.high > 90]).toEqual([
    true,
    true,
    true,
  ]);
});

it('finds remanence unasked, and keeps to a direction that is given', () => {
  const direction = { inclination: 30, declination: 100 };
  const survey = surveyOverBody(SHEET, { contrast: 0.05, field: FIELD, direction });
  const { body, magnetization } = fitted(survey, 'plate');
  expect(magnetization.kind).toBe('remanent');
  expect(angleBetween(magnetization, direction)).toBeLessThan(5);
  expect(Math.abs(body.dip - 45)).toBeLessThan(5);
  expect(fitted(survey, 'plate', { magnetization: '30,100' }).magnetization).toMatchObject({
    kind: 'given',
    inclination: expect.closeTo(30),
  });
});

it('gives ranges that hold the truth, and are narrow enough to use', () => {
  const misses = ['plate', 'pipe', 'ellipsoid'].flatMap((shape, i) =>
    ['gravity', 'induced', 'remanent'].flatMap((physics, j) => {
      const { body, survey } = randomCase(shape, physics, 100 + 3 * i + j);
      const { estimates, body: found } = fitted(survey, shape);
      const leansBack = Math.cos(((found.dipDirection - body.dipDirection) * Math.PI) / 180) < 0;
      expect(estimates.dip.high - estimates.dip.low).toBeLessThan(40);
      const truth = { depth: GROUND - body.top, dip: leansBack ? 180 - body.dip : body.dip, thickness: body.thickness };
      return Object.entries(truth).filter(([key, value]) => value < estimates[key].low || value > estimates[key].high);
    }),
  );
  // Of 27 ranges at 95%, more than four miss once in a hundred tries.
  expect(misses.length).toBeLessThanOrEqual(4);
});

it('narrows the thickness with bounds on the contrast', () => {
  const survey = surveyOverBody({ ...SHEET, top: GROUND - 120 }, { contrast: 1 });
  const [free, bounded] = [{}, { bounds: '0.9,1.1' }].map(
    (settings) => fitted(survey, 'plate', settings).estimates.thickness,
  );
  expect(free.high / free.low).toBeGreaterThan(4);
  expect([bounded.low > 22, bounded.low < 30, bounded.high > 30, bounded.high < 40]).toEqual([true, true, true, true]);
});

it.each([
  ['noise', surveyOverBody(SHEET, { contrast: 0.02 }, { noise: 30 }), {}],
  ['the wrong sign', surveyOverBody(SHEET, { contrast: 1 }), { bounds: '-1,-0.5' }],
])('gives no body for %s', (_, survey, settings) => {
  expect(() => fitted(survey, 'plate', settings)).toThrow('No plate was fitted');
});

const GRID = surveyOverBody(SHEET, { contrast: 1 }).stations;

it.each(['plate', 'box', 'pipe', 'ellipsoid'])('drills the top of a %s that goes on down', (shape) => {
  const body = { ...SHEET, shape, dip: 90, length: shape === 'pipe' ? 30 : 600, extent: 15_000 };
  const { from, to, length, isOffSurvey } = holeThrough(body, () => GROUND, GRID);
  expect([from < to, to <= length, length < 250, isOffSurvey]).toEqual([true, true, true, undefined]);
});

it('keeps the collar among the stations, or says that it cannot', () => {
  const dike = { ...SHEET, dip: 88, dipDirection: 90, east: EAST + 780, north: NORTH + 3000, length: 9000 };
  const { collar, azimuth, isOffSurvey } = holeThrough(dike, () => GROUND, GRID);
  expect([collar[0] < EAST + 780, collar[1], azimuth, isOffSurvey]).toEqual([true, NORTH, 90, undefined]);
  expect(holeThrough({ ...dike, east: EAST + 1000 }, () => GROUND, GRID).isOffSurvey).toBe(true);
});

it('drills a sheet from its hanging wall, on a slope', () => {
  const ground = (x) => GROUND + 0.1 * (x - EAST);
  const hole = holeThrough(SHEET, ground, GRID);
  expect(hole).toMatchObject({ azimuth: 250, dip: -60 });
  expect(hole.collar[2]).toBeCloseTo(ground(hole.collar[0]), 0);
  const [, , normal] = axesOf(SHEET);
  const offPlane = (depth) =>
    alongHole(hole)(depth).reduce(
      (sum, value, i) => sum + normal[i] * (value - [SHEET.east, SHEET.north, SHEET.top][i]),
      0,
    );
  expect([offPlane(hole.from), offPlane(hole.to)]).toEqual([expect.closeTo(15, 0), expect.closeTo(-15, 0)]);
});
