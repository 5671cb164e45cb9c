import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { nodeAt } from '#engine/geometry/grid';
import { pointsFrom } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { box } from '#engine/geometry/solids';
import { pool } from '#test/engine';
import { keepReadings } from '../survey-data';
import { filterField } from './filters';
import { gridField } from './gridding';
import { radialSpectrum, SPECTRAL_DAMPING } from './radial-spectrum';

// Neither the survey nor the body is square or centred, so that a swapped or mirrored axis shows.
const [EAST, NORTH, NOISE] = [452_000, 7_551_000, 0.003];
const block = box([EAST + 700, EAST + 1000], [NORTH + 750, NORTH + 900], [-300, -120], 1);
const ramp = (x, y) => -50 + 0.001 * (x - EAST) - 0.0005 * (y - NORTH);
const gravity = (bodies, points) =>
  bodies
    .map(({ mesh, density }) => prismField(pool, GRAVITY_KERNELS.gz, mesh, density, points))
    .reduce(
      (sum, field) => sum.map((value, i) => value + field[i]),
      points.x.map((x, i) => ramp(x, points.y[i])),
    );

function surveyOver(bodies, noise = NOISE) {
  const random = seededRandom(3);
  const stations = pointsFrom(
    Array.from({ length: 1200 }, () => {
      const [x, y] = [2000 * random.uniform(), 1500 * random.uniform()];
      return [EAST + x, NORTH + y, 25 * Math.sin(x / 200) * Math.cos(y / 260)];
    }),
  );
  const values = gravity(bodies, stations).map((value) => value + noise * random.normal());
  return { ...stations, values, deviations: values.map(() => noise) };
}

const survey = surveyOver([block]);
const field = gridField(pool, survey);

function exact({ grid, elevation }, [east, north, up]) {
  const nodes = Array.from(grid.values.keys(), (i) => nodeAt(grid, i % grid.columns, Math.floor(i / grid.columns)));
  return gravity([block], pointsFrom(nodes.map(([x, y]) => [x + east, y + north, elevation + up])));
}
/** In mGal/km, from points a metre apart. */
function slope([east, north, up], height) {
  const [ahead, behind] = [0.5, -0.5].map((step) => exact(field, [step * east, step * north, height + step * up]));
  return ahead.map((value, i) => 1000 * (value - behind[i]));
}
const worstError = ({ values }, truth) => peakOf(values.map((value, i) => value - truth[i]));

describe('gridding', () => {
  it('gives the field on a level grid, to 3% of the anomaly of 0.8 mGal', () => {
    expect(field.elevation).toBe(Math.max(...survey.z));
    expect(field.grid.values.filter(Number.isNaN).length).toBeLessThan(0.01 * field.grid.values.length);
    expect(worstError(field.grid, exact(field, [0, 0, 0]))).toBeLessThan(0.024);
    expect(worstError(filterField(field, 'upward', 200), exact(field, [0, 0, 200]))).toBeLessThan(0.015);
  });

  it('estimates the noise if it must, keeps to a spacing, and blanks nodes far from stations', () => {
    const gapped = keepReadings(survey, (i) => survey.x[i] < EAST + 1400 || survey.y[i] < NORTH + 900);
    const coarse = gridField(pool, { ...gapped, deviations: undefined }, { spacing: 50 });
    expect(coarse.grid.spacing).toEqual([50, 50]);
    expect(worstError(coarse.grid, exact(coarse, [0, 0, 0]))).toBeLessThan(0.024);
    for (const { values, columns } of [coarse.grid, filterField(coarse, 'tilt')]) {
      expect([values.at(-1), values.at(-columns), values[columns - 1]].map(Number.isNaN)).toEqual([true, false, false]);
    }
  });

  it('copes with a level field on one line', () => {
    const line = pointsFrom(Array.from({ length: 25 }, (_, i) => [EAST, NORTH + 10 * i, 5]));
    const flat = gridField(pool, { ...line, values: line.x.map(() => 7) });
    expect(new Set(filterField(flat, 'upward', 10).values)).toEqual(new Set([7]));
    expect(flat.warnings.join()).toMatch(/one line/);
    expect(radialSpectrum(flat).segments).toEqual([]);
  });
});

describe.each([0, 100])('filters %d m up', (height) => {
  const [east, north, down] = [slope([1, 0, 0], height), slope([0, 1, 0], height), slope([0, 0, -1], height)];
  const horizontal = east.map((value, i) => Math.hypot(value, north[i]));

  it.each([
    ['derivative-east', east],
    ['derivative-north', north],
    ['derivative-down', down],
    ['horizontal-gradient', horizontal],
    ['analytic-signal', down.map((value, i) => Math.hypot(value, horizontal[i]))],
  ])('gives the sign and size of %s', (name, truth) => {
    expect(worstError(filterField(field, name, height), truth) / peakOf(truth)).toBeLessThan(0.1);
  });

  it('gives a tilt that is positive over excess mass and negative beside it', () => {
    const { values } = filterField(field, 'tilt', height);
    const [over, beside] = [Math.max(...down), Math.min(...down)].map((value) => down.indexOf(value));
    expect(values[over]).toBeCloseTo((Math.atan2(down[over], horizontal[over]) * 180) / Math.PI, -1);
    expect(values[over]).toBeGreaterThan(45);
    expect(values[beside]).toBeLessThan(0);
  });
});

describe('the radial spectrum', () => {
  const lump = (depth, density) =>
    box([EAST + 880, EAST + 920], [NORTH + 780, NORTH + 820], [-depth - 20, -depth + 20], density);

  it.each([120, 250])('gives the depth and mass of a small body %d m down', (depth) => {
    const gridded = gridField(pool, surveyOver([lump(depth, 100)]));
    const { segments } = radialSpectrum(gridded);
    expect(segments).toHaveLength(1);
    expect(Math.abs(segments[0].depth / (depth + gridded.elevation) - 1)).toBeLessThan(0.1);
    // By Gauss's law, the field sums to 2πGM, here in mGal·km².
    const flux = 2 * Math.PI * 6.6743e-11 * 1e5 * 40 ** 3 * 1e5 * 1e-6;
    expect(Math.abs(segments[0].logPowerAtZero - 2 * Math.log(flux))).toBeLessThan(0.5);
  });

  function topOf(body) {
    const gridded = gridField(pool, surveyOver([body], 0.001), { damping: SPECTRAL_DAMPING });
    const { depth, error } = radialSpectrum(gridded).segments.at(-1);
    return { depth: depth - gridded.elevation, error };
  }

  it('does not take the width of a body for depth', () => {
    const { depth } = topOf(box([EAST + 650, EAST + 1250], [NORTH + 550, NORTH + 1000], [-400, -100], 0.3));
    expect(Math.abs(depth - 100)).toBeLessThan(20);
  });

  it('gives an error that reaches the top of a narrow, tall body, which it cannot tell from a deeper point', () => {
    const { depth, error } = topOf(box([EAST + 850, EAST + 1000], [NORTH + 700, NORTH + 850], [-1100, -100], 1));
    expect(Math.abs(depth - 100)).toBeLessThan(2 * error);
  });

  it('tells a deep source from a shallow one', () => {
    const gridded = gridField(pool, surveyOver([lump(400, 600), lump(90, 10)]));
    const { segments } = radialSpectrum(gridded);
    expect(segments.length).toBeGreaterThan(1);
    expect(segments[0].depth).toBeGreaterThan(280);
    // Depths are below the grid, and the two slopes pull on each other.
    expect(segments.at(-1).depth - gridded.elevation).toBeLessThan(160);
  });
});
