import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { nodeAt, type Grid } from '#engine/geometry/grid';
import { baseName } from '../archive';
import type { Candidate, Format } from '../format';
import { errorAt, quoted, type SourceFile, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseEitherMark, parseNumber } from '../text/numbers';
import { asStored, cellBytes, cellTypeOf, readCells, type CellType } from './binary';
import { epsgOf, metresIn, type Coordinates } from './crs';
import { errorIn, requireBytes, requireNodes } from './faults';
import type { GridFile } from './grid-file';
import { channelOf, firstBandWarnings, unpackValues } from './values';

/** Some writers fill up the last disk block. */
const PADDING_BYTES = 512;

const isErMapper = ({ head }: Candidate) => /^[ \t]*DatasetHeader[ \t]+Begin\b/im.test(head);

/** The base name of the raw file that a header describes. */
function erMapperDataName(source: SourceText): string {
  const named = readErsHeader(source).text('DataFile');
  return named ? baseName(named) : baseName(source.name).replace(/\.[^.]*(\.gz)?$/i, '');
}

function dataFileOf(source: SourceText, companions: readonly SourceFile[]): SourceFile {
  const wanted = erMapperDataName(source);
  const found =
    companions.find(({ name }) => baseName(name) === wanted) ??
    companions.find(({ name }) => baseName(name).toLowerCase() === wanted.toLowerCase());
  if (found) return found;
  throw new InputError(
    `${source.name} is an ER Mapper header, and its values are in the file "${wanted}", which is missing. Give both files together.`,
  );
}

function cellTypeIn(name: string, header: ErsHeader): CellType {
  const stated = header.text('RasterInfo.CellType') ?? '';
  const [, realBytes, unsigned, bits] = /^(?:IEEE(\d)ByteReal|(un)?signed(\d+)BitInteger)$/i.exec(stated) ?? [];
  const type = realBytes ? cellTypeOf('Float', 8 * +realBytes) : cellTypeOf(unsigned ? 'Uint' : 'Int', +bits);
  if (!type) throw errorIn(name, 'header', `${quoted(stated)} is not a CellType of ER Mapper.`);
  return type;
}

function coordinatesOf(header: ErsHeader): Coordinates {
  const [datum, projection, type, units] = ['Datum', 'Projection', 'CoordinateType', 'Units'].map(
    (key) => header.text(`CoordinateSpace.${key}`) ?? '',
  );
  const isCode = (text: string) => /^EPSG:\d+$/i.test(text);
  const isLocal = /^(RAW|LOCAL|)$/i.test(projection);
  const isGeographic =
    /^GEODETIC$/i.test(projection) || ((isLocal || isCode(projection)) && /^(LATLONG|LL)$/i.test(type));
  const named = isCode(projection) ? projection.toUpperCase() : `${datum} / ${projection}`;
  const crs = isLocal ? undefined : (epsgOf(datum, projection) ?? named);
  return isGeographic ? { crs, isGeographic } : { crs, metresPerUnit: metresIn(units) };
}

function registration(name: string, header: ErsHeader, isGeographic = false): [number, number] {
  const path = (key: string) => `RasterInfo.RegistrationCoord.${key}`;
  if (header.text(path('MetersX'))) return [header.number(path('MetersX')), header.number(path('MetersY'))];
  if (!header.text(path('Longitude'))) return [header.number(path('Eastings')), header.number(path('Northings'))];
  if (!isGeographic) throw errorIn(name, 'header', 'the grid is projected, but is registered in degrees.');
  return [header.angle(path('Longitude')), header.angle(path('Latitude'))];
}

function readFirstBand(name: string, header: ErsHeader, data: SourceFile, shape: Omit<Grid, 'values'>, bands: number) {
  const { columns, rows } = shape;
  const type = cellTypeIn(name, header);
  const byteOrder = header.text('ByteOrder') ?? '';
  if (cellBytes(type) > 1 && !/^[LM]SBFirst$/i.test(byteOrder))
    throw errorIn(name, 'header', 'ByteOrder must be LSBFirst or MSBFirst.');
  const offset = header.number('HeaderOffset', 0);
  if (!Number.isInteger(offset) || offset < 0) throw errorIn(name, 'header', 'HeaderOffset is not a number of bytes.');
  const lineBytes = columns * bands * cellBytes(type);
  const end = offset + rows * lineBytes;
  requireBytes(data, end, `the values that ${name} declares`);
  if (data.bytes.length >= end + PADDING_BYTES)
    throw errorIn(data.name, `byte ${integerText(end)}`, `the file goes on past the values that ${name} declares.`);

  const values = new Float64Array(columns * rows);
  const isLittleEndian = /^L/i.test(byteOrder);
  for (let row = 0; row < rows; row++) {
    const start = offset + (rows - 1 - row) * lineBytes;
    readCells(data.bytes, { type, isLittleEndian, start }, values.subarray(row * columns, (row + 1) * columns));
  }
  const nullPath = 'RasterInfo.NullCellValue';
  const blank = /nan/i.test(header.text(nullPath) ?? '') ? NaN : header.number(nullPath, NaN);
  return unpackValues(values, [asStored(blank, type)]);
}

