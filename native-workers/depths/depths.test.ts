import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { medianOf } from '#engine/base/statistics';
import { spanOf } from '#engine/geometry/points';
import { grouped, readSettings } from '#engine/run/settings';
import { pool } from '#test/engine';
import { fieldOfBody } from '#test/simple-bodies';
import { EAST, GROUND, NORTH, SOURCES, surveyOf, surveyOver } from '#test/simple-sources';
import { findDepths } from './index';

const depthsOf = (survey, choices = {}, terrain?) =>
  findDepths(
    { surveys: [survey], terrain },
    grouped(readSettings({})).data,
    { method: 'euler', ...choices },
    { pool, stage() {}, poll() {} },
  );
const worstOf = (depths, truth) => Math.max(...depths.map((depth) => Math.abs(depth / truth - 1)));
const SMALL = { width: 1800, spacing: 50 };

describe('with 1% noise', () => {
  it.each([
    ['dipole', { method: 'euler' }, 3, { depth: 150, field: [-53, 6], moment: [20, 110] }],
    ['dipole', { method: 'euler', index: 3 }, 3, { depth: 210, field: [0, 0], kind: 'scattered' }],
    ['dipole', { method: 'euler' }, 3, { depth: 160, field: [3, -10] }],
    ['dike', { method: 'euler' }, 1, { depth: 130, field: [15, -8], strike: 70, kind: 'scattered' }],
    [
      'dike',
      { method: 'spi' },
      1,
      { depth: 90, field: [65, 12], strike: 160, kind: 'lines', spacing: 120, clearance: 70 },
    ],
    ['contact', { method: 'tilt' }, 0, { depth: 140, field: [8, 3], strike: 80 }],
    ['contact', { method: 'spi' }, 0, { depth: 170, field: [-70, 20], strike: 10 }],
    ['contact', { method: 'euler', index: 0 }, 0, { depth: 120, field: [40, 0], strike: 135 }],
    ['mass', { method: 'euler' }, 2, { depth: 180 }],
    ['cylinder', { method: 'spi' }, 1, { depth: 160, strike: 50 }],
    ['sheetEdge', { method: 'tilt' }, 0, { depth: 130, strike: 100 }],
  ])('every solution over a %s, by %o, is within 10%%', (source, choices, index, scene) => {
    const { solutions } = depthsOf(surveyOver(source, { ...SMALL, seed: scene.depth, ...scene }).survey, choices);
    expect(new Set(solutions.cluster)).toEqual(new Set([1]));
    expect(new Set(solutions.index)).toEqual(new Set([index]));
    expect(worstOf(solutions.depth, scene.depth)).toBeLessThan(0.1);
    const strike = ((scene.strike ?? 0) * Math.PI) / 180;
    solutions.x.forEach((x, i) => {
      const [east, north] = [x - EAST - 70, solutions.y[i] - NORTH + 40];
      const miss = 'strike' in scene ? east * Math.cos(strike) - north * Math.sin(strike) : Math.hypot(east, north);
      expect(Math.abs(miss)).toBeLessThan(0.15 * scene.depth);
      expect(solutions.elevation[i] + solutions.depth[i]).toBeCloseTo(GROUND, 6);
    });
    if ('strike' in scene) expect(Math.abs(medianOf(solutions.strike) - scene.strike)).toBeLessThan(3);
    else expect(Array.from(solutions.strike)).toEqual([NaN]);
  });
});

it('measures depth from the terrain under a draped survey', () => {
  const scene = { ...SMALL, depth: 120, offset: [400, 0], kind: 'lines', spacing: 100, clearance: 60, relief: 35 };
  const { survey, ground } = surveyOver('dipole', scene);
  const terrain = { name: 'dem', points: { ...survey.stations, z: survey.stations.z.map((z) => z - 60) } };
  const { solutions } = depthsOf({ ...survey, clearance: undefined }, {}, terrain);
  expect(solutions.x).toHaveLength(1);
  expect(Math.abs(solutions.elevation[0] - (GROUND - 120))).toBeLessThan(10);
  expect(Math.abs(solutions.depth[0] - (ground(EAST + 400, NORTH) - GROUND + 120))).toBeLessThan(10);
});

