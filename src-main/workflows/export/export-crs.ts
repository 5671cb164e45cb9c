import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError } from '#engine/base/input-error';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Points } from '#engine/geometry/points';
import { isSimulated } from '#main/contract/records';
import type { ExportCrs, Provenance } from '#main/formats/export/content';
import { findCrs, wgs84 } from '#main/geodesy/crs-catalogue';
import { medianPoint } from '#main/geodesy/placement';
import { transformation } from '#main/geodesy/transformation';
import { builtFile } from '#main/runtime/installation';
import type { OpenRun } from './finished-run';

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
  const { forward, warning: doubt } = await transformation(findCrs(label), wgs84(), medianPoint(points));
  const places = Array.from(points.x, (east, row): PlanPoint => {
    const [longitude, latitude] = forward([east, points.y[row]]);
    return [Number(longitude.toFixed(8)), Number(latitude.toFixed(8))];
  });
  if (!places.every((place) => place.every(Number.isFinite)))
    throw new InputError(`its positions cannot be converted from ${label} to longitude and latitude. Use a shapefile.`);
  if (doubt) warnings.push(`${label}: ${doubt}`);
  return places;
}

/** With no coordinate system, GeoJSON gets metres and a warning, and KML is refused. */
export async function lonLatOf(
  { name, crs }: Pick<OpenRun, 'name' | 'crs'>,
  points: Points,
  format: 'geojson' | 'kml',
  warnings: string[],
) {
  if (crs) return degreesOf(points, crs, warnings);
  const reason = `${name} has no coordinate system. Give its survey one on import (--crs), and invert again.`;
  if (format === 'kml') throw new InputError(`KML needs longitude and latitude, and ${reason}`);
  warnings.push(`A GIS expects longitude and latitude, and these positions are metres: ${reason}`);
  return Array.from(points.x, (east, row): PlanPoint => [east, points.y[row]]);
}

export const provenanceOf = ({ project, name, crs, inputs }: OpenRun): Provenance => ({
  title: `${isSimulated(inputs) ? 'Simulated data: ' : ''}${project}, ${name}`,
  isSimulated: isSimulated(inputs),
  crs: crs ? exportCrs(crs) : undefined,
});
