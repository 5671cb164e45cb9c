import { expect, it } from 'vitest';
import { readSettings } from './read-settings';

it.each([
  ['bounds', '-0.6,0.3', [-0.6, 0.3]],
  ['bounds', '0,', [0, null]],
  ['bounds', '-inf, 1', [null, 1]],
  ['bounds', ['', ''], null],
  ['error', '2%+0.05', { percent: 2, floor: 0.05 }],
  ['error', '3 %', { percent: 3, floor: 0 }],
  ['error', 0.1, { percent: 0, floor: 0.1 }],
  ['rule', 'TUPRE', 'tupre'],
  ['rule', '1e3', 1000],
  ['subspace', 'auto', null],
  ['elevation', '−12.5', -12.5],
])('reads %s %j, and reads that back the same', (key, given, expected) => {
  const settings = readSettings({ [key]: given });
  expect(settings[key]).toEqual(expected);
  expect(readSettings(JSON.parse(JSON.stringify(settings)))).toEqual(settings);
});

it.each([
  [{ bounds: '1,0' }, 'the lower bound, 1, is not below the upper bound, 0'],
  [{ bounds: '0,5,1,5' }, 'is not two numbers'],
  [{ bounds: '0,1000' }, 'outside the range -25 to 25 g/cm³'],
  [{ error: '0%+0' }, 'cannot be zero'],
  [{ error: '2%+x' }, '"x" is not a number'],
  [{ clearance: '1,5' }, 'Write decimals with a point'],
  [{ threads: 1.5 }, 'not a whole number'],
  [{ seed: '0x10' }, 'not a number'],
  [{ method: 'magic' }, 'not one of compact, blocky, smooth, projected-l1'],
  [{ bound: '0,1' }, 'no such setting'],
])('refuses %j', (given, message) => {
  expect(() => readSettings(given)).toThrow(message);
});
