// Shapefiles, KML and GeoJSON, each by way of GeoJSON.
import type { Feature, FeatureCollection, GeoJSON, Geometry, Position } from 'geojson';
import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { MapShape } from '#main/contract/layers';
import type { Candidate, Format } from '../format';
import { decodeText } from '../text/decode';

const MAX_VERTICES = 2_000_000;
const MAX_FIELD_LENGTH = 200;

function partsOf(geometry: Geometry | null): [MapShape['type'], Position[][]][] {
  switch (geometry?.type) {
    case 'Point':
      return [['point', [[geometry.coordinates]]]];
    case 'MultiPoint':
      return [['point', [geometry.coordinates]]];
    case 'LineString':
      return [['line', [geometry.coordinates]]];
    case 'MultiLineString':
      return [['line', geometry.coordinates]];
    case 'Polygon':
      return [['area', geometry.coordinates]];
    case 'MultiPolygon':
      return [['area', geometry.coordinates.flat()]];
    case 'GeometryCollection':
      return geometry.geometries.flatMap(partsOf);
    default:
      return [];
  }
}

function shapesOf(name: string, json: GeoJSON | FeatureCollection<Geometry | null>): MapShape[] {
  const features: Pick<Feature<Geometry | null>, 'geometry' | 'properties'>[] =
    json.type === 'FeatureCollection'
      ? json.features
      : json.type === 'Feature'
        ? [json]
        : [{ geometry: json, properties: null }];
  let count = 0;
  const shapes = features.flatMap(({ geometry, properties }, place) => {
    const plain = Object.entries(properties ?? {}).filter(([, value]) => value !== null && typeof value !== 'object');
    const fields = Object.fromEntries(plain.map(([key, value]) => [key, String(value).slice(0, MAX_FIELD_LENGTH)]));
    const vertex = ([x, y]: Position): PlanPoint => {
      if (++count > MAX_VERTICES)
        throw new InputError(
          `${name} has over ${integerText(MAX_VERTICES)} vertices, which is the limit. Clip it to the area.`,
        );
      if (!Number.isFinite(x) || !Number.isFinite(y))
        throw new InputError(`${name}, feature ${place + 1}: a position is not two numbers.`);
      return [x, y];
    };
    return partsOf(geometry).map(([type, parts]) => ({
      type,
      parts: parts.filter((part) => part.length > 0).map((part) => part.map(vertex)),
      fields,
    }));
  });
  if (count === 0) throw new InputError(`${name} holds no points, lines or areas.`);
  return shapes.filter(({ parts }) => parts.length > 0);
}

async function readShapefile(file: Candidate) {
  if (2 * Buffer.from(file.bytes.subarray(24, 28)).readInt32BE() > file.bytes.length)
    throw new Error('It is cut short.');
  const { read } = await import('shapefile');
  const [table, page] = [file.companion('dbf'), file.companion('cpg')];
  const encoding = page && /utf-?8/i.test(decodeText(page).text) ? 'utf-8' : 'windows-1252';
  return read(new Uint8Array(file.bytes), table && new Uint8Array(table.bytes), { encoding });
}

async function readKml(text: string) {
  const [{ kml }, { DOMParser, onErrorStopParsing }] = await Promise.all([
    import('@tmcw/togeojson'),
    import('@xmldom/xmldom'),
  ]);
  // The library's time grows with the square of a run of spaces.
  const tidied = text.trimStart().replace(/\s{50,}/g, ' ');
  return kml(new DOMParser({ onError: onErrorStopParsing }).parseFromString(tidied, 'text/xml'));
}

function readGeoJson(text: string) {
  const json = JSON.parse(text) as GeoJSON & { crs?: { properties?: { name?: string } } };
  const code = /EPSG\D*(\d+)$/i.exec(json.crs?.properties?.name ?? '')?.[1];
  return { json, crs: code && `EPSG:${code}` };
}

type Parsed = { readonly json: Parameters<typeof shapesOf>[1]; readonly crs?: string };

const shapesBy = (parse: (file: Candidate) => Promise<Parsed>) => async (file: Candidate) => {
  try {
    const { json, crs } = await parse(file);
    return { shapes: shapesOf(file.name, json), crs };
  } catch (error) {
    if (error instanceof InputError) throw error;
    // A parser's own message says where. A TypeError only says that some part is missing.
    const detail = error instanceof TypeError ? '' : ` ${(error as Error).message.split('\n')[0].slice(0, 200)}`;
    throw new InputError(`${file.name} is damaged, or is no shapefile, KML or GeoJSON.${detail}`);
  }
};

export const SHAPEFILE: Format<'layer'> = {
  holds: 'layer',
  recognize: ({ bytes }) =>
    bytes.length >= 100 && Buffer.from(bytes.subarray(0, 4)).readInt32BE() === 9994 && bytes[28] === 0xe8,
  companions: ['dbf', 'shx', 'prj', 'cpg', 'sbn', 'sbx', 'qix', 'qmd'],
  read: shapesBy(async (file) => ({ json: await readShapefile(file) })),
};

export const KML_OR_GEOJSON: Format<'layer'> = {
  holds: 'layer',
  recognize: ({ head }) =>
    /^\s*(\{[^]*"type"\s*:\s*"(Feature|(Multi)?(Point|LineString|Polygon))|<[^]*<kml\b)/.test(head.slice(0, 4096)),
  read: shapesBy(async ({ text }) =>
    text.trimStart().startsWith('<') ? { json: await readKml(text), crs: 'EPSG:4326' } : readGeoJson(text),
  ),
};
