// Each writer against a reader that shares no code with it. Other programs read them in bench/read-back.
import { inflateSync } from 'node:zlib';
import { DOMParser } from '@xmldom/xmldom';
import DxfParser from 'dxf-parser';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import * as hdf5 from 'h5wasm';
import { NetCDFReader } from 'netcdfjs';
import Papa from 'papaparse';
import { read as readShapefile } from 'shapefile';
import { describe, expect, it } from 'vitest';
import { pointsFrom } from '#engine/geometry/points';
import { EXTENSIONS } from '#main/contract/export-formats';
import { isosurface } from '#main/figures/isosurface';
import { windowOn } from '#main/figures/mesh-window';
import { modelOf } from '#test/made-project';
import { cornersOf } from '#test/shells';
import { readGrid } from '../grids';
import { writerFor } from '.';
import { writeBlockCsv, writeTableCsv } from './csv';
import { writeDxf } from './dxf';
import { writeGeoJson, writeKml } from './geographic';
import { writeGeoh5 } from './geoh5';
import { writeGeoTiff } from './geotiff';
import { writeGlb } from './glb';
import { writeNetcdf } from './netcdf';
import { writeObj } from './obj';
import { writeOmf } from './omf';
import { writeShapefile } from './shapefile';
import { writeEsriAscii, writeSurfer } from './text-grids';
import { writeVtr } from './vtk';
import { writeXlsx } from './xlsx';

const quantity = { key: 'density', label: 'Density', unit: 'g/cm3' };
const crs = { label: 'EPSG:28354 GDA94 / MGA zone 54', code: 28354, isRescaled: false, wkt: 'PROJCS["made up"]' };
const hostile = fc
  .array(fc.constantFrom('=', '+', '@', '<b>', ']]>', '&', '"', ',', '\n', '\0', '\\', 'ñ', '岩', 'v 1', '0\nEOF'), {
    minLength: 1,
  })
  .map((parts) => parts.join(''));
const holds = (property) => fc.assert(property, { numRuns: 20 });
const copyOf = (bytes) => new Uint8Array(bytes).buffer;
const xml = (bytes) =>
  new DOMParser({ onError: (_, fault) => expect.fail(fault) }).parseFromString(strFromU8(bytes), 'text/xml');
const middles = (edges) => Array.from(edges.slice(1), (edge, i) => (edge + edges[i]) / 2);
const running = (widths) => widths.reduce((edges, width) => [...edges, edges.at(-1) + width], [0]);
/** Every choice of one from each list, the last fastest. */
const product = (a, b, c) => a.flatMap((first) => b.flatMap((second) => c.map((third) => [first, second, third])));

it('has a writer for every format that is offered', () => {
  expect(EXTENSIONS.filter((extension) => !writerFor(extension))).toEqual(['zip']);
});

