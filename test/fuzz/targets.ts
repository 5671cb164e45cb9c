// Every parser, with a whole input for it. `files` are what is damaged, and `read` takes them as the product does.
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import { writeArrayBuffer } from 'geotiff';
import writeWorkbook from 'write-excel-file/node';
import { InputError } from '#engine/base/input-error';
import { SETTING_FIELDS } from '#engine/run/settings';
import { simulate } from '#engine/simulation/simulate';
import { STEP_TYPES } from '#engine/survey/steps';
import { expandSweep } from '#main/app/services/sweep';
import { USER_MESSAGES } from '#main/contract/schema-errors';
import { DESIGN } from '#main/contract/simulation';
import { writeShapefile } from '#main/formats/export/shapefile';
import { inspectDrillTable } from '#main/formats/holes/recognize';
import { readRockUnits } from '#main/formats/holes/rock-units';
import { inspectWireframes } from '#main/formats/surfaces/index';
import { readJsonFile } from '#main/runtime/source-files';
import { EngineCache } from '#main/runtime/engine-cache';
import { importLayers } from '#main/workflows/import/layer-job';
import { assembleInputs } from '#main/workflows/inputs/stored-inputs';
import { interpretHoles } from '#main/workflows/read/hole-import';
import { interpretFile, parseFile } from '#main/workflows/read/parse-file';
import { forecastOf } from '#main/workflows/run/run-product';
import { planFor } from '#main/workflows/run/studies/index';
import { readRunFiles } from '#main/workflows/run-file/import-requests';
import { readSpecFile } from '#main/workflows/run-file/run-file';
import { FILES as GRIDS, RAW } from '../specimens/grids';
import { MAGNETOMETERS } from '../specimens/magnetometers';
import {
  AGENCY_GDF2,
  CSV,
  GDF2,
  HOLES,
  LAS,
  MESH,
  MODEL,
  ROWS,
  SUSCEPTIBILITIES,
  TABLES,
  TERRAIN,
  TOMOFAST,
} from '../specimens/tables';
import * as wireframes from '../specimens/wireframes';

const sources = (files) => Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
const withCompanions = ([first, ...companions]) => ({ ...first, companions });
const zipOf = (files) =>
  zipSync(Object.fromEntries(sources(files).map(({ name, bytes }) => [name, bytes])), { mtime: 1e12 });

/** As `inspect` does, and then as an import does. */
async function readAny(files) {
  const file = withCompanions(sources(files));
  const other = (await inspectWireframes(file)) ?? (await inspectDrillTable(file));
  if (other) return other;
  const interpreted = await interpretFile(file);
  return [interpreted.inspect(), await interpreted.parse()];
}

const readHoles = async (files) => (await interpretHoles({ file: withCompanions(sources(files)) })).parse();
const readLayer = (files) => importLayers({ files: sources(files), workingCrs: 'EPSG:32735' });

const engineCache = new EngineCache();
engineCache.operators(1);
const BESIDE_SETTINGS = {
  'a.csv': CSV,
  'mag.csv': TABLES['magnetic CSV'],
  'dem.csv': TERRAIN,
  'a.msh': MESH,
  'a.den': MODEL,
  'a.obj': wireframes.obj,
  ...HOLES,
};

/** Into the current folder. */
export function writeFilesOfSettings() {
  for (const [name, content] of Object.entries(BESIDE_SETTINGS)) writeFileSync(name, content);
}

/** As far as the forecast, by when a run has made all its checks. */
async function readSettingsFile({ 'a.json': content }) {
  writeFileSync('a.json', content);
  const { files, settings, sweep, placeOf } = await readSpecFile('a.json');
  const variants = expandSweep(settings, sweep, placeOf);
  if (files.surveys.length === 0) throw new InputError('A survey is needed.');
  const inputs = assembleInputs(await readRunFiles(files), engineCache);
  return variants.slice(0, 2).map((variant) => forecastOf(planFor(inputs, variant.settings), inputs));
}

function readDesign({ 'a.json': content }) {
  writeFileSync('a.json', content);
  const { data, error } = DESIGN.safeParse(readJsonFile('a.json'), USER_MESSAGES);
  if (error) throw new InputError(error.issues[0].message);
  return simulate(engineCache.pool, data, {}).stations;
}

