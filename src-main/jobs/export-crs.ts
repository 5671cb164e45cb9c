import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import type { Points } from '../../native-workers/geometry/points';
import { InputError } from '../../native-workers/input-error';
import type { ExportCrs } from '../formats/export/content';
import { findCrs } from './crs-catalogue';
import { builtFile } from './installation';
import { withoutGrids } from './placement';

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
  const code = Number(/\d+/.exec(label)![0]);
  const isRescaled = findCrs(label).unit !== 'm';
  const texts = JSON.parse(gunzipSync(readFileSync(builtFile('node', 'epsg-wkt.json.gz'))).toString()) as Record<
    number,
    string | undefined
  >;
  const wkt = texts[code];
  return { label, code, isRescaled, wkt: wkt && isRescaled ? inMetres(wkt) : wkt };
}

/** WGS 84 longitude and latitude, to about a millimetre. */
export async function degreesOf({ x, y }: Points, label: string, warnings: string[]): Promise<PlanPoint[]> {
  const { default: proj4 } = await import('proj4');
  const crs = findCrs(label);
  const gridless = withoutGrids(crs);
  if (
    gridless !== crs.definition ||
    !/\+(datum=(WGS84|NAD83)|towgs84|ellps=(GRS80|WGS84)|nadgrids=@null)/.test(gridless)
  )
    warnings.push(`Plumbline lacks the datum shift from ${label} to WGS 84, so positions may be off by 100 m or more.`);
  try {
    const converter = proj4(gridless, 'WGS84');
    const places = Array.from(x, (east, row): PlanPoint => {
      const [longitude, latitude] = converter.forward([east, y[row]], true);
      return [Number(longitude.toFixed(8)), Number(latitude.toFixed(8))];
    });
    if (places.every((place) => place.every(Number.isFinite))) return places;
  } catch {
    // The message below serves for a projection that proj4 lacks too.
  }
  throw new InputError(`its positions cannot be converted from ${label} to longitude and latitude. Use a shapefile.`);
}
