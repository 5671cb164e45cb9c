import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { unitVector } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import { centresOf } from '#engine/geometry/mesh';
import { pointsFrom } from '#engine/geometry/points';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import { greatestDifference, pool } from '#test/engine';
import { modelOfBodies } from './body-model';
import { simulate } from './simulate';
import { solidOf, volumeOf } from './prism-stack';
import { ellipsoid } from '#engine/geometry/solids';

const CUBE = { type: 'block', centre: [0, 0], depth: 0, length: 100, width: 100, height: 100, strike: 0, dip: 90 };
const SPHERE = { ...CUBE, type: 'ellipsoid', depth: 100, strike: 33, dip: 50 };
const GRID = {
  layout: 'grid',
  centre: [0, 0],
  size: [1000, 1000],
  azimuth: 0,
  spacing: 50,
  lineSpacing: 200,
  height: 1,
};
const [GZ, TMI] = [
  { component: 'gz', floor: 0.01, percent: 0 },
  { component: 'tmi', floor: 1, percent: 0 },
];

const designOf = (shape, body = {}, more = {}) => ({
  bodies: [{ name: 'Body', shape, density: 1, susceptibility: 0.01, ...body }],
  readings: [GZ, TMI],
  field: [50_000, 60, 20],
  ground: 0,
  seed: 1,
  ...more,
  survey: { ...GRID, ...more.survey },
});
const run = (shape, body?, more?, borrowed?) => simulate(pool, designOf(shape, body, more), borrowed);
const shareOff = (found, expected) => greatestDifference(found, expected) / peakOf(expected);
const eachStation = ({ stations: { x, y, z } }, of) => x.map((_, i) => of(x[i], y[i], z[i]));

describe('a body', () => {
  const square = [
    [-50, -50],
    [50, -50],
    [50, 50],
    [-50, 50],
  ];
  it.each([
    CUBE,
    { ...CUBE, strike: 90 },
    { type: 'polygon', corners: square, depth: 0, height: 100 },
    { type: 'section', corners: square.map(([y, z]) => [0, y, z - 50]), length: 100 },
  ])('gives the field of a cube as a $type', (shape) => {
    const above = (height) =>
      run(shape, {}, { survey: { size: [1, 1], height } }).readings.map(({ exact }) => exact[0]);
    expect(above(1)[0]).toBeCloseTo(1.697021, 6);
    expect(above(30)[1]).toBeCloseTo(69.31946, 5);
  });

  it('that is a remanent sphere is a point mass and a dipole', () => {
    const remanence = { strength: 2, inclination: -40, declination: 120 };
    const simulation = run(SPHERE, { remanence });
    const volume = (4 / 3) * Math.PI * 50 ** 3;
    const along = unitVector({ inclination: 60, declination: 20 });
    // In A·m², with H = F/μ₀.
    const moment = unitVector(remanence).map(
      (share, axis) => volume * (2 * share + (0.01 * 50e-6 * along[axis]) / (4e-7 * Math.PI)),
    );
    const inner = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    const gravity = eachStation(
      simulation,
      (x, y, z) => (6.6743e-3 * volume * (z + 150)) / Math.hypot(x, y, z + 150) ** 3,
    );
    const dipole = eachStation(simulation, (x, y, z) => {
      const [offset, r] = [[x, y, -z - 150], Math.hypot(x, y, z + 150)];
      return (100 * ((3 * inner(moment, offset) * inner(along, offset)) / r ** 2 - inner(moment, along))) / r ** 3;
    });
    expect(shareOff(simulation.readings[0].exact, gravity)).toBeLessThan(0.002);
    expect(shareOff(simulation.readings[1].exact, dipole)).toBeLessThan(0.005);
  });

  it('that is a dipping lens has the field of one built from cubes', () => {
    const { stations, readings } = run({ ...SPHERE, length: 400, width: 100, height: 300, strike: 20, dip: 30 });
    const centre = [0, 0, -100 - Math.hypot(150 * 0.5, 50 * Math.cos(Math.PI / 6))];
    const { mesh, density } = ellipsoid({ centre, radii: [150, 200, 50], dip: 30, dipDirection: 110, density: 1 });
    expect(shareOff(readings[0].exact, prismField(pool, GRAVITY_KERNELS.gz, mesh, density, stations))).toBeLessThan(
      0.01,
    );
  });

  it('dips to the right of its strike, in the readings and in the model', () => {
    const design = designOf({ ...CUBE, depth: 20, length: 400, height: 300, strike: 90, dip: 45 });
    const simulation = simulate(pool, design);
    const meanOf = (places, weights) =>
      weights.reduce((sum, w, i) => sum + w * places(i), 0) / weights.reduce((a, b) => a + b);
    expect(meanOf((i) => simulation.stations.y[i], simulation.readings[0].exact)).toBeLessThan(-50);
    const { mesh, values } = modelOfBodies(design.bodies, simulation);
    const { north } = centresOf(mesh);
    const row = (cell) => Math.floor(cell / (mesh.dx.length * mesh.dz.length));
    expect(Math.abs(meanOf((cell) => north[row(cell)], values.density) + 150)).toBeLessThan(5);
  });

  it('keeps the area of any triangle', () => {
    const corner = fc.tuple(fc.integer({ min: -500, max: 500 }), fc.integer({ min: -500, max: 500 }));
    fc.assert(
      fc.property(corner, corner, corner, (a, b, c) => {
        const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
        fc.pre(area > 0);
        const shape = { type: 'polygon', corners: [a, b, c], depth: 5, height: 2 };
        expect(volumeOf(solidOf({ name: 'A', shape }, () => 0).prisms)).toBeCloseTo(2 * area, 5);
      }),
    );
  });

  it('is cut off by sloping ground, over which the stations are draped', () => {
    const terrain = pointsFrom([-900, 900].flatMap((x) => [-900, 900].map((y) => [x, y, 300 + x / 2])));
    const { stations, warnings } = run(CUBE, {}, {}, { terrain });
    expect(
      greatestDifference(
        stations.z,
        stations.x.map((x) => 301 + x / 2),
      ),
    ).toBeLessThan(1e-3);
    expect(warnings).toEqual([expect.stringMatching(/About [678]% of Body is above the ground/)]);
  });
});

