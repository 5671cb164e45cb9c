import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { partsIn } from '#main/figures/basement-marks';
import { writeContourDxf, writeContourShapefile } from '#main/formats/export/contours';
import { CONSTRAINT_JOBS } from '#main/workflows/run/constraint-jobs';
import { parseControl } from './read-control';

const fileOf = (text, name = 'a.csv') => ({ name, bytes: Buffer.from(text) });
const read = (role, text, choices = {}, workingCrs?) =>
  parseControl({ control: { role, read: choices }, file: fileOf(text), workingCrs });
const rowsOf = ({ arrays }, ...keys) => Array.from(arrays[keys[0]], (_, i) => keys.map((key) => arrays[key][i]));
const wells = async (...given) => rowsOf(await read('wells', ...given), 'x', 'y', 'elevation', 'depth', 'reached');

describe('wells', () => {
  it.each([
    'x,y,depth,reached\n5000,7000,304.8,yes\n5100,7100,30.48,no',
    'Well;Easting;Northing;Depth to bedrock (m);Hit basement\nA;5000;7000;304,8;TRUE\nB;5100;7100;30,48;FALSE',
    'east_km\tnorth_km\tdepth_ft\treached\n5\t7\t1000\t1\n5.1\t7.1\t100\t0',
    'x,y,depth,reached\n5000,7000,-304.8,\n5100,7100,-30.48,No',
    'x,y,depth\n5000,7000,304.8\n5100,7100,>30.48',
    'Basin wells, 1998\n\nid,x,y,basement depth,total depth\n1,5000,7000,304.8,320\n2,5100,7100,,30.48',
  ])('read the same from %j', async (text) => {
    const near = (row) => row.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 6)));
    expect(await wells(text)).toEqual([near([5000, 7000, NaN, 304.8, 1]), near([5100, 7100, NaN, 30.48, 0])]);
  });

  it('take a collar’s elevation for what it is', async () => {
    expect(await wells('x,y,collar elevation,depth\n5000,7000,120,50')).toEqual([[5000, 7000, 70, NaN, 1]]);
    expect(await wells('x,y,elevation,basement elevation\n5000,7000,120,70')).toEqual([[5000, 7000, 70, NaN, 1]]);
    const both = 'x,y,elevation,depth\n5000,7000,120,50';
    expect((await read('wells', both)).inspection.warnings).toEqual([
      expect.stringContaining('from depth, and not elevation'),
    ]);
    expect(await wells(both, { columns: { elevation: 'elevation' } })).toEqual([[5000, 7000, 120, NaN, 1]]);
  });

  it('go from degrees or another system into the survey’s', async () => {
    const [[x, y]] = await wells('lon,lat,depth\n117,-27,10', {}, 'EPSG:32750');
    expect([x, y]).toEqual([expect.closeTo(500_000, 1), expect.closeTo(7_013_564.6, 0)]);
    const [[east]] = await wells('x,y,depth,epsg\n200000,7000000,10,32751', {}, 'EPSG:32750');
    expect(east).toBeGreaterThan(780_000);
  });

  it.each([
    ['x,y,depth\n5000,7000,10\n5100,7000,-20', /line 3.*negative/],
    ['x,y,depth\n5000,7000,deep', /line 2.*not a number/],
    ['x,y,depth,reached\n5000,7000,10,maybe', /line 2.*yes or no/],
    ['x,y,depth,reached\n5000,7000,10,yes\n5100,7000,10,no\n5200,7000,10,', /line 4.*blank/],
    ['x,y,collar elevation\n5000,7000,10', /no column gives/],
    ['lon,lat,depth\n117,-27,10', /no coordinate system/],
  ])('refuse %j', (text, message) => expect(wells(text)).rejects.toThrow(message));

  it('keep every number, in any order of columns', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.tuple(
            fc.integer({ min: 1e3, max: 1e6 }),
            fc.integer({ min: 1e3, max: 1e7 }),
            fc.integer({ min: -900, max: 900 }),
            fc.boolean(),
          ),
          { minLength: 1 },
        ),
        fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
        fc.constantFrom(',', ';', '\t', ' '),
        async (rows, order, separator) => {
          const text = [['x', 'y', 'elevation', 'reached'], ...rows].map((row) =>
            order.map((at) => row[at]).join(separator),
          );
          expect(await wells(text.join('\n'))).toEqual(
            rows.map(([x, y, z, reached]) => [x, y, z, NaN, Number(reached)]),
          );
        },
      ),
    ));
});

