import { InputError, withErrorContext } from '#engine/base/input-error';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { boxAround } from '#engine/geometry/north-aligned';
import type { DocumentData } from '#main/contract/documents';
import { PICTURE_TILES } from '#main/contract/layers';
import type { PackedArrays } from '#main/contract/packed-array';
import { isOriginal, type DocumentItem } from '#main/contract/records';
import { baseName, stemOf, unzipped, zipMembers } from '#main/formats/archive';
import { readPrj, type StatedSystem } from '#main/formats/crs/prj';
import { rescaled } from '#main/formats/crs/proj-terms';
import { Candidate } from '#main/formats/format';
import { PICTURE } from '#main/formats/layers/picture';
import { KML_OR_GEOJSON, SHAPEFILE } from '#main/formats/layers/shapes';
import { formatOf, isSidecar } from '#main/formats/registry';
import { hasExtension, type SourceFile } from '#main/formats/source';
import { decodeText } from '#main/formats/text/decode';
import { TO_METRES } from '#main/formats/units';
import { findCrs, wgs84 } from '#main/geodesy/crs-catalogue';
import { medianPoint, planOf } from '#main/geodesy/placement';
import { transformation } from '#main/geodesy/transformation';
import { packFiles, unpack } from '#main/runtime/packing';

const DEFAULT_LOOK = { opacity: 0.7, colour: '#c2571a', fields: [], colourBy: null, labelBy: null };

/** Map layers often come with a text file of notes. */
const isLayerFile = ({ name }: SourceFile) => !isSidecar(name) && !hasExtension(name, ['txt']);

/** Out of any zip or KMZ. A KMZ's pictures are only its icons. */
function members(file: SourceFile): SourceFile[] {
  const all = zipMembers(file).map(({ path }) => path);
  const paths = all.some((path) => /\.kml$/i.test(path)) ? all.filter((path) => /\.kml$/i.test(path)) : all;
  if (paths.length === 0) return [file];
  return Object.entries(unzipped(file, paths)).map(([path, bytes]) => ({
    name: path === 'doc.kml' ? file.name : baseName(path),
    bytes,
  }));
}

interface Systems {
  /** What a .prj file says. */
  readonly projection?: StatedSystem;
  readonly stated?: string;
  /** What metres that state no system are in, if not the working one. */
  readonly assumed?: string;
  readonly working?: string;
}

function readProjection(file?: SourceFile): StatedSystem | undefined {
  const text = file ? decodeText(file).text.trim() : '';
  const projection = text.startsWith('+') ? { crs: text } : readPrj(text);
  if (text && !projection) throw new InputError(`${file!.name} does not describe a coordinate system.`);
  return projection;
}

/** `middle` is in the layer's own coordinates. */
async function converterFor(
  name: string,
  middle: PlanPoint,
  { projection, stated, assumed, working }: Systems,
  warnings: string[],
) {
  const looksGeographic = !projection && Math.abs(middle[0]) <= 360 && Math.abs(middle[1]) <= 90;
  const own = projection?.crs ? rescaled(projection.crs) : stated;
  const named = own ?? (looksGeographic ? undefined : assumed);
  const source = named
    ? withErrorContext(name, () => findCrs(named))
    : looksGeographic && working
      ? wgs84()
      : undefined;
  if (!source || !working) {
    if (source?.unit === 'deg')
      throw new InputError(
        `${name} is in degrees, and the project has no coordinate system. Give the survey one, under "Columns and units".`,
      );
    if (source || working)
      warnings.push(
        `${source ? 'The project' : name} has no coordinate system, so the positions are taken as they stand.`,
      );
    return (point: PlanPoint) => point;
  }
  if (!named) warnings.push(`${name} gives longitude and latitude with no datum. Took WGS 84.`);
  const scale = projection?.metresPerUnit ?? (own && source.unit !== 'deg' ? TO_METRES[source.unit] : 1);
  const scaled = ([x, y]: PlanPoint): PlanPoint => [x * scale, y * scale];
  const { forward, warning: doubt } = await transformation(source, findCrs(working), scaled(middle));
  if (doubt) warnings.push(`${name}: ${doubt}`);
  return (point: PlanPoint): PlanPoint => {
    const [east, north] = forward(scaled(point));
    if (!Number.isFinite(east + north))
      throw new InputError(`${name}: its positions cannot be converted to ${working}. Check its coordinate system.`);
    return [Math.round(east * 100) / 100, Math.round(north * 100) / 100];
  };
}

