import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import type { Points } from '../../native-workers/geometry/points';
import { InputError } from '../../native-workers/input-error';
import type { ExportCrs } from '../formats/export/content';
import { findCrs, wgs84 } from './crs-catalogue';
import { transformation } from './geodesy/transformation';
import { builtFile } from './installation';
import { middleOf } from './placement';

/** A projection's own unit is the last that its WKT names. Its code goes, since the system is no longer that one. */
function inMetres(wkt: string): string {
  const start = wkt.lastIndexOf('UNIT[');
  const metres = Number(/,([\d.]+)/.exec(wkt.slice(start))![1]);
  const projection = wkt
    .slice(0, start)
    .replace(/^PROJCS\["[^"]*/, '$& in metres')
    .replace(
      /("false_(?:easting|northing)",)([^\]]+)/g,
      (_, key: string, value: string) => key + Number(value) * metres,
    );
  return `${projection}UNIT["metre",1]]`;
}

/** Positions are in metres even where the system itself is in feet. */
export function exportCrs(label: string): ExportCrs {
  // GeoTIFF's code for a system that is not defined is 0.
  const { code = 0, unit } = findCrs(label);
  const isRescaled = unit !== 'm';
  const texts = JSON.parse(gunzipSync(readFileSync(builtFile('node', 'epsg-wkt.json.gz'))).toString()) as Record<
    number,
    string | undefined
  >;
  const wkt = texts[code];
  return { label, code, isRescaled, wkt: wkt && isRescaled ? inMetres(wkt) : wkt };
}

/** WGS 84 longitude and latitude, rounded to about a millimetre. */
export async function degreesOf(points: Points, label: string, warnings: string[]): Promise<PlanPoint[]> {
  if (points.x.length === 0) return [];
  const { forward, doubt } = await transformation(findCrs(label), wgs84(), middleOf(points));
  const places = Array.from(points.x, (east, row): PlanPoint => {
    const [longitude, latitude] = forward([east, points.y[row]]);
    return [Number(longitude.toFixed(8)), Number(latitude.toFixed(8))];
  });
  if (!places.every((place) => place.every(Number.isFinite)))
    throw new InputError(`its positions cannot be converted from ${label} to longitude and latitude. Use a shapefile.`);
  if (doubt) warnings.push(`${label}: ${doubt}`);
  return places;
}