describe('a survey', () => {
  it('has lines along its azimuth', () => {
    const { stations, lines } = run(
      CUBE,
      {},
      { survey: { layout: 'lines', azimuth: 90, size: [400, 1000], height: 80 } },
    );
    expect([stations.x.length, lines.at(-1)]).toEqual([3 * 21, 3]);
    expect([stations.x[1] - stations.x[0], stations.y[1] - stations.y[0], stations.z[0]]).toEqual([50, 0, 80]);
  });

  it('has the noise that it states, the same for the same seed', () => {
    const noisy = (seed, readings) => run(CUBE, {}, { seed, readings, survey: { spacing: 20 } }).readings.at(-1);
    const { exact, values, deviations } = noisy(7, [GZ, { ...TMI, percent: 5 }]);
    expect(norm(values.map((value, i) => (value - exact[i]) / deviations[i])) / 51).toBeCloseTo(1, 1);
    expect(noisy(7, [{ ...TMI, percent: 5 }]).values).toEqual(values);
    expect(noisy(8, [{ ...TMI, percent: 5 }]).values).not.toEqual(values);
  });

  it('that is too large is refused', () => {
    expect(() => run(CUBE, {}, { survey: { spacing: 0.1 } })).toThrow('100,020,001 stations');
  });
});

describe('detection', () => {
  const findingFor = (shape, body = {}, survey = {}) => run(shape, body, { survey, readings: [GZ] }).findings[0];

  it('ends at the depth that it names', () => {
    const { verdict, deepest } = findingFor(SPHERE);
    expect(verdict).toBe('yes');
    expect([0.95, 1.05].map((share) => findingFor({ ...SPHERE, depth: share * deepest }).verdict)).toEqual([
      'yes',
      'barely',
    ]);
  });

  it.each([
    ['No. It has no density contrast.', SPHERE, { density: 0 }, {}],
    ['No. Its anomaly reaches 0.0015 mGal, 0.15 times the noise.', SPHERE, { density: 0.01 }, {}],
    ['Only averaging many stations', SPHERE, { density: 0.15 }, {}],
    [
      'could be mistaken for a regional trend',
      { ...CUBE, depth: 3000, width: 2000, length: 2000 },
      {},
      { size: [200, 200] },
    ],
    ['no station is near enough', { ...SPHERE, depth: 5, centre: [250, 250] }, {}, { spacing: 500 }],
    ['is significant at only 1 station', { ...SPHERE, depth: 5 }, { density: 0.3 }, { spacing: 250 }],
  ])('says "%s"', (text, shape, body, survey) => {
    expect(findingFor(shape, body, survey).text).toContain(text);
  });
});
