import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isUbcMesh, readUbcMesh, writeUbcMesh } from './ubc-mesh';
import { readUbcModel, writeUbcModel } from './ubc-model';

const source = (text) => ({ name: 'a', text });

it('reads repeats with or without spaces, wrapped lines and comments', () => {
  const mesh = readUbcMesh(source('! a mesh\n43 3 2 !! counts\n-10 2.5e1 3\n43 * 10000\n1 2*\t5\n7\n8 ! deepest\n'));
  expect(mesh).toEqual({ origin: [-10, 25, 3], dx: Array(43).fill(10000), dy: [1, 5, 5], dz: [7, 8] });
});

it.each([
  ['2 2\n0 0 0\n', 'line 1: a UBC-GIF mesh starts with three cell counts'],
  ['1 1 2\n0 0 0\n5\n5\n5\n', 'line 5: the file ends after 3 cell widths'],
  ['1 1 1\n0 0 0\n5\n5\n999999999*5\n', 'line 5: there are more cell widths'],
  ['1 1 1\n0 0 0\n5\n-5\n5\n', 'line 4: "-5" is not a cell width'],
  ['2000 2000 500\n0 0 0\n2000*1 2000*1 500*1\n', /2,000,000,000 cells would need about \d+ GiB/],
  ['8 8 8\n0 0 0\n5 5 5\n1\n1 1 1 8\n', 'octree'],
])('refuses the mesh %j', (text, message) => {
  expect(() => readUbcMesh(source(text))).toThrow(message);
});

it('reads back any mesh that it writes, and knows it for a mesh', () => {
  const widths = fc.array(fc.double({ min: 1e-3, max: 1e5, noNaN: true }), { minLength: 1, maxLength: 6 });
  const corner = fc.integer({ min: -1e9, max: 1e9 }).map((centimetres) => centimetres / 100);
  fc.assert(
    fc.property(fc.tuple(corner, corner, corner), widths, widths, widths, (origin, dx, dy, dz) => {
      const text = writeUbcMesh({ origin, dx, dy, dz });
      expect(readUbcMesh(source(text))).toEqual({ origin, dx, dy, dz });
      expect(isUbcMesh(text)).toBe(true);
    }),
  );
});

it('reads every spelling of air, and names a line that is no number', () => {
  expect([...readUbcModel(source('nan\n-100\n-99999.0\n 1.5D-01\n\n-1\n0,25\n'))]).toEqual([
    NaN,
    NaN,
    NaN,
    0.15,
    -1,
    0.25,
  ]);
  expect(() => readUbcModel(source('1\n2\nthree\n'))).toThrow('a, line 3: "three" is not a number');
});

it('writes any model to seven digits', () => {
  const value = fc.oneof(fc.float({ min: -25, max: 25 }), fc.constantFrom(0, NaN, 1, -0.6, 0.99999999, 0.1, 1e-45));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), (list) => {
      const values = Float32Array.from(list);
      const back = readUbcModel(source(Buffer.from(writeUbcModel(values)).toString()));
      expect(back.length).toBe(values.length);
      values.forEach((one, i) =>
        Number.isNaN(one)
          ? expect(back[i]).toBeNaN()
          : expect(Math.abs(back[i] - one)).toBeLessThanOrEqual(5.1e-7 * Math.abs(one)),
      );
    }),
    { numRuns: 300 },
  );
});