it('tells a dike from a pod beside it, over a regional slope', () => {
  const [dike, pod] = [SOURCES.dike({ field: [60, 10], strike: 0, height: 6000 }), SOURCES.dipole({ field: [60, 10] })];
  const field = (x, y, z) =>
    2e4 * dike(x - EAST + 500, y - NORTH, z - GROUND + 110) +
    1.5e9 * pod(x - EAST - 450, y - NORTH, z - GROUND + 220) +
    0.05 * (y - NORTH);
  const { solutions } = depthsOf(surveyOf(field, { width: 2400, spacing: 55, noise: 0.003 }).survey);
  const depthsWith = (index) => solutions.depth.filter((_, i) => solutions.index[i] === index);
  expect(new Set(solutions.index)).toEqual(new Set([1, 3]));
  expect(worstOf(depthsWith(1), 110)).toBeLessThan(0.1);
  expect(worstOf(depthsWith(3), 220)).toBeLessThan(0.1);
});

it('says that an index is wrong, and which way that moves the depth', () => {
  const { solutions, warnings } = depthsOf(surveyOver('dipole', { ...SMALL, depth: 200 }).survey, { index: 2 });
  expect(medianOf(solutions.depth)).toBeLessThan(170);
  expect(warnings.join()).toMatch(/index near (3|2\.9|3\.1), so with 2 the depths are too shallow/);
});

it('gives no depth for noise', () => {
  const { solutions, warnings } = depthsOf(surveyOver('dipole', { ...SMALL, depth: 150, noise: 50 }).survey);
  expect([solutions.x.length, warnings.join()]).toEqual([0, expect.stringContaining('No anomaly')]);
});

it('reads the top of a basement of wide blocks from a moving window', () => {
  const [random, field] = [seededRandom(4), { intensity: 50_000, inclination: 60, declination: 5 }];
  const { survey } = surveyOf(() => 0, { width: 3000, spacing: 50 });
  const exact = Array.from({ length: 40 }, () => {
    const [east, north, thickness, length] = [0, 1, 2, 3].map(() => random.uniform());
    const block = {
      shape: 'box',
      east: EAST + 3000 * (east - 0.5),
      north: NORTH + 3000 * (north - 0.5),
      top: GROUND - 140,
    };
    const sizes = {
      thickness: 60 + 500 * thickness,
      length: 60 + 500 * length,
      extent: 1500,
      dip: 90,
      dipDirection: 90,
      pitch: 0,
    };
    return fieldOfBody({ ...block, ...sizes }, survey.stations, {
      contrast: 0.01 * random.normal(),
      field,
      direction: field,
    });
  }).reduce((sum, own) => sum.map((value, i) => value + own[i]));
  const values = exact.map((value) => value + 0.002 * spanOf(exact) * random.normal());
  const { solutions } = depthsOf({ ...survey, values }, { method: 'spectral', window: 2000 });
  expect(solutions.x.length).toBeGreaterThan(1);
  expect(Math.abs(medianOf(solutions.depth) / 140 - 1)).toBeLessThan(0.25);
});

describe('refuses', () => {
  const over = (scene) => surveyOver('dipole', { depth: 100, ...scene }).survey;
  const line = (survey) => ({ ...survey, stations: { ...survey.stations, y: survey.stations.y.map(() => NORTH) } });
  it.each([
    ['few readings', over({ spacing: 300 }), {}, /too sparse.*64 readings/],
    ['one line', line(over({ kind: 'scattered', spacing: 100 })), {}, /one line/],
    ['four lines', over({ kind: 'lines', width: 900, spacing: 300 }), {}, /too sparse/],
    ['a source between the stations', over({ width: 3000, spacing: 200, depth: 70 }), {}, /too sparse/],
    ['a sphere’s index for tilt-depth', over(SMALL), { method: 'tilt', index: 3 }, /0 for a contact/],
    ['a magnetic index for gravity', surveyOver('mass', { depth: 100 }).survey, { index: 3 }, /2 for a sphere/],
  ])('%s', (_, survey, choices, message) => expect(() => depthsOf(survey, choices)).toThrow(message));
});
