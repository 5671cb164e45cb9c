// Small whole files in every grid format.
import { deflateSync } from 'node:zlib';

/** Every file below holds this grid, which no flip or swap leaves the same. */
export const GRID = {
  columns: 3,
  rows: 2,
  origin: [100, 500],
  spacing: [10, 20],
  rotation: 0,
  values: Float64Array.of(1, 2, 3, 4, NaN, 6),
};

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const little = (Type, ...values) => Buffer.from(Type.from(values).buffer);
const big = (Type, ...values) => joined(...values.map((value) => little(Type, value).reverse()));
const padded = (bytes, length) => joined(bytes, Buffer.alloc(length - bytes.length));

export function gxf(sense, values, more = '') {
  const [points, rows] = [1, -2, 3, -4].includes(sense) ? ['3 10', '2 20'] : ['2 20', '3 10'];
  const sizes = `#POINTS ${points.replace(' ', ' #PTSEPARATION ')} #ROWS ${rows.replace(' ', ' #RWSEPARATION ')}`;
  return `${sizes} #XORIGIN 100 #YORIGIN 500 #SENSE ${sense} #DUMMY 9 ${more} #GRID ${values} `.replaceAll(' ', '\n');
}

export function geosoft(ordering, cells, isCompressed = false) {
  const [counts, steps] =
    ordering === 1
      ? [
          [3, 2],
          [10, 20],
        ]
      : [
          [2, 3],
          [20, 10],
        ];
  const layout = little(Int32Array, isCompressed ? 1026 : 2, 1, ...counts, ordering);
  const header = padded(joined(layout, little(Float64Array, ...steps, 100, 500, 0, 1, 10)), 512);
  const data = little(Int16Array, ...cells);
  const block = joined(Buffer.alloc(16), deflateSync(data));
  return joined(header, isCompressed ? joined(little(Int32Array, 0, 2, 1, 2, 540, 0, block.length), block) : data);
}

export const ers = (space = 'Datum = "GDA94"\nProjection = "MGA54"', at = 'Eastings = 105\nNorthings = 490') =>
  `DatasetHeader Begin\nByteOrder = MSBFirst\nHeaderOffset = 2\nCoordinateSpace Begin\n${space}\nCoordinateSpace End
  RasterInfo Begin\nCellType = IEEE4ByteReal\nNullCellValue = -0.1\nNrOfLines = 2\nNrOfCellsPerLine = 3\nNrOfBands = 2
  CellInfo Begin\nXdimension = 10\nYdimension = 20\nCellInfo End\nRegistrationCellX = 1\nRegistrationCellY = 2
  RegistrationCoord Begin\n${at}\nRegistrationCoord End
  BandId Begin\nValue = "Bouguer"\nUnits = "mGal"\nBandId End\nRasterInfo End\nDatasetHeader End\n`;
export const RAW = [{ name: 'in/A', bytes: joined('..', big(Float32Array, 4, -0.1, 6, 7, 7, 7, 1, 2, 3, 7, 7, 7)) }];

/** A big-endian TIFF of one strip. A tag is a list of shorts, `{ doubles }` or text; null leaves it out. */
export function tiff(changes = {}, data = big(Int16Array, 4, 9, 6, 1, 2, 3)) {
  const tags = Object.entries({
    ...{ 256: [3], 257: [2], 258: [16], 262: [1], 273: [8], 279: [data.length], 339: [2], 42113: '9\0' },
    ...{ 33550: { doubles: [10, 20, 0] }, 33922: { doubles: [0, 0, 0, 95, 530, 0] } },
    ...changes,
  }).filter(([, value]) => value);
  let body = data;
  const entries = tags.map(([tag, value]) => {
    const [type, bytes] = value.doubles
      ? [12, big(Float64Array, ...value.doubles)]
      : Array.isArray(value)
        ? [3, big(Uint16Array, ...value)]
        : [2, Buffer.from(value)];
    const field = bytes.length > 4 ? big(Uint32Array, 8 + body.length) : padded(bytes, 4);
    body = joined(body, bytes);
    return joined(big(Uint16Array, +tag, type), big(Uint32Array, (value.doubles ?? value).length), field);
  });
  const directory = joined(big(Uint16Array, tags.length), ...entries, Buffer.alloc(4));
  return joined('MM\0*', big(Uint32Array, 8 + body.length), body, directory);
}

/** Codes of nine bits, which is their width while the table is small. */
export function lzw(...codes) {
  const bits = [256, ...codes, 257].map((code) => code.toString(2).padStart(9, '0')).join('');
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
}

/** A classic netCDF file of doubles, with a variable z on the axes given. */
export function netcdf(axes, values, attributes = {}) {
  const ints = (...numbers) => big(Int32Array, ...numbers);
  const text = (name) => joined(ints(name.length), padded(Buffer.from(name), 4 * Math.ceil(name.length / 4)));
  const list = (tag, items) => joined(ints(items.length ? tag : 0, items.length), ...items);
  const attribute = ([name, value]) => joined(text(name), ints(6, 1), big(Float64Array, value));
  const named = Object.entries(axes);
  const variables = [
    ...named.map(([name, data], id) => ({ name, data, ids: [id], attributes: {} })),
    { name: 'z', data: values, ids: named.map((_, id) => id), attributes },
  ];
  const entries = variables.map(({ name, data, ids, attributes }, i) => {
    const place = ints(6, 8 * data.length, 400 + 100 * i);
    return joined(text(name), ints(ids.length, ...ids), list(12, Object.entries(attributes).map(attribute)), place);
  });
  const dimensions = named.map(([name, data]) => joined(text(name), ints(data.length)));
  const header = joined('CDF\x01', ints(0), list(10, dimensions), list(12, []), list(11, entries));
  const arrays = variables.map(({ data }) => big(Float64Array, ...data));
  return joined(padded(header, 400), ...arrays.map((bytes, i) => (i < named.length ? padded(bytes, 100) : bytes)));
}

