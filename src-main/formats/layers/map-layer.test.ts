import { zipSync } from 'fflate';
import { writeArrayBuffer } from 'geotiff';
import { expect, it } from 'vitest';
import { FILES } from '#test/specimens/grids';
import { CSV } from '#test/specimens/tables';
import { writeShapefile } from '../export/shapefile';
import { isMapLayer } from './map-layer';

const points = { x: Float64Array.of(1), y: Float64Array.of(2), z: Float64Array.of(3) };
const { shp, dbf } = writeShapefile({ title: 'a', name: 'a', points, columns: [], remarks: [] });
const colours = new Uint8Array(writeArrayBuffer(new Uint8Array(12), { width: 2, height: 2 }));
const values = Buffer.from(FILES['GeoTIFF by area']);
const png = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

it.each([
  ['a colour TIFF', true, colours],
  ['a PNG', true, png],
  ['a shapefile', true, shp],
  ['a zipped shapefile', true, zipSync({ 'maps/a.shp': shp, 'maps/a.dbf': dbf })],
  ['a zipped picture', true, zipSync({ 'a.tif': colours })],
  ['GeoJSON', true, '{ "type": "FeatureCollection", "features": [] }'],
  ['KML', true, '<?xml version="1.0"?>\n<kml></kml>'],
  ['a TIFF of values', false, values],
  ['terrain zipped with its outline', false, zipSync({ 'a.tif': values, 'a.shp': shp })],
  ['a survey zipped with a picture', false, zipSync({ 'a.csv': Buffer.from(CSV), 'a.png': png })],
  ['a damaged zip', false, zipSync({ 'a.shp': shp }).subarray(0, 50)],
  ['a table', false, CSV],
])('whether %s is a map layer is %s', async (_, expected, content) => {
  expect(await isMapLayer({ name: 'a', bytes: Buffer.from(content) })).toBe(expected);
});