const additionsOf = (fields) => fields.map(({ key, choices = [] }) => [key, choices.map(({ value }) => value)]);
const settings = (json, fields = SETTING_FIELDS) => ({
  files: { 'a.json': JSON.stringify({ surveys: ['a.csv'], ...json }) },
  read: readSettingsFile,
  additions: additionsOf(fields),
});
const withSteps = (...steps) =>
  settings(
    { topography: 'dem.csv', table: { crs: 'EPSG:32735' }, mesh: 'a.msh', steps },
    steps.flatMap(({ type }) => STEP_TYPES[type].fields),
  );

const workbook = await writeWorkbook(ROWS).toBuffer();
const sheets = Object.fromEntries(Object.entries(unzipSync(workbook)).map(([path, xml]) => [path, strFromU8(xml)]));
const SHEET = 'xl/worksheets/sheet1.xml';

const RING = [
  [27, -27],
  [27.1, -27],
  [27, -27.1],
  [27, -27],
];
const TRIANGLE = [
  [500_010, 7_000_010],
  [500_120, 7_000_010],
  [500_010, 7_000_120],
];
const { shp, dbf } = writeShapefile({
  points: { x: Float64Array.of(27, 27.1), y: Float64Array.of(-27, -27.1), z: new Float64Array(2) },
  columns: [{ key: 'name', values: ['A', 'B'] }],
});
const PRJ =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const WORLD = '10\n0\n0\n-10\n500000\n7000000\n';
const colourTiff = writeArrayBuffer(new Uint8Array(12), {
  ...{ width: 2, height: 2, PhotometricInterpretation: 2, ProjectedCSTypeGeoKey: 32735 },
  ...{ ModelPixelScale: [10, 10, 0], ModelTiepoint: [0, 0, 0, 500_000, 7_000_000, 0] },
});

const anyFile = (content) => ({ files: { a: content }, read: readAny });
const each = (named) => Object.fromEntries(Object.entries(named).map(([name, content]) => [name, anyFile(content)]));
const { CORNERS, dxf, point, polyface } = wireframes;