describe('a model', () => {
  const widths = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });
  const meshes = fc.record({ origin: fc.constant([452_000, 7_551_000, 400]), dx: widths, dy: widths, dz: widths });
  const field = (east, north, z) => (east - 452_000 + 7 * (north - 7_551_000) + 31 * (400 - z)) / 1000;

  function omfCells(blocks, fastest) {
    const file = Buffer.from(writeOmf(blocks, fastest).omf);
    const objects = Object.values(JSON.parse(file.subarray(Number(file.readBigUInt64LE(52))).toString()));
    const [grid, { array }] = ['VolumeGridGeometry', 'ScalarArray'].map((type) =>
      objects.find((one) => one.__class__ === type),
    );
    const values = new Float64Array(copyOf(inflateSync(file.subarray(array.start, array.start + array.length))));
    const axes = [...(fastest === 'up' ? 'uvw' : 'wvu')];
    return product(...axes.map((axis) => middles(running(grid[`tensor_${axis}`])))).map((along, cell) => [
      ...grid.origin.map((start, i) =>
        axes.reduce((sum, axis, at) => sum + along[at] * grid[`axis_${axis}`][i], start),
      ),
      values[cell],
    ]);
  }

  /** Each gives east, north, elevation and value of every cell. */
  const READERS = {
    csv: (blocks) => Papa.parse(strFromU8(writeBlockCsv(blocks).csv).trim(), { dynamicTyping: true }).data.slice(1),

    vtr(blocks) {
      const [values, ...edges] = Array.from(xml(writeVtr(blocks).vtr).getElementsByTagName('DataArray'), (array, at) =>
        Array.from(
          new (at === 0 ? Float32Array : Float64Array)(
            copyOf(inflateSync(Buffer.from(array.textContent.slice(24), 'base64'))),
          ),
        ),
      );
      return product(...edges.map(middles).reverse()).map(([z, y, x], cell) => [x, y, z, values[cell]]);
    },

    nc(blocks) {
      const file = new NetCDFReader(writeNetcdf(blocks).nc);
      const [values, ...axes] = ['density', 'z', 'y', 'x'].map((name) => file.getDataVariable(name));
      return product(...axes).map(([z, y, x], cell) => [x, y, z, values[cell]]);
    },

    'omf, east fastest': (blocks) => omfCells(blocks, 'east'),
    'omf, up fastest': (blocks) => omfCells(blocks, 'up'),

    async geoh5(blocks) {
      const { geoh5 } = await writeGeoh5(blocks);
      (await hdf5.ready).FS.writeFile('/model', geoh5);
      const file = new hdf5.File('/model', 'r');
      const only = (group) => group.get(group.keys()[0]);
      const model = only(file.get('GEOSCIENCE/Root/Objects'));
      const [[east, north, top], turn] = [model.attrs.Origin.value, (model.attrs.Rotation.value * Math.PI) / 180];
      const values = only(model.get('Data')).get('Data').value;
      const places = product(...[...'VUZ'].map((axis) => middles(model.get(`${axis} cell delimiters`).value)));
      file.close();
      return places.map(([v, u, z], cell) => [
        east + u * Math.cos(turn) - v * Math.sin(turn),
        north + u * Math.sin(turn) + v * Math.cos(turn),
        top + z,
        values[cell],
      ]);
    },
  };

  it.each(Object.keys(READERS))('has each value at its place in .%s', (format) =>
    holds(
      fc.asyncProperty(meshes, fc.integer({ min: -180, max: 180 }), hostile, async (shape, degrees, title) => {
        const rotation = format === 'vtr' || format === 'nc' ? 0 : degrees;
        const [sin, cos] = [Math.sin, Math.cos].map((ratio) => ratio((rotation * Math.PI) / 180));
        const values = modelOf(shape, (x, y, z) => {
          const [u, v] = [x - 452_000, y - 7_551_000];
          return field(452_000 + u * cos + v * sin, 7_551_000 - u * sin + v * cos, z);
        });
        const cells = await READERS[format]({ mesh: { ...shape, rotation }, values, quantity, title, crs });
        expect(cells).toHaveLength(values.length);
        for (const [east, north, z, value] of cells) expect(value).toBeCloseTo(field(east, north, z), 4);
      }),
    ),
  );
});

it.each(Object.entries({ tif: writeGeoTiff, grd: writeSurfer, asc: writeEsriAscii }))(
  'a grid comes back from .%s as it went',
  (format, write) => {
    const size = fc.integer({ min: 2, max: 6 });
    const cells = fc.array(fc.constantFrom(NaN, 0, -0.25, 1.5, 3), { minLength: 36, maxLength: 36 });
    return holds(
      fc.asyncProperty(size, size, cells, hostile, async (columns, rows, cells, title) => {
        const values = Float64Array.from([1, ...cells].slice(0, columns * rows));
        const grid = { columns, rows, origin: [452_012.5, 7_551_012.5], spacing: [25, 25], rotation: 0, values };
        const written = write({ grid, quantity, title, crs });
        const read = await readGrid({ name: 'grid', bytes: new Uint8Array(written[format]) });
        expect(read.grid).toEqual(grid);
        expect(format === 'tif' ? read.crs : strFromU8(written.prj)).toBe(format === 'tif' ? 'EPSG:28354' : crs.wkt);
      }),
    );
  },
);

