import { expect, it } from 'vitest';
import { settingText } from '#main/contract/setting-text';
import { readSettings } from './settings';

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
  ['rockTypes', '-0.3, 0.8', [-0.3, 0.8]],
  ['rockTypes', 0.8, [0.8]],
  ['orientation', '030/60', [30, 60]],
  [
    'faults',
    '0,0,5, 9,9,5, 60; 1 0 0 1 9 0 90;',
    [
      [0, 0, 5, 9, 9, 5, 60],
      [1, 0, 0, 1, 9, 0, 90],
    ],
  ],
  ['elevation', '−12.5', -12.5],
])('reads %s %j, and reads that back the same', (key, given, expected) => {
  const settings = readSettings({ [key]: given });
  expect(settings[key]).toEqual(expected);
  expect(readSettings(JSON.parse(JSON.stringify(settings)))).toEqual(settings);
  expect(readSettings({ [key]: settingText(settings[key]) })).toEqual(settings);
});

it.each([
  [{ bounds: '1,0' }, 'the lower bound, 1, is not below the upper bound, 0'],
  [{ bounds: '0,5,1,5' }, 'is not two numbers'],
  [{ bounds: '0,1000' }, 'must be from -25 to 25 g/cm³'],
  [{ error: '0%+0' }, 'cannot be zero'],
  [{ error: '2%+x' }, '"x" is not a number'],
  [{ clearance: '1,5' }, 'Write decimals with a point'],
  [{ threads: 1.5 }, 'not a whole number'],
  [{ seed: '0x10' }, 'not a number'],
  [{ method: 'magic' }, 'not one of compact, blocky, smooth'],
  [{ norms: '0,3' }, 'must be from 0 to 2'],
  [{ lengths: '100,50' }, 'is not 3 numbers, as in ALONG,DOWN,ACROSS'],
  [{ orientation: '30,120' }, 'add 180 to the strike'],
  [{ orientation: '30,20,40' }, 'no line in a plane that dips 20° plunges 40°'],
  [{ faults: '0,0,0,9,9,0,5,60' }, 'for each point, and then a dip'],
  [{ faults: '0,0,0,0,0,9,60' }, 'cannot end where it starts'],
  [{ bound: '0,1' }, 'no such setting'],
])('refuses %j', (given, message) => {
  expect(() => readSettings(given)).toThrow(message);
});
