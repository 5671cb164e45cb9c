// Depth solutions and fitted bodies, as files for other programs and as regions of a run.
import { InputError } from '#engine/base/input-error';
import { centreOf, solidOf, volumeOf } from '#engine/geometry/simple-body';
import type { ToolSetup } from '#engine/lab/tools/tool-setup';
import { setUpSite } from '#engine/problem/site';
import {
  FINDING_FORMATS,
  SOLUTION_KEYS,
  type FindingFormat,
  type FittedBody,
  type Solutions,
} from '#main/contract/depths';
import type { Download } from '#main/contract/export-formats';
import type { PackedArrays } from '#main/contract/packed-array';
import type { DocumentItem } from '#main/contract/records';
import type { RegionRecord } from '#main/contract/regions';
import { measuresOf } from '#main/figures/depth-text';
import { allColumns, type PointTable, type Provenance, type Written } from '#main/formats/export/content';
import { writeColumnsCsv } from '#main/formats/export/csv';
import { writeDxf } from '#main/formats/export/dxf';
import { writeGeoJson, writeKml } from '#main/formats/export/geographic';
import { writeObj } from '#main/formats/export/obj';
import { writeShapefile } from '#main/formats/export/shapefile';
import { writeXlsx } from '#main/formats/export/xlsx';
import { unpack } from '#main/runtime/packing';
import { exportCrs, lonLatOf } from '#main/workflows/export/export-crs';
import { asOneFile } from '#main/workflows/export/export-job';
import { drillTables } from '#main/workflows/export/planned-holes';

export interface FindingExport {
  readonly document: DocumentItem;
  readonly arrays: PackedArrays;
  readonly format: FindingFormat;
  readonly stem: string;
  readonly crs?: string;
  readonly isSimulated: boolean;
}

const MEANINGS = {
  depth: 'Depth below the ground (m)',
  error: 'Standard deviation of the depth (m)',
  index: 'Structural index',
  strike: 'Strike of a linear source, clockwise from grid north (degrees)',
  cluster: 'The source that it belongs to, numbered from the strongest',
} as const;
/** A sheet this many cells thick is unbroken in any attitude. */
const LEAST_CELLS = 1.75;
const BODY_COLOUR = [200, 60, 160];

export const sourceOf = (title: string, crs?: string, isSimulated = false): Provenance => ({
  title: `${isSimulated ? 'Simulated data: ' : ''}${title}`,
  crs: crs ? exportCrs(crs) : undefined,
  isSimulated,
});

/** The files by extension, the chosen one first. */
export async function solutionFiles(
  solutions: Solutions,
  source: Provenance,
  format: FindingFormat,
  warnings: string[],
): Promise<Written> {
  const rounded = (key: keyof Solutions) => solutions[key].map((value) => Math.round(100 * value) / 100);
  const table: PointTable = {
    ...source,
    name: 'Depth solutions',
    points: { x: rounded('x'), y: rounded('y'), z: rounded('elevation') },
    columns: Object.entries(MEANINGS).map(([key, meaning]) => ({
      key,
      meaning,
      values: rounded(key as keyof Solutions),
    })),
    remarks: ['Each position is the top of a contact, a dike or a pipe, or the centre of a cylinder or a sphere.'],
  };
  if (format === 'xlsx') return writeXlsx(table);
  if (format === 'shp') return writeShapefile(table);
  if (format !== 'kml' && format !== 'geojson')
    return {
      csv: writeColumnsCsv(
        allColumns(table).map((column) => (column.key === 'z' ? { ...column, key: 'elevation' } : column)),
      ),
    };
  const places = await lonLatOf({ name: source.title, crs: source.crs?.label }, table.points, format, warnings);
  return (format === 'kml' ? writeKml : writeGeoJson)(table, places);
}

