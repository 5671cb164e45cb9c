// Contours as lines in space, for CAD and a GIS.
import type { MapPoint } from '#engine/geometry/cell-model';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { pointsFrom } from '#engine/geometry/points';
import { bytesOf, coordinate, textFile } from './bytes';
import { positionsText, quantityText, type Provenance, type Quantity, type Written } from './content';
import { dxfFile, polyline } from './dxf';
import { shapefileOf } from './shapefile';

export interface Contours extends Provenance {
  readonly quantity: Quantity;
  readonly lines: readonly { readonly level: number; readonly points: readonly MapPoint[] }[];
}

const POLYLINE_Z = 13;

/** A 3-D polyline for each, on a layer named for its level. */
export function writeContourDxf(contours: Contours): Written {
  const layerOf = (level: number) => `${contours.quantity.key}_${level}`.replace('.', '_').slice(0, 31);
  function* entities() {
    for (const { level, points } of contours.lines) yield* polyline(layerOf(level), points);
  }
  const layers = [...new Set(contours.lines.map(({ level }) => layerOf(level)))];
  return dxfFile(contours, `Contours: ${quantityText(contours.quantity)}.`, layers, 5, entities());
}

export function writeContourShapefile(contours: Contours): Written {
  const records = contours.lines.map(({ points }) => {
    const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
    const [low, high] = [Math.min, Math.max].map((end) => [x, y, z].map((all) => all.reduce((a, b) => end(a, b))));
    return Buffer.concat(
      [
        Int32Array.of(POLYLINE_Z),
        Float64Array.of(low[0], low[1], high[0], high[1]),
        Int32Array.of(1, points.length, 0),
        Float64Array.from(points.flatMap(([east, north]) => [east, north])),
        Float64Array.from([low[2], high[2], ...z]),
      ].map(bytesOf),
    );
  });
  const { key, label } = contours.quantity;
  const columns = [
    { key, meaning: label, values: Float64Array.from(contours.lines, ({ level }) => level) },
    ...(contours.isSimulated ? [{ key: 'simulated', meaning: '', values: records.map(() => 'yes') }] : []),
  ];
  return shapefileOf(
    contours,
    POLYLINE_Z,
    pointsFrom(contours.lines.flatMap(({ points }) => points)),
    records,
    columns,
  );
}

/** `places` are those of all the lines' points in turn. */
export function writeContourGeoJson(contours: Contours, places: readonly PlanPoint[]): Written {
  let next = 0;
  const features = contours.lines.map(({ level, points }) => ({
    type: 'Feature',
    geometry: { type: 'LineString', coordinates: points.map(([, , z]) => [...places[next++], coordinate(z)]) },
    properties: { [contours.quantity.key]: level },
  }));
  const description = `Contours: ${quantityText(contours.quantity)}. Made in: ${positionsText(contours)}`;
  return {
    geojson: textFile([JSON.stringify({ type: 'FeatureCollection', title: contours.title, description, features })]),
  };
}
