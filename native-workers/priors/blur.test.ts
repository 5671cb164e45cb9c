import { expect, it } from 'vitest';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { pool } from '#test/engine';
import { blurredRock } from './blur';

it('spreads a spike by the same length along each axis, whatever the cells', () => {
  const mesh = {
    origin: [-305, -307.5, 302.5],
    dx: Array(61).fill(10),
    dy: Array(41).fill(15),
    dz: Array(121).fill(5),
  };
  const values = new Float32Array(61 * 41 * 121);
  values[(values.length - 1) / 2] = 1;
  values.set(blurredRock(pool, domainBelow(mesh), values, 3));
  const { east, north, elevation } = centresOf(mesh);
  const moments = [0, 0, 0, 0];
  forEachCell(domainBelow(mesh), (cell, i, j, k) =>
    [1, east[i], north[j], elevation[k]].forEach((offset, axis) => (moments[axis] += values[cell] * offset ** 2)),
  );
  expect(moments.map(Math.sqrt)).toEqual([1, 30, 30, 30].map((expected) => expect.closeTo(expected, 1)));
});
