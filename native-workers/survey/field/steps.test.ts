import { describe, expect, it } from 'vitest';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { pointsFrom } from '#engine/geometry/points';
import { norm } from '#engine/numerics/linalg/vectors';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import { oreBody } from '#projects/ore-body';
import { greatestDifference, pool } from '#test/engine';
import { STEP_TYPES } from '../steps';
import { blockAverage } from './block-average';

function surveyOf(recipe, seed = 1) {
  const { stations, values, deviations } = synthesize(pool, recipe, seed).surveys[0];
  return { ...stations, values, deviations };
}
const apply = (type, data, parameters = {}) => STEP_TYPES[type].apply(data, parameters, { pool, earlier: [] });
const plus = (data, field) => ({ ...data, values: data.values.map((v, i) => v + field(data.x[i], data.y[i])) });
const atUtm = (data) => ({ ...data, x: data.x.map((x) => x + 452_000), y: data.y.map((y) => y + 7_551_000) });
const fit = (data, parameters = {}) =>
  apply('polynomial', data, { order: 1, robust: true, polygon: null, stations: null, ...parameters });

const survey = surveyOf(cube(0.01, 0.001));
const zero = { ...survey, values: survey.values.map(() => 0) };
const ramp = (x, y) => -120 + 0.006 * x - 0.008 * y;

describe('regional steps', () => {
  it('removes a given level, or the median', () => {
    const data = { ...pointsFrom([[0], [1], [2]]), values: Float64Array.of(5, 9, 6) };
    expect([...apply('constant', data, { level: null }).data.values]).toEqual([-1, 3, 0]);
    expect([...apply('constant', data, { level: 0 }).data.values]).toEqual([5, 9, 6]);
  });

  it('recovers a plane under an anomaly, best when robust or told where the anomaly is', () => {
    const tilted = atUtm(plus(survey, ramp));
    const error = (parameters) => greatestDifference(fit(tilted, parameters).data.values, survey.values);
    const corners = [100, 900].flatMap((y, i) =>
      (i ? [900, 100] : [100, 900]).map((x) => [452_000 + x, 7_551_000 + y]),
    );
    expect(error({ robust: false })).toBeGreaterThan(0.2);
    expect(error({})).toBeLessThan(0.13);
    expect(error({ robust: false, polygon: corners })).toBeLessThan(0.07);
    expect(fit(tilted).note).toMatch(/rises (10|9\.9\d) mGal\/km toward a bearing of 143°/);
  });

  it('fits order 5 exactly at UTM coordinates', () => {
    const data = atUtm(plus(zero, (x, y) => 979_000 + (x / 500) ** 5 - (x / 400) ** 2 * (y / 600) ** 3));
    for (const robust of [false, true]) expect(norm(fit(data, { order: 5, robust }).data.values)).toBeLessThan(1e-6);
  });

  it('fits along a single line, and to named stations', () => {
    const line = pointsFrom(Array.from({ length: 30 }, (_, i) => [30 * i, 40 * i, 0]));
    const station = { names: Array.from(line.x.keys(), (i) => `S${i}`), indices: line.x.map((_, i) => i) };
    const bump = line.x.map((_, i) => (i > 2 && i < 27 ? 1 : 0));
    const data = atUtm(plus({ ...line, values: bump, station }, ramp));
    const result = fit(data, { order: 2, stations: ['S0', 'S2', 'S28', 'S29', 'S99'] });
    expect(greatestDifference(result.data.values, bump)).toBeLessThan(1e-6);
    expect(result.warnings.join(' ')).toMatch(/S99.*one line/);
    expect(() => fit(data, { order: 2, stations: ['S0', 'S2'] })).toThrow(/at least 3 stations/);
    expect(() => fit({ ...data, x: data.x.map(() => NaN) })).toThrow(/no position/);
  });

  it('removes the field continued upward, and any plane with it', () => {
    const [{ mesh, density }] = cube().bodies;
    const above = prismField(pool, GRAVITY_KERNELS.gz, mesh, density, { ...survey, z: survey.z.map((z) => z + 150) });
    const { values } = apply('continuation', plus(survey, ramp), { height: 150 }).data;
    const expected = survey.values.map((value, i) => value - above[i]);
    expect(greatestDifference(values, expected)).toBeLessThan(0.04);
  });
});

describe('standard deviations', () => {
  it('adds a floor to a share of the size of each reading', () => {
    const data = { ...pointsFrom([[0], [1]]), values: Float64Array.of(-10, 0) };
    expect([...apply('errors', data, { percent: 5, floor: 0.25 }).data.deviations]).toEqual([0.75, 0.25]);
    expect(() => apply('errors', data, { percent: 5, floor: 0 })).toThrow(/floor above 0/);
  });

  it.each([
    ['the cube at the first level', cube(0.01, 0.001)],
    ['the cube at the second level', cube(0.02, 0.005)],
    ['the cube at the third level', cube(0.03, 0.01)],
    ['draped stations, in patches', oreBody()],
  ])('estimates the noise of %s', (_, recipe) => {
    const data = surveyOf(recipe);
    const truth = norm(data.deviations) / Math.sqrt(data.values.length);
    const { deviations } = apply('estimate-errors', plus(data, ramp)).data;
    expect(Math.abs(deviations[0] / truth - 1)).toBeLessThan(0.15);
  });

  it('shrinks them in block averages, which keep a plane', () => {
    const { readings } = blockAverage({ ...plus(zero, ramp), deviations: zero.values.map(() => 1) }, 100);
    expect(readings.values.length).toBeLessThanOrEqual(100);
    expect(norm(plus(readings, (x, y) => -ramp(x, y)).values)).toBeLessThan(1e-9);
    expect(readings.deviations.reduce((sum, deviation) => sum + deviation ** -2, 0)).toBeCloseTo(400);
  });
});
