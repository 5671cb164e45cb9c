import { expect, test } from 'vitest';
import { faultsOf, settingOf, typedUnit } from './typed-units';

const rowsOf = (...rows) =>
  rows.map(([name, density, densitySd, susceptibility]) => typedUnit({ name, density, densitySd, susceptibility }));

test('says what is wrong with each row', () => {
  const rows = rowsOf(
    ['Host', '2.67', '', '0'],
    ['Ore', '3,400', '', '0.1'],
    [' host', '2.7'],
    ['Tuff', '2,4'],
    ['Shale', '2.5', '-1'],
    ['Dyke', '2.9'],
    ['', '2.9'],
    ['Cover'],
    [],
  );
  expect(faultsOf(rows, ['density', 'susceptibility'])).toEqual([
    undefined,
    'The density of Ore, 3400, looks like kg/m³. Give g/cm³: 3.4.',
    'Unit 1 has this name too. Give each unit its own.',
    expect.stringContaining('Write decimals with a point'),
    expect.stringContaining('cannot be negative'),
    'Give the susceptibility of Dyke.',
    'Give this unit a name.',
    'Give the density of Cover.',
    undefined,
  ]);
  expect(faultsOf(rows, ['density'])[5]).toBeUndefined();
});

test('keeps text that is no number, and leaves out only empty rows', () => {
  const stored = settingOf(rowsOf([], ['Tuff ', '2,4', '0.10']));
  expect(stored).toEqual([
    { name: 'Tuff', density: '2,4', densitySd: 0.1, susceptibility: null, susceptibilitySd: null },
  ]);
  expect(settingOf(stored.map(typedUnit))).toEqual(stored);
  expect(settingOf(rowsOf([]))).toBeNull();
});