describe('surfaces', () => {
  const mesh = { origin: [452_000, 7_551_000, 400], dx: [10, 25], dy: [15], dz: [5, 7] };
  const shells = [
    [1, 0, 0, 0],
    [0, 0, 0.8, 1],
  ].map((values) => isosurface(windowOn(mesh, true), Float32Array.from(values), 0.3));
  const cornersIn = (shell) =>
    Array.from({ length: shell.triangles.length / 3 }, (_, at) => cornersOf(shell, at)).flat(2);

  const READERS = {
    dxf: (surfaces) =>
      new DxfParser()
        .parseSync(strFromU8(writeDxf(surfaces).dxf))
        .entities.flatMap(({ vertices }) => vertices.slice(0, 3).flatMap(({ x, y, z }) => [x, y, z])),

    obj(surfaces) {
      const lines = strFromU8(writeObj(surfaces).obj)
        .split('\n')
        .map((line) => line.split(' '));
      const listed = (kind) => lines.filter(([word]) => word === kind).flatMap((words) => words.slice(1).map(Number));
      return cornersIn({ positions: Float64Array.from(listed('v')), triangles: listed('f').map((index) => index - 1) });
    },

    async glb(surfaces) {
      const file = Buffer.from((await writeGlb(surfaces)).glb);
      expect(file.readUInt32LE(8)).toBe(file.length);
      const end = 20 + file.readUInt32LE(12);
      const { nodes, meshes, accessors, bufferViews } = JSON.parse(file.subarray(20, end).toString());
      const array = (Type, accessor) => {
        const { bufferView, byteOffset, count, type } = accessors[accessor];
        const start = end + 8 + bufferViews[bufferView].byteOffset + byteOffset;
        return new Type(copyOf(file), start, type === 'VEC3' ? 3 * count : count);
      };
      return nodes.slice(1).flatMap(({ mesh, translation }) => {
        const [{ attributes, indices }] = meshes[mesh].primitives;
        const positions = Float64Array.from(
          array(Float32Array, attributes.POSITION),
          (value, at) => value + translation[at % 3],
        );
        return cornersIn({ positions, triangles: array(Uint32Array, indices) });
      });
    },
  };

  it.each(Object.keys(READERS))('keep their triangles to the millimetre in .%s, whatever their names', (format) =>
    holds(
      fc.asyncProperty(hostile, async (name) => {
        const corners = await READERS[format]({
          title: name,
          description: '',
          colour: [1, 2, 3],
          shells: shells.map((shell) => ({ ...shell, name })),
        });
        expect(corners).toEqual(shells.flatMap(cornersIn).map((value) => expect.closeTo(value, 3)));
      }),
    ),
  );
});

describe('a table keeps a name as text', () => {
  const tableOf = (name) => ({
    ...{ title: name, name: 'Bodies', remarks: [], crs },
    points: pointsFrom([
      [452_000.25, 7_551_000.5, -12],
      [1, 2, 3],
    ]),
    columns: [
      { key: 'name', meaning: '', values: [name, 'b'] },
      { key: 'mass', meaning: '', values: Float64Array.of(-2.5, NaN) },
    ],
  });
  const PLACES = [
    [140.5, -22.1],
    [0, 0],
  ];
  const forAnyName = (check) =>
    holds(fc.asyncProperty(hostile, async (name) => void (await check(tableOf(name), name.replaceAll('\0', '')))));

  it('in .csv', () =>
    forAnyName((table, name) => {
      const [, first, second] = Papa.parse(strFromU8(writeTableCsv(table).csv), { delimiter: ',', newline: '\n' }).data;
      expect(first).toEqual(['452000.25', '7551000.5', '-12', /^\s*[=+@]/.test(name) ? `'${name}` : name, '-2.5']);
      expect(second.at(-1)).toBe('');
    }));

  it('in .xlsx', () =>
    forAnyName(async (table, name) => {
      const parts = unzipSync((await writeXlsx(table)).xlsx);
      for (const sheet of [1, 2])
        expect(xml(parts[`xl/worksheets/sheet${sheet}.xml`]).getElementsByTagName('f')).toHaveLength(0);
      expect(xml(parts['xl/sharedStrings.xml']).documentElement.textContent).toContain(name);
    }));

  it('in .kml and .geojson', () =>
    forAnyName((table, name) => {
      const [mark] = Array.from(xml(writeKml(table, PLACES).kml).getElementsByTagName('Placemark'));
      expect(['name', 'coordinates'].map((tag) => mark.getElementsByTagName(tag)[0].textContent)).toEqual([
        name,
        '140.5,-22.1',
      ]);
      expect(JSON.parse(strFromU8(writeGeoJson(table, PLACES).geojson)).features).toMatchObject([
        { geometry: { coordinates: [140.5, -22.1, -12] }, properties: { name: table.title, x: 452_000.25 } },
        { properties: { mass: null } },
      ]);
    }));

  it('in a shapefile', () =>
    forAnyName(async (table, name) => {
      const { shp, dbf } = writeShapefile(table);
      const { features } = await readShapefile(copyOf(shp), copyOf(dbf), { encoding: 'utf-8' });
      expect(features).toMatchObject([
        {
          geometry: { coordinates: [452_000.25, 7_551_000.5] },
          properties: { name: name.replace(/[\s\\]+/g, ' ').trim() || null, mass: -2.5 },
        },
        { properties: { name: 'b', mass: null } },
      ]);
    }));
});