async function readLayer({ name, bytes }: SourceFile, all: readonly SourceFile[], working?: string, assumed?: string) {
  const companions = all.filter((other) => stemOf(other.name).toLowerCase() === stemOf(name).toLowerCase());
  const file = new Candidate({ name, bytes, companions });
  const systems = { projection: readProjection(file.companion('prj')), working, assumed };
  const warnings: string[] = [];
  const converterAt = (middle: PlanPoint, stated?: string) =>
    converterFor(name, middle, { ...systems, stated }, warnings);
  const originals = Object.fromEntries(companions.map((one) => [`file:${baseName(one.name)}`, one.bytes]));
  const layer = (
    points: readonly PlanPoint[],
    own: Partial<DocumentData<'layer'>>,
    files: Record<string, Uint8Array>,
  ) => {
    const [east, north] = boxAround(points);
    const data = { east, north, ...DEFAULT_LOOK, warnings, ...own };
    return { name: stemOf(file.name), data, ...packFiles({ ...originals, ...files }) };
  };

  const format = formatOf(file, 'layer') ?? KML_OR_GEOJSON;
  const read = await format.read(file);
  if ('picture' in read) {
    const { affine, bytes: pixels, crs, ...size } = read.picture;
    const [a, b, c, d, e, f] = affine;
    const convert = await converterAt([(a + b) / 2 + c, (d + e) / 2 + f], crs);
    const nodes = Array.from({ length: (PICTURE_TILES + 1) ** 2 }, (_, node) => {
      const u = (node % (PICTURE_TILES + 1)) / PICTURE_TILES;
      const v = Math.floor(node / (PICTURE_TILES + 1)) / PICTURE_TILES;
      return [...convert([a * u + b * v + c, d * u + e * v + f])] as [number, number];
    });
    return layer(nodes, { picture: { ...size, nodes } }, { picture: pixels });
  }

  if (format === SHAPEFILE && !file.companion('dbf'))
    warnings.push(`${file.name} came without its .dbf file, so its shapes have no names.`);
  const middle = medianPoint(planOf(read.shapes.map(({ parts }) => parts[0][0])));
  const convert = await converterAt(middle, read.crs);
  const shapes = read.shapes.map((shape) => ({ ...shape, parts: shape.parts.map((part) => part.map(convert)) }));
  const fields = [...new Set(shapes.flatMap((shape) => Object.keys(shape.fields)))].slice(0, 200);
  return layer(
    shapes.flatMap(({ parts }) => parts.flat()),
    { fields },
    { shapes: Buffer.from(JSON.stringify(shapes)) },
  );
}

/** A layer for each main file among them, in the project's coordinates. */
export async function importLayers({
  files,
  workingCrs,
  assumedCrs,
}: {
  files: readonly SourceFile[];
  workingCrs?: string;
  assumedCrs?: string;
}) {
  const all = files.flatMap(members);
  const mains = all.filter(isLayerFile);
  if (mains.length === 0)
    throw new InputError(`${files[0].name} only goes with a map layer. Give the .shp file or the picture with it.`);
  return Promise.all(mains.map((file) => readLayer(file, all, workingCrs, assumedCrs)));
}

/** A layer read again from its own files into another system, looking as the user left it. */
export async function placeLayerAgain(layer: DocumentItem, arrays: PackedArrays, working: string, formerCrs?: string) {
  const { opacity, colour, colourBy, labelBy, picture, assumedCrs = formerCrs } = layer.data as DocumentData<'layer'>;
  const all = Object.entries(layer.files).flatMap(([key, hash]) =>
    isOriginal(key) ? [{ name: key.slice('file:'.length), bytes: unpack<'u8'>(arrays, hash) }] : [],
  );
  const main = all.find((file) => isLayerFile(file) && PICTURE.recognize(new Candidate(file)) === Boolean(picture));
  if (!main) return undefined;
  const read = await readLayer(main, all, working, assumedCrs);
  return {
    data: { ...read.data, opacity, colour, colourBy, labelBy, assumedCrs },
    files: read.hashes,
    arrays: read.arrays,
  };
}
