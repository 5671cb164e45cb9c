import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom } from '#engine/geometry/points';
import { contrastScale, cssColour, divergingScale, unitScale } from './colour-scale';
import { verdictOn } from './fit-verdict';
import { contourLines, gridForDisplay, gridValueAt } from './map-grid';
import { mapExtentOf, windowOn } from './mesh-window';
import { probeOf } from './model-probe';
import { clippedTo, differenceOf, defaultSlicePoint } from './model-values';
import { volumeOf } from './model-volume';
import { lineThrough } from './section-line';
import { dippingPane, paneRaster } from './slice-raster';

const mesh = { origin: [450_000, 7_000_000, 100], dx: [10, 30, 20], dy: [40, 10], dz: [5, 15] };
const window = windowOn(mesh, true);
/** Each cell's number, with air at the top of the first column. */
const numbered = Float32Array.from({ length: 12 }, (_, cell) => cell || NaN);

describe('a probe', () => {
  it('reads uneven cells at their true places, and nothing in the air or outside', () => {
    const { valueAt, topAt } = probeOf(window, numbered);
    expect([valueAt(450_011, 7_000_039, 96), valueAt(450_041, 7_000_041, 94), valueAt(450_009, 7_000_001, 81)]).toEqual(
      [2, 11, 1],
    );
    expect([
      valueAt(450_005, 7_000_005, 99),
      valueAt(450_061, 7_000_005, 90),
      valueAt(450_020, 7_000_005, 101),
    ]).toEqual([NaN, NaN, NaN]);
    expect([topAt(450_005, 7_000_005), topAt(450_020, 7_000_005)]).toEqual([95, 100]);
  });

  it("follows a mesh whose own north is the map's east", () => {
    const turned = windowOn({ ...mesh, rotation: 90 }, true);
    expect(probeOf(turned, numbered).valueAt(450_045, 6_999_950, 90)).toBe(11);
    expect(mapExtentOf(turned).flat()).toEqual([450_000, 450_050, 6_999_940, 7_000_000, 80, 100]);
  });
});

it('a slice is clear in the air, and a dipping one falls to the right of its strike', () => {
  const pane = { corner: [450_000, 7_000_020, 100], right: [60, 0, 0], down: [0, 0, -20] };
  const { pixels } = paneRaster(pane, 6, 4, probeOf(window, numbered), divergingScale(12));
  expect(
    pixels
      .filter((_, at) => at % 4 === 3)
      .join('')
      .replaceAll('255', '1'),
  ).toBe(`0${'1'.repeat(23)}`);
  const [east, north, up] = dippingPane([0, 0, 0], 0, 30, 2).down;
  expect([east, north + 0, up].map((part) => part.toFixed(3))).toEqual(['1.732', '0.000', '-1.000']);
});

it('voxels keep air apart, and a box clips by cell centres', () => {
  const { levels, sizes } = volumeOf(window, numbered, [0, 11]);
  expect(sizes).toEqual([6, 5, 4]);
  expect([levels[3 * 30], levels[29]]).toEqual([0, 255]);
  expect(
    [
      ...clippedTo(
        [
          [450_020, 450_060],
          [0, 7_000_040],
          [0, 90],
        ],
        window,
        numbered,
      ),
    ].filter(Boolean),
  ).toEqual([3, 5]);
});

it('finds the heart of a body, and a difference across meshes', () => {
  const body = new Float32Array(12).with(9, -1);
  expect(defaultSlicePoint(window, body, -1)).toEqual({ point: [450_025, 7_000_045, 87.5], base: 80 });
  const coarse = { mesh: { ...mesh, dx: [40], dy: [50], dz: [20] }, values: Float32Array.of(1) };
  expect([...differenceOf({ mesh, values: numbered }, coarse)].slice(0, 6)).toEqual([NaN, 0, 1, 2, NaN, NaN]);
});

it('measures along a polyline, and steps it to its left', () => {
  const line = lineThrough([
    [0, 0],
    [30, 0],
    [30, 0],
    [30, 40],
  ]);
  expect([line.length, line.pointAt(50), line.nearest(35, 10)]).toEqual([70, [30, 20], { distance: 40, offset: 5 }]);
  expect(
    lineThrough([
      [0, 0],
      [30, 0],
    ]).shifted(5),
  ).toEqual([
    [0, 5],
    [30, 5],
  ]);
});

it('grids a plane exactly, leaves a gap blank, and contours only where there are data', () => {
  const random = seededRandom(1);
  const places = Array.from({ length: 3000 }, () => [1000 * random.uniform(), 800 * random.uniform()]);
  const grid = gridForDisplay(
    pointsFrom(places.filter(([x, y]) => Math.hypot(x - 500, y - 400) > 150).map(([x, y]) => [x, y, x + 2 * y])),
  );
  expect(gridValueAt(grid, 200, 600)).toBeCloseTo(1400, 6);
  expect(gridValueAt(grid, 500, 400)).toBeNaN();
  const lines = contourLines(grid, 1300);
  expect(lines.length).toBeGreaterThan(1);
  for (const [x, y] of lines.flat().filter(([east]) => Math.abs(east - 500) < 450))
    expect(x + 2 * y).toBeCloseTo(1300, 2);
});

it('stretches colours about a neutral zero', () => {
  const colourAt = (stretch, value) =>
    cssColour(contrastScale([-1, 1], stretch, Float32Array.of(0, 0, 0.05, 0.1, 0.15, 1)), value);
  for (const stretch of ['logarithmic', 'equalized']) expect(colourAt(stretch, 0)).toBe(colourAt('linear', 0));
  expect(colourAt('equalized', 0.12)).toBe(colourAt('linear', 0.5));
  expect(colourAt('logarithmic', -1)).toBe(colourAt('linear', -1));
  const units = unitScale([0, 1], [0.4, 1]);
  expect(new Set([0.1, 0.25, 0.65, 0.75].map((value) => cssColour(units, value))).size).toBe(3);
});

it('the verdict tells a pattern from noise, and sees bounds and edges', () => {
  const random = seededRandom(2);
  const {
    x,
    y,
    z: noise,
  } = pointsFrom(Array.from({ length: 500 }, () => [random.uniform(), random.uniform(), random.normal()]));
  const judge = (observed, cell, bounds) => {
    const model = {
      mesh: { origin: [0, 0, 0], dx: [1, 1, 1], dy: [1, 1, 1], dz: [1, 1] },
      values: new Float32Array(18).with(cell, 0.5),
    };
    const columns = { x, y, observed, predicted: x.map(() => 0), sd: x.map(() => 1) };
    return verdictOn([{ name: '', readings: columns }], [{ ...model, property: 'density', bounds }], {
      chiSquared: 500,
      target: 530,
    }).map(({ topic, isGood }) => (isGood ? topic : `bad ${topic}`));
  };
  expect(judge(noise, 8, [0, 1])).toEqual(['fit', 'edges', 'residuals', 'bounds']);
  expect(
    judge(
      noise.map((value, i) => 0.7 * value + Math.sin(6 * x[i])),
      9,
      [0, 0.5],
    ),
  ).toEqual(['bad edges', 'bad residuals', 'bad bounds', 'fit']);
});