export const TARGETS = {
  ...each(TABLES),
  ...each(MAGNETOMETERS),
  'Tomofast-x': {
    files: { a: TOMOFAST },
    read: (files) => parseFile(sources(files)[0], { choices: { gravityUnit: 'm/s2', columns: { z: 3 } } }),
  },
  ...each(GRIDS),
  'ER Mapper': { files: { 'a.ers': GRIDS['ER Mapper'], a: RAW[0].bytes }, read: readAny },
  'ASEG-GDF2': { files: GDF2, read: readAny },
  'ASEG-GDF2 of an agency': { files: AGENCY_GDF2, read: readAny },
  gzip: anyFile(gzipSync(CSV)),
  zip: anyFile(zipOf(GDF2)),
  workbook: anyFile(zipOf(sheets)),
  sheet: { files: { [SHEET]: sheets[SHEET] }, read: (files) => readAny({ a: zipOf({ ...sheets, ...files }) }) },

  ...each({
    OBJ: wireframes.obj,
    DXF: wireframes.faces,
    geoh5: wireframes.geoh5,
    OMF: wireframes.omf(wireframes.omfIndex),
  }),
  'DXF blocks': anyFile(
    dxf(
      [0, 'INSERT', 2, 'B', ...point([1000, 2000, 0]), 41, 2, 50, 90],
      [0, 'BLOCK', 2, 'B', ...point(CORNERS[0]), ...polyface, 0, 'ENDBLK'],
    ),
  ),
  'OMF index': { files: { index: wireframes.omfIndex }, read: ({ index }) => readAny({ a: wireframes.omf(index) }) },

  'drill tables': { files: { ...HOLES, 'magsus.csv': SUSCEPTIBILITIES }, read: readHoles },
  'rock units': {
    files: { 'a.csv': 'name,density,density_sd,susceptibility (1e-3 SI)\nHost,2.67,0.03,1\nOre,4.1,,50\n' },
    read: (files) => readRockUnits(sources(files)[0]),
  },
  LAS: { files: { 'a.las': LAS }, read: (files) => readHoles({ 'collars.csv': HOLES['collars.csv'], ...files }) },

  shapefile: { files: { 'a.shp': shp, 'a.dbf': dbf, 'a.prj': PRJ }, read: readLayer },
  GeoJSON: {
    files: {
      'a.json': JSON.stringify({
        type: 'FeatureCollection',
        features: [
          { type: 'Feature', properties: { name: 'Lease' }, geometry: { type: 'Polygon', coordinates: [RING] } },
        ],
      }),
    },
    read: readLayer,
  },
  KML: {
    files: {
      'a.kml': `<kml><Placemark><name>Fault</name><LineString><coordinates>${RING.join(' ')}</coordinates></LineString></Placemark></kml>`,
    },
    read: readLayer,
  },
  PNG: {
    files: { 'a.png': Buffer.from('89504e470d0a1a0a0000000d494844520000000200000002', 'hex'), 'a.pgw': WORLD },
    read: readLayer,
  },
  JPEG: {
    files: { 'a.jpg': Buffer.from('ffd8ffe000040000ffc0000b0800020002010111', 'hex'), 'a.jgw': WORLD },
    read: readLayer,
  },
  'TIFF picture': { files: { 'a.tif': Buffer.from(colourTiff) }, read: readLayer },

  settings: settings({
    topography: 'dem.csv',
    table: { columns: { value: 'gz' }, heightOffset: 1 },
    ...{ bounds: [-0.5, 1], error: '2%+0.02', cellSize: 25, depth: 200, maxIterations: 9 },
  }),
  'joint settings': settings({
    surveys: ['a.csv', { file: 'mag.csv', table: { crs: 'EPSG:32735', date: '1990' }, steps: [{ type: 'constant' }] }],
    mesh: 'a.msh',
    field: [52_000, -60, 5],
  }),
  design: {
    files: {
      'a.json': JSON.stringify({
        bodies: [
          {
            name: 'A',
            shape: { type: 'block', centre: [0, 0], depth: 50, length: 90, width: 60, height: 70 },
            density: 1,
          },
          {
            name: 'B',
            shape: {
              type: 'polygon',
              corners: [
                [0, 0],
                [90, 0],
                [0, 70],
              ],
              depth: 20,
              height: 30,
            },
            susceptibility: 0.05,
          },
        ],
        survey: { layout: 'lines', centre: [0, 0], size: [200, 200], spacing: 100, lineSpacing: 100, azimuth: 30 },
        readings: [
          { component: 'gz', floor: 0.02 },
          { component: 'tmi', floor: 2 },
        ],
        field: [50_000, 60, 20],
      }),
    },
    read: readDesign,
  },
  plan: settings({ mesh: 'a.msh', sweep: { bounds: [[0, 1], '-1,1'], error: ['2%+0.02', 0.05] } }),
  'mesh layout': settings({
    mesh: {
      ...{ centre: [500_075, 7_000_075], size: [200, 200], cell: [50, 50], rotation: 10, padding: 100 },
      ...{ paddingGrowth: 1.4, top: 100, depth: 200, thickness: 25, evenLayers: 2, growth: 1.2 },
    },
  }),
  constraints: settings({
    mesh: 'a.msh',
    holes: {
      ...{ collars: 'collars.csv', deviations: 'survey.csv', intervals: 'density.csv' },
      ...{ hold: { mode: 'fade', distance: 100 }, rocks: [{ name: 'gabbro', density: 3, least: 2.9, greatest: 3.1 }] },
    },
    constraints: [
      { shape: { type: 'polygon', corners: TRIANGLE, top: 50, base: 0 }, effect: { value: 0.3, weight: 2 } },
      { shape: { type: 'brush', strokes: [[[500_050, 7_000_050, 20]]], radius: 40 }, effect: { upper: 0.9 } },
      { shape: { type: 'surface', side: 'inside' }, file: 'a.obj', effect: { lower: -0.5 } },
      { file: 'a.den', role: 'reference', mesh: 'a.msh' },
    ],
  }),
  'reduction steps': withSteps(
    { type: 'drape', height: 1 },
    { type: 'free-air' },
    { type: 'bouguer', density: 2.67 },
    { type: 'terrain', radius: 200 },
  ),
  'quality steps': withSteps(
    { type: 'exclude-area', polygon: TRIANGLE },
    { type: 'repeats', distance: 1 },
    { type: 'thin-blocks', size: 10 },
    { type: 'polynomial', order: 1 },
    { type: 'errors', percent: 2, floor: 0.1 },
  ),
};
