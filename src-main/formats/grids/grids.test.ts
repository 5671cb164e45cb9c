import { describe, expect, it } from 'vitest';
import { ers, FILES, geosoft, GRID, gxf, lzw, netcdf, RAW, TEXTS, tiff } from '#test/specimens/grids';
import { companionNames } from '../open-file';
import { isSidecar } from '../registry';
import { readGrid } from '.';

const read = (content, companions?) => readGrid({ name: 'a.ers', bytes: Buffer.from(content), companions });

it.each(Object.keys(FILES))('reads %s', async (format) => {
  expect((await read(FILES[format], RAW)).grid).toEqual(GRID);
});

it.each(Object.keys(TEXTS))('reads %s in any encoding, case and line ending', async (format) => {
  const text = TEXTS[format];
  const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  for (const content of [windows, Buffer.from(windows, 'utf16le'), text.toUpperCase(), text.toLowerCase()])
    expect((await read(content, RAW)).grid).toEqual(GRID);
});

describe('what a file says of itself', () => {
  it('is read from GXF', async () => {
    const file = await read(gxf(1, '""%+%&', '#GTYPE 2 #ROTATION 30 #UNIT_LENGTH ft,0.3048 #TRANSFORM 2,0,"mGal"'));
    expect(file).toMatchObject({ grid: { rotation: 30 }, metresPerUnit: 0.3048, channel: 'Value (mGal)' });
    expect([...file.grid.values]).toEqual(Array(6).fill(2));
  });

  it('is read from ER Mapper', async () => {
    expect(await read(ers(), RAW)).toMatchObject({
      crs: 'EPSG:28354',
      channel: 'Bouguer (mGal)',
      warnings: [expect.stringContaining('2 bands')],
    });
    const inDegrees = ers('Datum = WGS84\nProjection = GEODETIC', 'Longitude = 200:15:0\nLatitude = -0:30:0');
    expect(await read(inDegrees, RAW)).toMatchObject({
      crs: 'EPSG:4326',
      isGeographic: true,
      grid: { origin: [-164.75, 9.5] },
    });
  });

  it('is read from a turned GeoTIFF', async () => {
    const matrix = { doubles: [8, 12, 0, 0, 6, -16, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1] };
    const { grid, crs } = await read(tiff({ 34264: matrix, 34735: [1, 1, 0, 1, 3072, 0, 1, 32735] }));
    expect(grid).toEqual({ ...GRID, origin: [22, -21], rotation: expect.closeTo(36.87, 2) });
    expect(crs).toBe('EPSG:32735');
  });

  it('is read from netCDF-4', async () => {
    const file = await read(FILES['netCDF-4']);
    expect(file).toMatchObject({ channel: 'first (mGal)', warnings: [expect.stringContaining('"second"')] });
  });
});

it.each([
  [[200, 210, 220, 230], -160, [1, 2, 3, 4]],
  [[170, 180, 190, 200], 170, [1, 2, 3, 4]],
  [[0, 90, 180, 270], -180, [3, 4, 1, 2]],
])('starts longitudes %j at %d', async (lon, west, firstRow) => {
  const { grid } = await read(netcdf({ lat: [0, 1], lon }, [1, 2, 3, 4, 5, 6, 7, 8]));
  expect([grid.origin[0], ...grid.values.subarray(0, 4)]).toEqual([west, ...firstRow]);
});

it('names the raw file of an ER Mapper header', () => {
  const names = (text) =>
    companionNames({ name: 'C:\\in\\a.b.ERS', bytes: Buffer.from(text) }).filter((name) => !isSidecar(name));
  expect(names(ers())).toEqual(['a.b']);
  expect(names(ers().replace('\n', '\nDataFile = "../raw.bil"\n'))).toEqual(['raw.bil']);
  expect(names('x,y,z\n1,2,3')).toEqual([]);
});

it.each(['', 'x,y,z\n1,2,3', 'dx dy\n1 2', 'ncols,nrows\n1,2', '#POINTS\n1 2 3', 'DSBB,x\n1,2', 'CDF,x\n1,2'])(
  'takes %j for no grid',
  async (text) => expect(await read(text)).toBeUndefined(),
);

it.each([
  ['file "a", which is missing. Give both', ers()],
  ['the file ends after 5 values', gxf(1, '1 2 3 4 5')],
  ['more values than the 6', gxf(1, '""~~%&', '#GTYPE 2')],
  ['line 8: "x" is not a number', TEXTS['ESRI by corner'].replace('1 2', '1 x')],
  ['more than the limit', 'DSAA\n20000 20000\n0 1\n0 1\n0 1\n1'],
  ['must be above zero', TEXTS['Surfer text'].replace('100 120', '120 100')],
  ['byte 520: the file ends', FILES['Geosoft by rows'].subarray(0, 520)],
  ['larger than declared', geosoft(1, Array(1000).fill(0), true)],
  ['colour picture', tiff({ 262: [2] })],
  ['no position', tiff({ 33922: null })],
  ['strip 1: the file is damaged', tiff({ 259: [5] }, lzw(0, 300, 300))],
  ['not evenly spaced', netcdf({ y: [0, 1], x: [0, 1, 3] }, Array(6).fill(0))],
  ['3 dimensions', netcdf({ time: [0, 1], y: [0, 1], x: [0, 1] }, Array(8).fill(0))],
])('refuses a file, saying: %s', async (message, content) => {
  await expect(read(content)).rejects.toThrow(message);
});
