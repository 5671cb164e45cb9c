// GeoJSON and KML, whose positions are WGS 84 longitude and latitude. The map's own stay among the attributes.
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { escaped } from '../text/markup';
import { textFile } from './bytes';
import { allColumns, positionsText, type PointTable, type Writer, type Writers, type Written } from './content';

const descriptionOf = (table: PointTable) =>
  [
    `x, y and z: ${positionsText(table)}`,
    ...table.columns.map(({ key, meaning }) => `${key}: ${meaning}.`),
    ...table.remarks,
  ].join(' ');

export function writeGeoJson(table: PointTable, places: readonly PlanPoint[]): Written {
  const columns = allColumns(table);
  function* lines() {
    const head = { type: 'FeatureCollection', name: table.name, title: table.title, description: descriptionOf(table) };
    yield `${JSON.stringify(head).slice(0, -1)},"features":[`;
    for (const [row, place] of places.entries()) {
      const geometry = { type: 'Point', coordinates: [...place, table.points.z[row]] };
      const properties = Object.fromEntries(columns.map(({ key, values }) => [key, values[row]]));
      yield JSON.stringify({ type: 'Feature', geometry, properties }) + (row + 1 < places.length ? ',' : '');
    }
    yield ']}';
  }
  return { geojson: textFile(lines()) };
}

/** Points lie on the ground, since a globe would hide a body at its true depth. */
export function writeKml(table: PointTable, places: readonly PlanPoint[]): Written {
  const names = table.columns.find(({ key }) => key === 'name');
  const columns = allColumns(table).filter((column) => column !== names);
  // A globe shows these as HTML once the XML is read, so they are escaped for both.
  const shown = (text: string) => escaped(text.replace(/[&<>]/g, escaped));
  function* lines() {
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>';
    yield `<name>${escaped(table.title)}</name><description>${shown(descriptionOf(table))}</description>`;
    yield '<Schema name="row" id="row">';
    for (const { key, values } of columns)
      yield `<SimpleField name="${key}" type="${Array.isArray(values) ? 'string' : 'double'}"/>`;
    yield '</Schema>';
    for (const [row, place] of places.entries()) {
      const fields = columns
        .filter(({ values }) => !Number.isNaN(values[row]))
        .map(({ key, values }) => `<SimpleData name="${key}">${shown(String(values[row]))}</SimpleData>`);
      yield `<Placemark>${names ? `<name>${escaped(String(names.values[row]))}</name>` : ''}`;
      yield `<ExtendedData><SchemaData schemaUrl="#row">${fields.join('')}</SchemaData></ExtendedData>`;
      yield `<Point><coordinates>${place.join()}</coordinates></Point></Placemark>`;
    }
    yield '</Document></kml>';
  }
  return { kml: textFile(lines()) };
}

const inDegrees =
  (format: 'geojson' | 'kml', write: typeof writeKml): Writer =>
  async (content) => {
    const table = content.table();
    return write(table, await content.lonLat(table, format));
  };

export const WRITERS: Writers = { geojson: inDegrees('geojson', writeGeoJson), kml: inDegrees('kml', writeKml) };
