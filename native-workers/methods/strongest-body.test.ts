import { expect, it } from 'vitest';
import { strongestBody } from './strongest-body';

const mesh = { origin: [100, 200, 0], dx: Array(6).fill(10), dy: [10], dz: [10] };

it.each([
  ['apart', [1, 1, 0, 0, -0.9, -0.9]],
  ['touching', [1, 1, -0.9, -0.9, 0, 0]],
])('takes one of two opposed bodies that are %s, and not their mean', (_, downs) => {
  const [down, north] = [Float32Array.from(downs), Float32Array.from(downs, (part) => Math.abs(part) / Math.sqrt(3))];
  const values = down.map((part, cell) => Math.hypot(part, north[cell]));
  expect(strongestBody({ mesh, values }, [new Float32Array(6), north, down])).toEqual({
    direction: { inclination: expect.closeTo(60), declination: 0 },
    place: [expect.closeTo(110), expect.closeTo(205)],
  });
});
