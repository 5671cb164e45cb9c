// A profile as files for other programs.
import type { Download } from '#main/contract/export-formats';
import type { ProfileFormat } from '#main/contract/profile';
import { COMPONENTS } from '#main/contract/quantities';
import { coordinate, utf8 } from '#main/formats/export/bytes';
import { writeColumnsCsv } from '#main/formats/export/csv';
import { dxfFile, layerName, polyline } from '#main/formats/export/dxf';
import { exportCrs } from '#main/workflows/export/export-crs';
import { asOneFile } from '#main/workflows/export/export-job';
import { drawProfile } from '#main/workflows/report/figures/profile';
import { lengthOf, placeOn } from './line';
import type { Modelled } from './modelling';
import { outlineWithin } from './solids';

/** As modelled: cut by the ground, and with a layer reaching the ends of the line. */
const outlinesOf = ({ profile: { line, bodies }, data: { ground } }: Modelled) =>
  bodies.map((body) => outlineWithin(body, { line, bodies, ground }, 0));

function dxfOf(model: Modelled, crs?: string): Uint8Array {
  const { line, bodies } = model.profile;
  const onMap = ([distance, z]: readonly number[]) => [...placeOn(line, distance), z] as const;
  const ground = model.data.ground?.filter(([distance]) => distance >= 0 && distance <= lengthOf(line)) ?? [];
  const layers = bodies.map(({ name }, i) => layerName(name, i));
  const entities = [
    ...outlinesOf(model).flatMap((outline, i) =>
      outline.length > 2 ? polyline(layers[i], outline.map(onMap), true) : [],
    ),
    ...(ground.length > 1 ? polyline('ground', ground.map(onMap)) : []),
  ];
  const source = { title: model.name, crs: crs ? exportCrs(crs) : undefined };
  return dxfFile(source, 'The bodies of a profile, in its vertical plane.', [...layers, 'ground'], 5, entities).dxf!;
}

type Row = Readonly<Record<string, string | number>>;

const csvOf = (keys: readonly string[], rows: readonly Row[]) =>
  writeColumnsCsv(keys.map((key) => ({ key, meaning: key, values: rows.map((row) => row[key] ?? '') as string[] })));

const CURVE_KEYS = 'survey component unit distance offset x y z observed predicted regional residual'.split(' ');

function curvesCsv({ data, curves }: Modelled): Uint8Array {
  const rows = data.surveys.flatMap(({ name, component, stations, observed }, survey) => {
    const { distances, offsets, predicted, regional, residuals } = curves[survey];
    return Array.from(observed, (reading, i) => ({
      ...{ survey: name, component, unit: COMPONENTS[component].unit },
      ...{ distance: coordinate(distances[i]), offset: coordinate(offsets[i]) },
      ...{ x: stations.x[i], y: stations.y[i], z: stations.z[i] },
      ...{ observed: reading, predicted: predicted[i], regional: regional[i], residual: residuals[i] },
    }));
  });
  return csvOf(CURVE_KEYS, rows);
}

const BODY_KEYS = [
  ...'body vertex distance x y z density susceptibility remanence inclination declination'.split(' '),
  ...['strike_left', 'strike_right', 'strike_angle'],
];

/** A row for each vertex as it was drawn. An empty strike length has no end. */
function bodiesCsv({ profile: { line, bodies } }: Modelled): Uint8Array {
  const rows = bodies.flatMap(({ name, vertices, density, susceptibility, remanence, strike, strikeAngle = 90 }) =>
    vertices.map(([distance, z], i) => {
      const [x, y] = placeOn(line, distance).map(coordinate);
      return {
        ...{ body: name, vertex: i + 1, distance, x, y, z, density, susceptibility },
        ...{ ...remanence, remanence: remanence?.intensity ?? '' },
        ...{ strike_left: strike?.[0] ?? '', strike_right: strike?.[1] ?? '', strike_angle: strikeAngle },
      };
    }),
  );
  return csvOf(BODY_KEYS, rows);
}

/** By the ends of their names. */
export function profileFiles(model: Modelled, format: ProfileFormat, crs?: string): Record<string, Uint8Array> {
  if (format === 'csv') return { 'curves.csv': curvesCsv(model), 'bodies.csv': bodiesCsv(model) };
  return { [`section.${format}`]: format === 'dxf' ? dxfOf(model, crs) : utf8(drawProfile(model).image.svg) };
}

export function profileDownload(
  model: Modelled,
  { format, stem, crs }: { readonly format: ProfileFormat; readonly stem: string; readonly crs?: string },
): Download {
  const files = Object.entries(profileFiles(model, format, crs)).map(
    ([name, bytes]) => [format === 'csv' ? `${stem} ${name}` : `${stem}.${format}`, bytes] as const,
  );
  return { ...asOneFile(files, stem), notes: [], warnings: model.data.warnings };
}
