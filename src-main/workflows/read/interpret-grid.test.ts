import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readGrid } from '#main/formats/grids/index';
import { crsOfGridMapping } from '#main/formats/grids/netcdf-grid';
import { companionNames } from '#main/formats/open-file';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { DATUM_CASES } from '#test/datum-cases';
import { FILES, GRID, gxf, tiff } from '#test/specimens/grids';
import { inspectFile, interpretFile, parseFile } from './parse-file';

const file = (name, content, beside = {}) => ({
  name,
  bytes: Buffer.from(content),
  companions: Object.entries(beside).map(([other, text]) => ({ name: other, bytes: Buffer.from(text) })),
});
const ascii = (...values) =>
  `ncols ${values.length}\nnrows 1\nxllcenter 450000\nyllcenter 4372000\ncellsize 50\n${values.join(' ')}\n`;
const shorts = (...values) => Buffer.from(Int16Array.from(values).buffer).swap16();
const geoKeys = (keys) => [
  1,
  1,
  0,
  Object.keys(keys).length,
  ...Object.entries(keys).flatMap(([key, value]) => [+key, 0, 1, value]),
];
const dem = (keys, more = {}, cells = [1000, 1000, 1000, 1000, 2000, 3000]) =>
  file('a.tif', tiff({ 34735: geoKeys({ 1024: 1, 3072: 26913, ...keys }), 42113: null, ...more }, shorts(...cells)));
const terrain = (source, choices?) => parseFile(source, { kind: 'terrain', choices });
const questionOf = (work) => work.then(() => undefined).catch(({ question }) => question);
const scaled = (z, top = 0) => ({ 33550: { doubles: [10, 20, z] }, 33922: { doubles: [0, 0, 0, 95, 530, top] } });

describe("a GeoTIFF's heights", () => {
  it.each([
    ['in US feet on a map in metres', dem({ 4099: 9003 }), 304.8006],
    ['in the unit of its vertical system', dem({ 4096: 8228 }), 304.8],
    ['in metres on a map in feet', dem({ 3072: 2232, 4096: 5703 }), 1000],
    ['with a scale and an offset', dem({ 4096: 5703 }, scaled(0.1, 50)), 150],
    ['with a scale and no vertical keys', dem({}, scaled(0.1)), 100],
    ["where the scale only repeats the cell's size", dem({}, scaled(10)), 1000],
    ['as depths', dem({ 4096: 5715 }), -1000],
  ])('are read %s', async (_, source, height) => {
    expect((await terrain(source)).arrays.z[0]).toBeCloseTo(height, 4);
  });

  it('are asked about if only the map has a unit, and that is the foot', async () => {
    for (const source of [dem({ 3072: 2232 }), dem({ 3072: 2232, 3076: 9003 })]) {
      await expect(terrain(source)).rejects.toThrow('feet (--topography-unit us-ft); or metres (--topography-unit m)');
      const [inFeet, inMetres] = [
        await terrain(source, { lengthUnit: 'us-ft' }),
        await terrain(source, { heightUnit: 'm' }),
      ];
      expect([inFeet.arrays.z[0], inMetres.arrays.z[0]]).toEqual([expect.closeTo(304.8, 2), 1000]);
      expect([inFeet.arrays.x[0], inMetres.arrays.x[0]]).toEqual(Array(2).fill(expect.closeTo(30.48, 3)));
    }
  });

  it('are said to be ellipsoidal, and left so', async () => {
    const { arrays, inspection } = await terrain(dem({ 4096: 4979 }));
    expect([arrays.z[0], inspection.warnings]).toEqual([1000, [expect.stringContaining('above the ellipsoid')]]);
  });

  it.each([
    [-32768, {}],
    [-32768, scaled(0.1)],
    [32767, {}],
    [-999, {}],
  ])('leave out an undeclared void of %d', async (value, more) => {
    const { arrays, inspection } = await terrain(dem({}, more, [value, 900, 910, 920, 930, 940]));
    expect([arrays.z.length, inspection.warnings]).toEqual([
      5,
      [expect.stringContaining(`1 node with a value such as ${value}`)],
    ]);
  });
});

it('keeps a reading of −999 among others like it', async () => {
  expect((await inspectFile(file('tmi.asc', ascii(-999, -950, 20, 800)))).count).toBe(4);
});

