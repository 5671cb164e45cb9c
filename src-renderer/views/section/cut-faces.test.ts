import { expect, it } from 'vitest';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { lineThrough } from '#main/figures/section-line';
import { regionPaths } from '../data/region-paths';
import { cutFaces } from './cut-faces';

const pairs = (...numbers) => numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]));
// A U that opens to the north, far from any section through its arms.
const corners = pairs(100, -900, 400, -900, 400, 900, 300, 900, 300, -800, 200, -800, 200, 900, 100, 900);
const paths = regionPaths({ type: 'polygon', corners, top: -10, base: -60 }, cubicMesh(5, 5, 5, 100));
const outline = (...line) =>
  cutFaces(paths, lineThrough(pairs(...line)))
    .map(({ points }) =>
      points
        .map(([x, , z]) => `${Math.round(x)},${Math.round(z)}`)
        .sort()
        .join(' '),
    )
    .sort();
const sides = (west, east) => [`${west},-10 ${east},-10`, `${west},-60 ${east},-60`];
const upright = (x) => `${x},-10 ${x},-60`;

it('outlines a polygon wherever a section passes through it', () => {
  expect(outline(0, 0, 500, 0)).toEqual(
    [...sides(100, 200), ...sides(300, 400), ...[100, 200, 300, 400].map(upright)].sort(),
  );
  expect(outline(0, -50, 150, 50)).toEqual([...sides(100, 150), upright(100)].sort());
  expect(outline(0, 1000, 500, 1000)).toEqual([]);
});
