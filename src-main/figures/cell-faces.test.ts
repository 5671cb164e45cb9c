import { expect, it } from 'vitest';
import { rangeOf } from '#engine/geometry/points';
import { cellFaces } from './cell-faces';
import { divergingScale } from './colour-scale';
import { windowOn } from './mesh-window';

const mesh = { origin: [5e5, 7e6, 100], dx: [90, 10, 10, 90], dy: [20, 20], dz: [5, 15, 25] };
const modelWith = (cells) => {
  const values = new Float32Array(24);
  for (const [i, j, k, value] of cells) values[(j * 4 + i) * 3 + k] = value;
  return values;
};
const facesOf = (values, withPadding = false) =>
  cellFaces(windowOn(mesh, withPadding), values, (value) => !(Math.abs(value) < 0.5), divergingScale(1), [5e5, 7e6, 0]);

it('draws only the outside of a body, at its true place and size, red for dense', () => {
  const { corners, colours } = facesOf(
    modelWith([
      [2, 1, 1, 1],
      [2, 1, 2, 1],
      [2, 1, 0, NaN],
    ]),
  );
  expect(corners.length / 12).toBe(10);
  expect([0, 1, 2].map((axis) => rangeOf(corners.filter((_, at) => at % 3 === axis)))).toEqual([
    [100, 110],
    [20, 40],
    [55, 95],
  ]);
  expect(colours[0]).toBeGreaterThan(2 * colours[2]);
});

it('hides padding unless it is asked for', () => {
  const values = modelWith([[0, 0, 0, -1]]);
  expect([facesOf(values).cellCount, facesOf(values, true).cellCount]).toEqual([0, 1]);
});
