import { expect, it } from 'vitest';
import { parseFile } from '#main/workflows/read/parse-file';
import { findCrs, searchCrs } from './crs-catalogue';

const read = (text, choices?, workingCrs?) =>
  parseFile({ name: 'a.csv', bytes: Buffer.from(text) }, { choices, workingCrs });
const first = ({ arrays: { x, y, z } }) => [x[0], y[0], z[0]].map((value) => Number(value.toFixed(1)));

it('finds a system by code or name, and asks when a name fits several', () => {
  for (const query of ['28354', 'epsg:28354', 'GDA94 / MGA zone 54', 'gda94 mga 54'])
    expect(findCrs(query).label).toBe('EPSG:28354 GDA94 / MGA zone 54');
  expect(() => findCrs('MGA 54')).toThrow('It could be');
  expect(searchCrs('utm 19s')).toContain('EPSG:32719 WGS 84 / UTM zone 19S');
});

// On a central meridian, easting is 500 km and northing is 0.9996 of the meridian arc: 4,984,944.38 m to 45°.
it.each([
  ['lat,lon,z,gz\n45,9,10,1\n45.1,9.1,10,2', 'EPSG:32632', [500_000, 4_982_950.4, 10]],
  ['lon,lat,z,gz\n-69,-45,10,1\n-69.1,-45.1,10,2', 'EPSG:32719', [500_000, 5_017_049.6, 10]],
  ['lon,lat,z,gz\n291,-45,10,1\n290.9,-45.1,10,2', 'EPSG:32719', [500_000, 5_017_049.6, 10]],
  [`lon,lat,z,gz\n69°00'W,45°00'S,10,1\n69°06'W,45°06'S,10,2`, 'EPSG:32719', [500_000, 5_017_049.6, 10]],
])('puts degrees in their UTM zone, case %#', async (text, code, position) => {
  const parsed = await read(text);
  expect(parsed.inspection.crs).toContain(code);
  expect(first(parsed)).toEqual(position);
});

it('carries a layer into the system of the others, and gives it latitudes', async () => {
  const beside = await read('lon,lat,z,gz\n9,45,0,1\n9.1,45.1,0,2', {}, 'EPSG:32631');
  const moved = await read('x,y,z,gz\n500000,4982950.4,0,1\n501000,4983000,0,2', { crs: '32632' }, 'EPSG:32631');
  expect(first(moved)).toEqual(first(beside));
  expect(moved.arrays.latitude[0]).toBeCloseTo(45, 6);
});

it('turns the feet of a state plane into metres, and adds a height offset', async () => {
  const parsed = await read('x,y,z,gz\n3937000,1181100,3937,1\n3938000,1182000,0,2', {
    crs: 'EPSG:2226',
    heightOffset: -30,
  });
  expect(first(parsed)).toEqual([1_200_000, 360_000, 1170]);
});

it('ties a mine grid by two points', async () => {
  // The mine's north is the map's east.
  const mineGrid = [
    [1000, 1000, 450_000, 7_000_000],
    [1000, 2000, 451_000, 7_000_000],
  ];
  expect(first(await read('x,y,z,gz\n1100,1500,5,1\n0,0,0,2', { mineGrid }))).toEqual([450_500, 6_999_900, 5]);
  const stretched = await read('x,y,z,gz\n1100,1500,5,1\n0,0,0,2', { mineGrid, lengthUnit: 'ft' });
  expect(stretched.inspection.warnings.join()).toContain('stretch the mine grid by 3.281');
});
