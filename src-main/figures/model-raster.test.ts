import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pointsFrom } from '#engine/geometry/points';
import { arrowLines, arrowsInSpace, onMap, onSection } from './arrows';
import { isDownHoles, splitHoles } from './borehole-logs';
import { divergingScale } from './colour-scale';
import { cellsInLasso } from './cross-plot';
import { windowOn } from './mesh-window';
import { modelRaster, SECOND_COLOUR, secondOutline } from './model-raster';
import { defaultCutOffFraction } from './model-values';

const row = (count) => windowOn({ origin: [0, 0, 0], dx: Array(count).fill(10), dy: [10], dz: [10] }, true);
const tipOf = (vector) => arrowLines([0, 0], vector, 10)[0][1].map((pixels) => Math.round(pixels) + 0);

it('points arrows north up on a map, and down and along on a section', () => {
  expect(tipOf(onMap([0, 1, 0]))).toEqual([0, -5]);
  expect(tipOf(onMap([1, 0, 0]))).toEqual([5, 0]);
  expect(tipOf(onSection({ east: 0, north: 1 })([0, 0.6, 0.8]))).toEqual([3, 4]);
  // One who sees east to the right looks north, and one who sees north to the right looks west.
  expect(onSection({ east: 1, north: 0 })([0, 1, 0])[2]).toBe(1);
  expect(onSection({ east: 0, north: 1 })([1, 0, 0])[2]).toBe(-1);
  // A ring with a cross of two strokes, or with a dot.
  expect([1, -1].map((down) => arrowLines([0, 0], onMap([0, 0, down]), 10).length)).toEqual([3, 2]);
});

it('puts arrows in the chosen cells alone', () => {
  const parts = [3, 0, 4].map((part) => new Float32Array(4).fill(part));
  expect(arrowsInSpace(row(4), parts, (cell) => cell === 2)).toEqual([{ place: [25, 5, -5], vector: [3, 0, 4] }]);
});

it('veils unseen cells in a colour that zero does not have, and outlines a second property from outside', () => {
  const colours = (overlays) => {
    const model = { values: Float32Array.of(0, 0, 0, 0, NaN), ...overlays };
    const { pixels } = modelRaster({ width: 5, height: 1, thickness: 1 }, model, divergingScale(1), (u) =>
      Math.floor(5 * u),
    );
    return [0, 1, 2, 3, 4].map((at) => [...pixels.subarray(4 * at, 4 * at + 4)]);
  };
  const [clear, half, unseen, , air] = colours({ clarity: Float32Array.of(1, 0.5, 0, 1, 0) });
  expect([clear[0] > half[0] + 30, half[0] > unseen[0] + 30, air[3]]).toEqual([true, true, 0]);
  const outlined = colours({ outlines: [secondOutline(Float32Array.of(0, 0, 1, 0, 0), (value) => value > 0.5)] });
  expect(outlined.map((pixel) => String(pixel) === `${SECOND_COLOUR},255`)).toEqual([false, true, false, true, false]);
});

it('selects the cells within a lasso', () => {
  // A diamond, drawn with many corners.
  const corners = [
    [1, 0],
    [0, 0.1],
    [-1, 0],
    [0, -0.1],
  ];
  const lasso = corners.flatMap((from, at) =>
    [0, 0.25, 0.5, 0.75].map((share) => from.map((part, axis) => part + share * (corners[(at + 1) % 4][axis] - part))),
  );
  const whole = fc.integer({ min: -120, max: 120 });
  fc.assert(
    fc.property(fc.array(fc.tuple(whole, whole), { minLength: 1 }), (pairs) => {
      const models = [Float32Array.from(pairs, ([x]) => x / 100.5), Float32Array.from(pairs, ([, y]) => y / 1005)];
      const { chosen, count, volume } = cellsInLasso(row(pairs.length), models, lasso);
      expect([...chosen]).toEqual(pairs.map(([x, y]) => Number(Math.abs(x) + Math.abs(y) <= 100)));
      expect(volume).toBe(1000 * count);
    }),
  );
});

it('tells holes apart, logged down or up, among stations on the ground', () => {
  const hole = (x, heights) => heights.map((z) => [x - z / 2, 0, z]);
  const points = pointsFrom([
    ...[
      [900, 0, 0],
      [950, 0, 2],
    ],
    ...hole(0, [-10, -20, -30]),
    ...hole(15, [-10, -20, -30, -40]),
    ...hole(400, [-90, -60, -30]),
  ]);
  expect(splitHoles(points, 'borehole')).toEqual({
    holes: [
      [2, 3, 4],
      [5, 6, 7, 8],
      [11, 10, 9],
    ],
    surface: [0, 1],
  });
  expect([points, pointsFrom(Array(5).fill([0, 0, 7]))].map(isDownHoles)).toEqual([true, false]);
  expect(splitHoles(points, 'ground').holes).toEqual([]);
});

it('lowers the first cut-off only where a few cells tower over the bodies', () => {
  expect(defaultCutOffFraction(Float32Array.of(0, 0, 1, 1, 0.9), 1)).toBe(0.4);
  expect(defaultCutOffFraction(Float32Array.of(1, ...Array(500).fill(0.11)), 1)).toBe(0.1);
});
