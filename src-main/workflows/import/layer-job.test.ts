import fc from 'fast-check';
import { zipSync } from 'fflate';
import { writeArrayBuffer } from 'geotiff';
import { expect, it } from 'vitest';
import { InputError } from '#engine/base/input-error';
import { unpack } from '#main/runtime/packing';
import { DATUM_CASES } from '#test/datum-cases';
import { importLayers } from './layer-job';

const UTM = 'EPSG:32632';
/** 9° east, 45° north. */
const PLACE = [500_000, 4_982_950.4];
const WGS84 =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const KML =
  '<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Fault</name><LineString><coordinates>9,45,0 9.1,45.1,0</coordinates></LineString></Placemark></kml>';
const geojson = (coordinates, rest = {}) =>
  JSON.stringify({
    type: 'Feature',
    properties: { name: 'Fault' },
    geometry: { type: 'LineString', coordinates },
    ...rest,
  });

function shapefileOf(points) {
  const bytes = Buffer.alloc(156 + 16 * points.length);
  [
    [0, 9994],
    [24, bytes.length / 2],
    [100, 1],
    [104, (bytes.length - 108) / 2],
  ].forEach(([at, value]) => bytes.writeInt32BE(value, at));
  [
    [28, 1000],
    [32, 3],
    [108, 3],
    [144, 1],
    [148, points.length],
  ].forEach(([at, value]) => bytes.writeInt32LE(value, at));
  points.flat().forEach((value, i) => bytes.writeDoubleLE(value, 156 + 8 * i));
  return bytes;
}
const SHP = shapefileOf([
  [9, 45],
  [9.1, 45.1],
]);

async function layerOf(files, workingCrs = UTM) {
  const [layer] = await importLayers({
    files: Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) })),
    workingCrs,
  });
  return {
    ...layer.data,
    shapes: layer.hashes.shapes && JSON.parse(Buffer.from(unpack(layer.arrays, layer.hashes.shapes)).toString()),
  };
}

it.each(
  Object.entries({
    KML: { 'a.kml': KML },
    KMZ: { 'a.kmz': zipSync({ 'doc.kml': Buffer.from(KML), 'icon.png': Buffer.from('x') }) },
    GeoJSON: {
      'a.geojson': `\uFEFF${geojson([
        [9, 45],
        [9.1, 45.1],
      ])}`,
    },
    'projected GeoJSON': {
      'a.json': geojson([PLACE, [0, 0]], { crs: { properties: { name: 'urn:ogc:def:crs:EPSG::32632' } } }),
    },
    'a shapefile': { 'a.shp': SHP, 'A.PRJ': WGS84 },
    'a zipped shapefile': { 'a.zip': zipSync({ 'gis/a.shp': SHP, 'gis/a.prj': Buffer.from(WGS84) }) },
  }),
)("puts a line from %s in the project's metres", async (_, files) => {
  const [{ type, parts }] = (await layerOf(files)).shapes;
  expect([type, parts[0][0]]).toEqual(['line', PLACE]);
});

it.each(DATUM_CASES)(
  "shifts a shapefile from $from to $to by Esri's .prj",
  async ({ prj, to, given, right, digits = 0 }) => {
    const { shapes, warnings } = await layerOf({ 'a.shp': shapefileOf([given, given]), 'a.prj': prj }, to);
    expect(shapes[0].parts[0][0]).toEqual(right.map((value) => expect.closeTo(value, digits)));
    expect(warnings).toEqual([expect.stringContaining('.dbf')]);
  },
);

it('takes a shapefile in a unit that a survey cannot have, by the size that its .prj gives', async () => {
  const inLinks = DATUM_CASES[0].prj
    .replace('UNIT["Meter",1.0]', 'UNIT["Link",0.2]')
    .replace('500000', '2500000')
    .replace('10000000', '50000000');
  const point = DATUM_CASES[0].given.map((metres) => 5 * metres);
  const { shapes } = await layerOf({ 'a.shp': shapefileOf([point, point]), 'a.prj': inLinks }, DATUM_CASES[0].to);
  expect(shapes[0].parts[0][0]).toEqual(DATUM_CASES[0].right.map((value) => expect.closeTo(value, 0)));
});

it('places a picture by the centre of its first pixel, or by its own tags', async () => {
  const png = Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'),
    Buffer.of(0, 0, 0, 4, 0, 0, 0, 2),
  ]);
  const bounds = { east: [500_000, 500_040], north: [4_982_980, 4_983_000] };
  expect(await layerOf({ 'a.png': png, 'a.pgw': '10\n0\n0\n-10\n500005\n4982995\n' })).toMatchObject(bounds);
  const tags = {
    width: 4,
    height: 2,
    ModelPixelScale: [10, 10, 0],
    ModelTiepoint: [0, 0, 0, 500_000, 4_983_000, 0],
    GTModelTypeGeoKey: 1,
    ProjectedCSTypeGeoKey: 32632,
  };
  expect(await layerOf({ 'a.tif': writeArrayBuffer(new Uint8Array(24).fill(9), tags) })).toMatchObject({
    ...bounds,
    warnings: [],
  });
  await expect(layerOf({ 'a.png': png })).rejects.toThrow('Give its world file');
});

it('will not lay degrees over a project in local metres', async () => {
  await expect(layerOf({ 'a.kml': KML }, '')).rejects.toThrow('the project has no coordinate system');
});

it('gives a layer or a refusal for any damage to a file', async () => {
  const originals = [
    KML,
    geojson([
      [9, 45],
      [9.1, 45.1],
    ]),
    SHP,
  ].map((content) => Buffer.from(content));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...originals),
      fc.nat(180),
      fc.nat(255),
      fc.nat(30),
      async (original, at, byte, cut) => {
        const damaged = Buffer.from(original.subarray(0, original.length - Math.max(0, cut - 20))).fill(
          byte,
          at % 100,
          (at % 100) + 1,
        );
        damaged[at % damaged.length] = byte;
        const outcome = await layerOf({ 'a.shp': damaged }).catch((error) => error);
        expect(outcome instanceof InputError || outcome.shapes.length > 0).toBe(true);
      },
    ),
    { numRuns: 300 },
  );
});