async function netcdf4() {
  const { File, ready } = await import('h5wasm');
  const { FS } = await ready;
  const file = new File('/made.nc', 'w');
  file.create_dataset({ name: 'y', data: Float64Array.of(520, 500) }).make_scale('y');
  file.create_dataset({ name: 'x', data: Float64Array.of(100, 110, 120) }).make_scale('x');
  for (const name of ['first', 'second']) {
    const data = Int16Array.of(8, 9, 12, 2, 4, 6);
    const variable = file.create_dataset({ name, data, shape: [2, 3], chunks: [1, 3], compression: 'gzip' });
    ['/y', '/x'].forEach((axis, i) => variable.attach_scale(i, axis));
    variable.create_attribute('_FillValue', Int16Array.of(9));
    variable.create_attribute('scale_factor', Float64Array.of(0.5));
    variable.create_attribute('units', 'mGal');
  }
  file.close();
  return FS.readFile('/made.nc');
}

export const TEXTS = {
  'GXF sense 1': gxf(1, '1 2 3 4 9 6'),
  'GXF sense -1': gxf(-1, '1 4 2 9 3 6'),
  'GXF sense 2': gxf(2, '4 1 9 2 6 3'),
  'GXF sense -2': gxf(-2, '4 9 6 1 2 3'),
  'GXF sense 3': gxf(3, '6 9 4 3 2 1'),
  'GXF sense -3': gxf(-3, '6 3 9 2 4 1'),
  'GXF sense 4': gxf(4, '3 6 2 9 1 4'),
  'GXF sense -4': gxf(-4, '3 2 1 6 9 4'),
  'GXF with a transform': gxf(1, '0 2 4 6 9 10', '#TRANSFORM 0.5,1'),
  'Surfer text': 'DSAA\n3 2\n100 120\n500 520\n1 6\n1 2 3\n\n4 1.70141e38\n6\n',
  'ESRI by corner': 'ncols 3\nnrows 2\nxllcorner 95\nyllcorner 490\ndx 10\ndy 20\n4 -9999 6\n1 2 3\n',
  'ESRI by centre':
    'nrows 2\nncols 3\nxllcenter 100,0\nyllcenter 500\ndx 10\ndy 20\nNODATA_value nan\n4,000 nan 6 1 2 3',
  'ER Mapper': ers(),
};
export const FILES = {
  ...TEXTS,
  'GXF in base 90': gxf(1, '&%&&&\' $note &(""%&!!&*', '#GTYPE 2 #TRANSFORM 1,-89'),
  'Geosoft by rows': geosoft(1, [0, 10, 20, 30, -32767, 50]),
  'Geosoft by columns, compressed': geosoft(-1, [0, 30, 10, -32767, 20, 50], true),
  'Surfer 6': joined(
    'DSBB',
    little(Int16Array, 3, 2),
    little(Float64Array, 100, 120, 500, 520, 1, 6),
    little(Float32Array, 1, 2, 3, 4, 1.70141e38, 6),
  ),
  'Surfer 7': joined(
    ...['DSRB', little(Int32Array, 4, 2), 'GRID', little(Int32Array, 72, 2, 3)],
    ...[little(Float64Array, 100, 500, 10, 20, 1, 6, 0, -5), 'DATA', little(Int32Array, 48)],
    little(Float64Array, 1, 2, 3, 4, -5, 6),
  ),
  'GeoTIFF by area': tiff(),
  'GeoTIFF by point': tiff({ 33922: { doubles: [1, 1, 0, 110, 500, 0] }, 34735: [1, 1, 0, 1, 1025, 0, 1, 2] }),
  'GeoTIFF from the south-east': tiff(
    { 33550: null, 34264: { doubles: [-10, 0, 0, 125, 0, 20, 0, 490, 0, 0, 0, 0, 0, 0, 0, 1] } },
    big(Int16Array, 3, 2, 1, 6, 9, 4),
  ),
  'GeoTIFF with a predictor': tiff({ 259: [8], 317: [2] }, deflateSync(big(Int16Array, 4, 5, -3, 1, 1, 1))),
  'GeoTIFF in LZW': tiff({ 259: [5], 317: [2] }, lzw(0, 4, 0, 5, 255, 253, 0, 1, 264, 264)),
  'GeoTIFF in PackBits': tiff({ 259: [32773] }, joined([11], big(Int16Array, 4, 9, 6, 1, 2, 3))),
  'GeoTIFF in a tile': tiff(
    { 273: null, 279: null, 322: [4], 323: [2], 324: [8], 325: [16] },
    big(Int16Array, 4, 9, 6, 0, 1, 2, 3, 0),
  ),
  'netCDF, packed': netcdf({ y: [500, 520], x: [100, 110, 120] }, [0, 2, 4, 6, 9, 10], {
    _FillValue: 9,
    scale_factor: 0.5,
    add_offset: 1,
  }),
  'netCDF, swapped and descending': netcdf({ x: [120, 110, 100], y: [520, 500] }, [6, 3, NaN, 2, 4, 1]),
  'netCDF-4': await netcdf4(),
};
