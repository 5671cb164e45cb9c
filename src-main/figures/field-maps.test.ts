import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom, rangeOf } from '#engine/geometry/points';
import { inUnit, massUnit, placeIn } from './body-text';
import { cssColour, fieldScale, modelScale, scaleTicks, shareOn, valueOn } from './colour-scale';
import { gridForDisplay, gridRaster, gridValueAt, regionalTrend } from './map-grid';

/** The gravity of a point mass 150 m down, with a peak of 1. */
const bump = (x, y) => (1 + ((x - 500) ** 2 + (y - 500) ** 2) / 150 ** 2) ** -1.5;
const lattice = (across, up, valueAt) =>
  pointsFrom(
    Array.from({ length: (across + 1) * (up + 1) }, (_, i) => {
      const [x, y] = [(1000 * (i % (across + 1))) / across, (1000 * Math.floor(i / (across + 1))) / up];
      return [x, y, valueAt(x, y)];
    }),
  );

it('curves between stations as the field does, where flat triangles would cut its peak off', () => {
  // The nearest stations are 64 m from the peak, and read 0.78.
  const grid = gridForDisplay(lattice(11, 11, bump));
  expect(gridValueAt(grid, 500, 500)).toBeGreaterThan(0.86);
  expect(Math.abs(gridValueAt(grid, 5000 / 11, 5000 / 11) - bump(5000 / 11, 5000 / 11))).toBeLessThan(0.01);
});

it('fills the ground between lines that are far apart beside their readings', () => {
  expect(gridForDisplay(lattice(300, 5, bump)).values.some(Number.isNaN)).toBe(false);
});

it('lights the north-west flank of a high, and shades the south-east', () => {
  const grid = gridForDisplay(lattice(20, 20, bump));
  const { width, pixels } = gridRaster(grid, { range: [0, 1], table: Uint8Array.of(128, 128, 128) }, true);
  const [northWest, southEast] = [0.42, 0.58].map((share) => pixels[4 * Math.round(share * width) * (width + 1)]);
  expect([northWest > 140, southEast < 116]).toEqual([true, true]);
});

it('equalizes readings that crowd below a few high ones, with a bar that is true to the map', () => {
  const random = seededRandom(2);
  const readings = Float64Array.from({ length: 2000 }, (_, i) => (i < 20 ? 5000 : 200) * random.uniform());
  const scale = fieldScale(readings);
  expect(shareOn(scale, 180) - shareOn(scale, 20)).toBeGreaterThan(0.5);
  expect([valueOn(scale, 0), valueOn(scale, 1)]).toEqual(rangeOf(readings));
  for (const share of [0.1, 0.5, 0.93]) expect(shareOn(scale, valueOn(scale, share))).toBeCloseTo(share, 9);
  const places = scaleTicks(scale, 8).map((tick) => shareOn(scale, tick));
  expect(places).toHaveLength(8);
  places.slice(1).forEach((place, at) => expect(place - places[at]).toBeGreaterThan(0.06));
  expect(fieldScale(readings, Float64Array.of(50)).stops).toBeUndefined();
  expect(fieldScale(readings.subarray(20)).stops).toBeUndefined();
});

it('finds the regional plane under an anomaly that is off to one side', () => {
  const stations = lattice(20, 20, (x, y) => 0.01 * x + bump(x + 300, y));
  const trend = regionalTrend(stations, 1);
  expect(Math.max(...trend.map((value, i) => Math.abs(value - 0.01 * stations.x[i])))).toBeLessThan(0.15);
});

it('gives a model a scale with no side that it lacks, and a neutral zero', () => {
  const ranges = [
    [0, 1],
    [-0.4, 0],
    [-0.1, 1],
    [0, 0],
  ];
  expect(ranges.map((range) => modelScale(range).range)).toEqual([
    [0, 1],
    [-0.4, 0],
    [-0.1, 1],
    [0, 1],
  ]);
  for (const range of ranges) expect(cssColour(modelScale(range), 0)).toMatch(/^rgb\((2[34]\d,?){3}\)$/);
});

it('gives places as closely as the cells can tell them, and amounts to three digits', () => {
  const mesh = { origin: [0, 0, 0], dx: [1250], dy: [80], dz: [2] };
  expect(placeIn(mesh, [521_962, 4_304_807, -35.4])).toEqual(['522,000', '4,304,810', '−35']);
  const amounts = [1_383_720_000, 12_340_000, 999_600, 130_000].map((tonnes) => inUnit(tonnes, massUnit(1e6)));
  expect(amounts).toEqual(['1,380', '12.3', '1.00', '0.13']);
});
