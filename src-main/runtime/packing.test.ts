import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Packer, unpack } from './packing';

const roundTrip = (array) => {
  const packer = new Packer();
  return unpack(packer.arrays, packer.add(array));
};

it('gives back any array, bit for bit', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.float64Array(), fc.float32Array(), fc.uint8Array()),
      (array) => void expect(roundTrip(array)).toEqual(array),
    ),
  );
});

it('gives back part of an array that spans several chunks', () => {
  const part = new Float64Array(1.2e6).map((_, i) => Math.sin(i)).subarray(7);
  expect(roundTrip(part).every((value, i) => value === part[i])).toBe(true);
});

it('notices damage', () => {
  const packer = new Packer();
  const hash = packer.add(Float64Array.of(1, 2, 3, Math.PI));
  packer.arrays[hash].chunks[0][9] ^= 1;
  expect(() => unpack(packer.arrays, hash)).toThrow('damaged');
});
