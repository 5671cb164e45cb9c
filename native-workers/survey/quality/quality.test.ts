import { describe, expect, it } from 'vitest';
import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { Neighbours } from '#engine/geometry/neighbours';
import { pointsFrom } from '#engine/geometry/points';
import { STEP_TYPES } from '../steps';
import { canonicalName } from '../survey-data';

const apply = (type, data, parameters, earlier = []) => STEP_TYPES[type].apply(data, parameters, { earlier });
const kept = (type, data, parameters) => [...apply(type, data, parameters).data.values];
const survey = (rows) => ({ ...pointsFrom(rows), values: Float64Array.from(rows, (row) => row[3]) });
const sampled = (count, place, field) =>
  survey(Array.from({ length: count }, (_, i) => place(i)).map(([x, y]) => [x, y, 0, field(x, y)]));

/** Two lines running east, 100 m apart, whose values number the readings. */
const LINES = {
  ...survey(Array.from({ length: 8 }, (_, i) => [10 * (i % 4), 100 * (i >> 2), 50 - i, i])),
  line: { names: ['10.0000000', '20'], indices: Float64Array.of(0, 0, 0, 0, 1, 1, 1, 1) },
  station: { names: ['a', 'b'], indices: Float64Array.of(0, 1, 0, 1, 0, 1, 0, 1) },
};
const NO_LIMITS = { west: null, east: null, south: null, north: null, polygon: null };

describe('choosing readings', () => {
  it('removes or keeps an area', () => {
    const polygon = [
      [5, -5],
      [25, -5],
      [15, 150],
    ];
    expect(kept('exclude-area', LINES, { polygon })).toEqual([0, 3, 4, 5, 6, 7]);
    expect(kept('crop', LINES, { ...NO_LIMITS, polygon })).toEqual([1, 2]);
    expect(kept('crop', LINES, { ...NO_LIMITS, west: 10, east: 20, south: 50 })).toEqual([5, 6]);
    expect(() => kept('crop', LINES, { ...NO_LIMITS, north: -1 })).toThrow(InputError);
  });

  it('removes what is beyond limits', () => {
    expect(kept('exclude-range', LINES, { quantity: 'value', low: 2, high: 4 })).toEqual([2, 3, 4]);
    expect(kept('exclude-range', LINES, { quantity: 'elevation', low: 49, high: null })).toEqual([0, 1]);
  });

  it('removes by name, and reports unknown names', () => {
    expect(kept('exclude-lines', LINES, { lines: ['10'] })).toEqual([4, 5, 6, 7]);
    expect(kept('exclude-stations', LINES, { stations: ['a'] })).toEqual([1, 3, 5, 7]);
    expect(apply('exclude-lines', LINES, { lines: ['30'] }).warnings[0]).toMatch(/30/);
    expect(['0.000', '100', '007', '1.5000000', '8001.10'].map(canonicalName)).toEqual([
      '0',
      '100',
      '7',
      '1.5',
      '8001.10',
    ]);
  });
});

describe('thinning', () => {
  it('averages blocks', () => {
    const data = survey([
      [0, 0, 0, 1],
      [3, 0, 0, 2],
      [6, 3, 0, 9],
      [0, 10, 0, 4],
      [2, 10, 0, 6],
    ]);
    expect(kept('thin-blocks', data, { size: 10, average: 'median' })).toEqual([2, 5]);
    expect(apply('thin-blocks', data, { size: 10, average: 'mean' }).data).toEqual(
      survey([
        [3, 1, 0, 4],
        [1, 10, 0, 5],
      ]),
    );
  });

  it('spaces each line', () => {
    expect(kept('thin-lines', LINES, { spacing: 20 })).toEqual([0, 2, 4, 6]);
  });

  it('averages repeats, but not readings at another height', () => {
    const data = survey([
      [0, 0, 0, 1],
      [0, 0, 80, 7],
      [0.5, 0, 0, 3],
    ]);
    expect(kept('repeats', data, { distance: 1 })).toEqual([2, 7]);
    expect(apply('repeats', data, { distance: 1 }).note).toMatch(/1\.414 mGal/);
  });
});

it('finds the same neighbours as a full search', () => {
  const random = seededRandom(2);
  const { x, y } = sampled(
    500,
    () => [Math.round(9 * random.uniform()), 9 * random.uniform()],
    () => 0,
  );
  const neighbours = new Neighbours(x, y);
  for (let i = 0; i < 50; i++) {
    const away = (j) => Math.hypot(x[j] - x[i], y[j] - y[i]);
    const all = [...x.keys()].sort((a, b) => away(a) - away(b));
    expect(neighbours.nearest(x[i], y[i], 7, i)).toEqual(all.slice(1, 8));
    expect(neighbours.within(x[i], y[i], 1.5)).toHaveLength(all.filter((j) => away(j) <= 1.5).length);
  }
});

describe.each([
  ['a grid', () => (i) => [25 * (i % 40), 25 * Math.floor(i / 40)]],
  ['lines', () => (i) => [5 * (i % 200), 125 * Math.floor(i / 200)]],
  ['scattered stations', (random) => () => [1000 * random.uniform(), 1000 * random.uniform()]],
])('outliers on %s', (_, layout) => {
  it.each([0, 0.02])('go, and a smooth peak stays, with noise of %f mGal', (noise) => {
    const random = seededRandom(3);
    const peak = (x, y) => 5 / (1 + ((x - 500) ** 2 + (y - 500) ** 2) / 100 ** 2) ** 1.5;
    const data = sampled(1600, layout(random), (x, y) => peak(x, y) + 0.002 * x + noise * random.normal());
    const spikes = [130, 131, 455, 1290];
    spikes.forEach((i) => (data.values[i] += i % 5 ? -0.5 : 0.5));
    const numbered = { ...data, z: data.z.map((_, i) => i) };
    const left = new Set(apply('outliers', numbered, { threshold: 5 }).data.z);
    expect([...numbered.z].filter((i) => !left.has(i))).toEqual(spikes);
  });
});

describe('levelling', () => {
  const field = (x, y) => 0.01 * x + Math.sin(y / 300);
  const grid = (west, offset) =>
    sampled(
      400,
      (i) => [west + 50 * (i % 20), 50 * Math.floor(i / 20)],
      (x, y) => field(x, y) + offset,
    );

  it('removes an offset without bias from the gradient', () => {
    const { data } = apply('level', grid(870, 12), { distance: null }, [grid(0, 0)]);
    expect(data.values[0]).toBeCloseTo(field(870, 0), 2);
  });

  it('refuses surveys that do not overlap', () => {
    expect(() => apply('level', grid(5000, 12), { distance: null }, [grid(0, 0)])).toThrow(InputError);
    expect(() => apply('level', grid(0, 0), { distance: null })).toThrow(/second survey/);
  });
});