describe('a table of contrasts', () => {
  const table = async (text) => rowsOf(await read('contrasts', text), 'depth', 'contrast');

  it.each([
    'depth,contrast\n0,-0.5\n400,-0.25',
    'Density contrast (kg/m3);Depth (km)\n-250;0,4\n-500;0',
    'top,base,drho\n0,400,-500\n400,900,-250',
    '0 -0.5\n-400 -0.25',
  ])('reads the same from %j', async (text) =>
    expect(await table(text)).toEqual([
      [0, -0.5],
      [400, -0.25],
    ]),
  );

  it.each([
    ['depth,density\n0,2.1\n400,2.3', /look like densities/],
    ['depth,contrast\n0,-0.5\n400,-250', /too large/],
    ['depth,contrast\n0,-0.5\n0,-0.4', /line 3/],
    ['depth,contrast\n0,n/a\n400,-0.4', /line 2.*missing/],
    ['0,n/a\n400,-0.4\n800,-0.3', /line 1.*missing/],
  ])('refuses %j', (text, message) => expect(table(text)).rejects.toThrow(message));
});

describe('outcrop and faults', () => {
  const sizes = async (role, text) => partsIn((await read(role, text)).arrays).map(({ length }) => length);

  it('are points unless they close, or are named as polygons or traces', async () => {
    expect(await sizes('outcrop', 'x,y\n0,0\n900,0\n0,900')).toEqual([1, 1, 1]);
    expect(await sizes('outcrop', 'x,y\n0,0\n900,0\n0,900\n0,0')).toEqual([4]);
    expect(await sizes('outcrop', 'polygon,x,y\nA,0,0\nA,900,0\nA,0,900\nB,5,5')).toEqual([4, 1]);
    expect(await sizes('faults', 'name,x,y\nA,0,0\nA,900,0\nB,0,900\nB,5,5\nB,9,9')).toEqual([2, 3]);
  });

  it('come from a light polyline of a DXF', async () => {
    const polyline = '0\nLWPOLYLINE\n70\n1\n10\n0\n20\n0\n10\n900\n20\n0\n10\n0\n20\n900';
    expect(await sizes('outcrop', `0\nSECTION\n2\nENTITIES\n${polyline}\n0\nENDSEC\n0\nEOF`)).toEqual([4]);
  });

  it('come back as they were from exported contours', () => {
    const point = fc.tuple(fc.integer({ min: 1e3, max: 1e6 }), fc.integer({ min: 1e3, max: 1e7 }));
    return fc.assert(
      fc.asyncProperty(fc.array(fc.array(point, { minLength: 2 }), { minLength: 1 }), async (traces) => {
        const lines = traces.map((trace, level) => ({ level, points: trace.map(([x, y]) => [x, y, -level]) }));
        const contours = { title: 'a', quantity: { key: 'depth', label: 'Depth', unit: 'm' }, lines };
        for (const [name, bytes] of [
          ['a.dxf', writeContourDxf(contours).dxf],
          ['a.shp', writeContourShapefile(contours).shp],
        ])
          expect(partsIn((await parseControl({ control: { role: 'faults' }, file: { name, bytes } })).arrays)).toEqual(
            traces,
          );
      }),
    );
  });
});

it('a dropped file is known for wells or contrasts, and collars with their logs stay drill holes', async () => {
  const uses = (files) =>
    CONSTRAINT_JOBS.recognizeFiles(Object.entries(files).map(([name, text]) => fileOf(text, name)));
  const collars = 'well,x,y,elevation,depth\nA,5000,7000,120,50\n';
  expect(
    await uses({
      'wells.csv': 'id,x,y,elevation\n1,5000,7000,120\n',
      'a.csv': 'x,y,depth,reached\n5000,7000,10,no\n',
      'b.csv': 'depth,contrast\n0,-0.5\n',
      'dem.csv': 'x,y,elevation\n5000,7000,120\n',
    }),
  ).toEqual(['wells', 'wells', 'contrasts', 'other']);
  expect(await uses({ 'wells.csv': collars, 'log.csv': 'well,from,to,density\nA,0,5,2.5\n' })).toEqual([
    'holes',
    'holes',
  ]);
});