it('reads a GXF whose numbers are in quotes', async () => {
  const text = gxf(1, '1 2 3 4 9 6').replace(/(#(?!GRID)\w+\n)(.+)/g, '$1"$2"');
  expect((await readGrid(file('a.gxf', text))).grid).toEqual(GRID);
});

describe("a grid's coordinate system", () => {
  const { prj } = DATUM_CASES[2];
  const systemOf = async (source) => Object.fromEntries((await inspectFile(source)).details ?? []).System;
  const geosoft = (projection) =>
    `<?xml version="1.0"?><geosoft><dataset><lineage><georeference><projection wellknown_epsg="4326"/></georeference></lineage><georeference>${projection}</georeference></dataset></geosoft>`;

  it.each([
    ['a .prj', 'tmi.PRJ', prj],
    ["ArcInfo's .prj", 'tmi.prj', 'Projection UTM\r\nZone 11\r\nDatum NAD27\r\nUnits METERS\r\nParameters\r\n'],
    ["GDAL's .aux.xml", 'tmi.asc.aux.xml', `<PAMDataset><SRS>${prj.replaceAll('"', '&quot;')}</SRS></PAMDataset>`],
    [
      "Geosoft's .xml",
      'tmi.asc.xml',
      geosoft('<projection type="PROJECTED" wellknown_epsg="26711"><units unit_scale="1"/></projection>'),
    ],
    ["a name in Geosoft's .xml", 'tmi.xml', geosoft('<projection type="PROJECTED" name="NAD27 / UTM zone 11N"/>')],
  ])('comes from %s, and gives the inducing field', async (_, name, text) => {
    const source = file('in/tmi.asc', ascii(-20, 5, 30), { [name]: text });
    expect(companionNames(source)).toContain(name.toLowerCase());
    expect(await systemOf(source)).toBe('EPSG:26711 NAD27 / UTM zone 11N');
    expect((await parseFile(source)).field.source).toContain('IGRF');
  });

  it('comes from beside a gzipped grid too', async () => {
    const source = file('tmi.asc.gz', gzipSync(ascii(-20, 5, 30)), { 'tmi.prj': prj });
    expect([companionNames(source)[0], await systemOf(source)]).toEqual(['tmi.prj', expect.stringContaining('26711')]);
  });

  it("is the grid's own if it has one, and none if the file beside it is damaged", async () => {
    expect(await systemOf({ ...dem({}), companions: [file('a.prj', prj)] })).toContain('26913');
    for (const text of [prj.slice(0, 90), '<PAMDataset><SRS>']) {
      const { warnings } = await inspectFile(file('a.grd', FILES['Geosoft by rows'], { 'a.prj': text }));
      expect(warnings[0]).toContain('a.prj is damaged');
    }
  });

  it("comes from a GeoTIFF's own projection, and from a netCDF grid mapping", async () => {
    expect(await systemOf(dem({ 2048: 4267, 3072: 32767, 3074: 16011 }))).toContain('26711');
    const attributes = {
      grid_mapping_name: 'albers_conical_equal_area',
      horizontal_datum_name: 'North_American_Datum_1983',
      standard_parallel: [29.5, 45.5],
      longitude_of_central_meridian: [-96],
      latitude_of_projection_origin: [23],
    };
    expect(findCrs(crsOfGridMapping({ attribute: (name) => attributes[name] })).code).toBe(5070);
  });
});

it('takes no-data and a unit from an .aux.xml', async () => {
  const aux =
    '<PAMDataset><PAMRasterBand band="1"><NoDataValue>0</NoDataValue><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>';
  const { kind, arrays } = await parseFile(file('a.asc', ascii(0, 10, 20), { 'a.asc.aux.xml': aux }));
  expect([kind, ...arrays.z]).toEqual(['terrain', 3.048, 6.096]);
});

describe('what a grid is for', () => {
  it.each([
    ['tile_042.asc', [412, 655, 980], 'terrain'],
    ['coast.asc', [-2, 40, 730], 'terrain'],
    ['dem.asc', [12, 40, 75], 'terrain'],
    ['bathymetry.asc', [-3100, -900, -40], 'terrain'],
    ['grid.asc', [-140, -90, -60], 'survey'],
    ['grid.asc', [-320, 10, 600], 'survey'],
    ['grid.asc', [0.1, 0.9, 2.4], 'survey'],
    ['tmi.asc', [412, 655, 980], 'survey'],
    ['bouguer_terrain_corrected.asc', [-35, -20, 4], 'survey'],
    ['mag_on_dem.asc', [54_100, 54_300, 54_900], 'survey'],
  ])('is told of %s with %j', async (name, values, kind) => {
    expect((await parseFile(file(name, ascii(...values)))).kind).toBe(kind);
  });

  it.each([
    ['grid.asc', [25, 60, 110]],
    ['grid.asc', [-3100, -900, -40]],
    ['dem.asc', [-1.5, 0.2, 2]],
  ])('is asked of %s with %j, unless the command says', async (name, values) => {
    const source = file(name, ascii(...values));
    const { answers } = await questionOf(parseFile(source));
    const kinds = await Promise.all(answers.map(async ({ choices }) => (await parseFile(source, { choices })).kind));
    expect(kinds).toEqual(['terrain', 'survey', 'survey']);
    expect((await terrain(source)).arrays.z[0]).toBe(values[0]);
    expect((await interpretFile(source)).inspect().count).toBe(3);
  });
});

it('asks about a unit that it does not know, and about readings too large for mGal', async () => {
  const odd = file('a.gxf', gxf(1, '10 20 30 40 9 50', '#TITLE Bouguer #TRANSFORM 1,0,"grav_units_x"'));
  await expect(inspectFile(odd)).rejects.toThrow(/unit as "grav_units_x".*--gravity-unit um\/s2/);
  expect((await parseFile(odd, { choices: { gravityUnit: 'um/s2' } })).arrays.values[0]).toBe(1);
  const { details } = await inspectFile(odd, { choices: { gravityUnit: 'um/s2' } });
  expect(details).toContainEqual(['Taken as', '1 to 5 mGal, from um/s2']);
  const large = file('a.asc', ascii(-900, 40, 2600));
  await expect(parseFile(large, { kind: 'survey' })).rejects.toThrow('magnetics in nT (--component tmi)');
});