function readErMapper(source: Candidate): GridFile {
  const { name, companions } = source;
  const header = readErsHeader(source);
  if (!header.isComplete) throw errorIn(name, 'header', 'the file ends before "DatasetHeader End".');
  if (!/^Raster$/i.test(header.text('DataType') ?? 'Raster') || /^Transl/i.test(header.text('DataSetType') ?? ''))
    throw errorIn(name, 'header', 'it describes vectors or a file of another format, not an ER Mapper grid.');
  const [columns, rows] = [header.number('RasterInfo.NrOfCellsPerLine'), header.number('RasterInfo.NrOfLines')];
  requireNodes(name, 'header', columns, rows);
  const bands = header.number('RasterInfo.NrOfBands', 1);
  if (!Number.isInteger(bands) || bands < 1) throw errorIn(name, 'header', 'NrOfBands must be 1 or more.');
  const title = header.text('RasterInfo.BandId.Value');
  if (bands >= 3 && cellTypeIn(name, header) === 'Uint8' && /^red\b/i.test(title ?? 'red'))
    throw errorIn(name, 'header', 'this is a colour picture, not values. Export the data grid.');

  const coordinates = coordinatesOf(header);
  const step = (axis: string) => header.number(`RasterInfo.CellInfo.${axis}dimension`);
  const cell = (axis: string) => header.number(`RasterInfo.RegistrationCell${axis}`, 0);
  const rotation = header.angle('CoordinateSpace.Rotation', 0);
  const frame = { columns, rows, spacing: [step('X'), step('Y')] as const, rotation };
  // Registration cells are counted east and south from the outer north-west corner.
  const registered = { ...frame, origin: registration(name, header, coordinates.isGeographic) };
  const shape = { ...frame, origin: nodeAt(registered, 0.5 - cell('X'), cell('Y') - rows + 0.5) };
  const turned = `${name} is rotated by ${rotation}°, taken as anticlockwise about its registration point. Check its position.`;
  return {
    format: 'ER Mapper grid',
    grid: { ...shape, values: readFirstBand(name, header, dataFileOf(source, companions), shape, bands) },
    ...channelOf(title, header.text('RasterInfo.BandId.Units')),
    ...coordinates,
    warnings: [...firstBandWarnings(name, bands), ...(rotation ? [turned] : [])],
  };
}

type ErsHeader = ReturnType<typeof readErsHeader>;

function parseAngle(text: string): number {
  const [degrees, minutes = 0, seconds = 0] = text.split(':').map((part) => parseNumber(part));
  // The sign is read from the text, because -0:30:0 has none in its degrees.
  return (text.startsWith('-') ? -1 : 1) * (Math.abs(degrees) + minutes / 60 + seconds / 3600);
}

function readErsHeader({ name, text }: SourceText) {
  const entries = new Map<string, { value: string; line: number }>();
  const blocks: string[] = [];
  forEachLine(text, (raw, line) => {
    const content = raw.trim();
    const [, block, edge] = /^(\w+)\s+(begin|end)\b/i.exec(content) ?? [];
    if (edge?.toLowerCase() === 'begin') blocks.push(block);
    else if (edge) blocks.pop();
    const [, key, inQuotes, bare] = /^(\w+)\s*=\s*(?:"([^"]*)"|([^#]*))/.exec(content) ?? [];
    if (!key || blocks.length > 3) return;
    const path = [...blocks.slice(1), key].join('.').toLowerCase();
    if (!entries.has(path)) entries.set(path, { value: (inQuotes ?? bare).trim(), line });
  });
  const parsedBy = (parse: (text: string) => number) => (path: string, fallback?: number) => {
    const entry = entries.get(path.toLowerCase());
    if (!entry) {
      if (fallback === undefined) throw errorIn(name, 'header', `${path} is missing.`);
      return fallback;
    }
    const value = parse(entry.value);
    if (Number.isNaN(value)) throw errorAt(name, entry.line, `${path} needs a number, not ${quoted(entry.value)}.`);
    return value;
  };
  return {
    /** The value at a path below DatasetHeader, such as RasterInfo.NrOfLines. Of repeated blocks, the first counts. */
    text: (path: string) => entries.get(path.toLowerCase())?.value,
    number: parsedBy(parseEitherMark),
    /** Degrees, from degrees:minutes:seconds. */
    angle: parsedBy(parseAngle),
    isComplete: blocks.length === 0,
  };
}

export const ER_MAPPER: Format<'grid'> = {
  holds: 'grid',
  recognize: isErMapper,
  pair: {
    header: 'ers',
    otherHalf: (file) => (isErMapper(file) ? [erMapperDataName({ name: file.name, text: file.head })] : []),
  },
  read: readErMapper,
};