export function solidFile({ body }: Pick<FittedBody, 'body'>, source: Provenance, format: 'obj' | 'dxf'): Uint8Array {
  const { vertices, faces } = solidOf(body);
  const triangles = faces.flatMap((face) => face.slice(2).flatMap((corner, i) => [face[0], face[i + 1], corner]));
  const shell = {
    name: body.shape,
    positions: Float64Array.from(vertices.flat()),
    triangles: Uint32Array.from(triangles),
  };
  const surfaces = { ...source, description: `A fitted ${body.shape}.`, shells: [shell], colour: BODY_COLOUR };
  return (format === 'obj' ? writeObj : writeDxf)(surfaces)[format];
}

/**
 * The body as a region of a run: the inside of a solid, at its contrast. One that is thinner than the run's cells would
 * catch only scattered ones, so it is thickened, and weakened by as much.
 */
export function regionOf(
  fitted: FittedBody,
  run: Pick<ToolSetup, 'inputs' | 'settings'>,
  source: Provenance,
  isFixed: boolean,
) {
  const { body, property, estimates } = fitted;
  const { dx, dy } = setUpSite(run.inputs, run.settings).domain.mesh;
  const least = LEAST_CELLS * Math.min(...dx, ...dy);
  const [thickness, length, extent] = [body.thickness, body.length, body.extent].map((size) => Math.max(size, least));
  const grown = { ...body, thickness, length, extent };
  const solid =
    body.shape === 'ellipsoid' ? { ...grown, top: body.top + centreOf(body)[2] - centreOf(grown)[2] } : grown;
  const value = (estimates.contrast.value * volumeOf(body)) / volumeOf(solid);
  const given = { value: Number(value.toPrecision(3)), firm: isFixed };
  const region: RegionRecord = {
    shape: { type: 'surface', side: 'inside' },
    effect: property === 'density' ? given : { susceptibility: given },
  };
  return { region, bytes: solidFile({ body: solid }, source, 'obj') };
}

/** The collar and survey tables of its hole, by their names. */
export function holeFiles({ hole }: FittedBody): Record<string, Uint8Array> {
  const tables = hole ? Object.entries(drillTables([{ ...hole, name: 'Test 1' }])) : [];
  return Object.fromEntries(tables.map(([name, columns]) => [`hole-${name}.csv`, writeColumnsCsv(columns)]));
}

function bodyTables(fitted: FittedBody): Record<string, Uint8Array> {
  const measures = measuresOf(fitted);
  const columns = (['label', 'value', 'low', 'high', 'unit'] as const).map((key) => ({
    key: key === 'label' ? 'quantity' : key,
    values: measures.map((measure) => measure[key]) as string[],
  }));
  return { 'measures.csv': writeColumnsCsv(columns), ...holeFiles(fitted) };
}

export async function findingDownload({
  document,
  arrays,
  format,
  stem,
  crs,
  isSimulated,
}: FindingExport): Promise<Download> {
  const { kind, name, data, files } = document;
  const formats: readonly string[] = FINDING_FORMATS[kind === 'body' ? kind : 'depths'];
  if (!formats.includes(format)) throw new InputError(`${name} can be exported only as ${formats.join(', ')}.`);
  const [source, warnings] = [sourceOf(name, crs, isSimulated), [] as string[]];
  async function byEnding(): Promise<[string, Uint8Array][]> {
    if (format === 'obj' || format === 'dxf') return [[`.${format}`, solidFile(data as FittedBody, source, format)]];
    if (kind === 'body')
      return Object.entries(bodyTables(data as FittedBody)).map(([file, bytes]) => [` ${file}`, bytes]);
    const solutions = Object.fromEntries(SOLUTION_KEYS.map((key) => [key, unpack(arrays, files[key])])) as Solutions;
    return Object.entries(await solutionFiles(solutions, source, format, warnings)).map(([extension, bytes]) => [
      `.${extension}`,
      bytes,
    ]);
  }
  const named = (await byEnding()).map(([ending, bytes]) => [stem + ending, bytes] as const);
  return { ...asOneFile(named, stem), notes: [], warnings };
}
