// Reads wells, outcrop, fault traces, a known layer or a table of contrasts, into the project's coordinates.
import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Plan } from '#engine/geometry/points';
import { WELL_COLUMNS, type ControlChoices, type ControlPreview, type ControlRecord } from '#main/contract/basement';
import type { Inspection, PositionUnit, ResolvedChoices } from '#main/contract/imports';
import type { MapShape } from '#main/contract/layers';
import { contrastText, metresText } from '#main/figures/body-text';
import { isGeographic } from '#main/formats/columns/roles';
import { planColumns } from '#main/formats/control/columns';
import { readContrasts } from '#main/formats/control/contrasts';
import { isClosed, readTraces } from '#main/formats/control/traces';
import { readWells, wellColumnsOf } from '#main/formats/control/wells';
import { statedCrs } from '#main/formats/crs/stated-crs';
import { Candidate } from '#main/formats/format';
import { openTables } from '#main/formats/holes/recognize';
import type { TextTable } from '#main/formats/holes/text-table';
import { readDxfShapes } from '#main/formats/layers/dxf-shapes';
import { isMapLayer } from '#main/formats/layers/map-layer';
import type { SourceFile } from '#main/formats/source';
import { DXF } from '#main/formats/surfaces/dxf';
import { decodeText } from '#main/formats/text/decode';
import { lengthUnitIn, TO_METRES } from '#main/formats/units';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { place, planOf } from '#main/geodesy/placement';
import { unpack } from '#main/runtime/packing';
import { importLayers } from '#main/workflows/import/layer-job';
import { crsOfCodes } from '#main/workflows/read/hole-import';
import type { ParsedFile } from '#main/workflows/read/parsed-file';
import { parseRegion } from '#main/workflows/read/region-import';
import { knownCrs } from '#main/workflows/read/table-crs';

export interface ControlRequest {
  readonly control: ControlRecord;
  readonly file?: SourceFile;
  /** Outcrop or a fault that was drawn, in place of a file. */
  readonly drawn?: readonly PlanPoint[];
  readonly workingCrs?: string;
}

type FileRequest = ControlRequest & { readonly file: SourceFile };
type Read = Pick<ParsedFile, 'arrays' | 'labels'> & { readonly facts: Omit<Inspection, 'kind' | 'warnings'> };

const rangesIn = ({ x, y }: Plan) => ({ xRange: rangeOf(x), yRange: rangeOf(y) });

async function tableOf(file: SourceFile, warnings: string[]): Promise<TextTable> {
  const [first, second] = await openTables(file);
  if (second) warnings.push(`Took ${first.name}, and left out its other sheets.`);
  return first;
}

/** The system and the unit of a table's positions: as chosen, else as it states them, else the project's metres. */
function frameOf(table: TextTable, { file, control: { read = {} } }: FileRequest) {
  const prj = file.companions?.find(({ name }) => /\.prj$/i.test(name));
  const notes = table.notes.map(({ cells }) => cells.join(' ')).join('\n');
  const stated = () => knownCrs(prj ? decodeText(prj).text.trim() : statedCrs(notes))?.label;
  const crs = read.crs ?? crsOfCodes([table]) ?? stated();
  const title = table.titles[planColumns(table, read.columns).x];
  const named = isGeographic(title) ? 'deg' : lengthUnitIn(title);
  return { crs, unit: read.lengthUnit ?? named ?? (crs ? findCrs(crs).unit : undefined) };
}

async function placed(
  plan: Plan,
  { crs, unit }: { readonly crs?: string | null; readonly unit?: PositionUnit },
  { file: { name }, workingCrs }: FileRequest,
  warnings: string[],
) {
  const isWithin = (values: Float64Array, limit: number) => values.every((value) => Math.abs(value) <= limit);
  const lengthUnit = unit ?? (workingCrs && isWithin(plan.x, 360) && isWithin(plan.y, 90) ? 'deg' : 'm');
  if (lengthUnit === 'deg' && !workingCrs)
    throw new InputError(
      `${name} is in degrees, and the survey has no coordinate system. Give the survey one (--crs).`,
    );
  if (crs && !workingCrs) warnings.push(`The survey has no coordinate system, so ${name} is taken as it stands.`);
  const toMetres = lengthUnit === 'deg' ? 1 : TO_METRES[lengthUnit];
  const choices = { lengthUnit, crs: workingCrs ? crs : undefined } as ResolvedChoices;
  const scaled = { x: plan.x.map((x) => x * toMetres), y: plan.y.map((y) => y * toMetres) };
  const {
    x,
    y,
    crs: now,
  } = await place(scaled, { name, choices, toMetres, workingCrs, wantsDegrees: false }, warnings);
  return { x, y, crs: now };
}

async function wellsIn(request: FileRequest, warnings: string[]): Promise<Read> {
  const table = await tableOf(request.file, warnings);
  const frame = frameOf(table, request);
  const { read = {} } = request.control;
  const isInFeet = frame.unit === 'ft' || frame.unit === 'us-ft';
  const wells = readWells(table, read, isInFeet ? (frame.unit as 'ft') : 'm', warnings);
  if (isInFeet && !read.heightUnit)
    warnings.push(
      `${table.name} is in feet, so any depths with no unit of their own were taken as feet (--wells-unit).`,
    );
  const column = (key: 'x' | 'y' | 'elevation' | 'depth' | 'reached') =>
    Float64Array.from(wells, (well) => Number(well[key]));
  const { x, y, crs } = await placed({ x: column('x'), y: column('y') }, frame, request, warnings);
  const arrays = { x, y, elevation: column('elevation'), depth: column('depth'), reached: column('reached') };
  const spans = (['elevation', 'depth'] as const).flatMap((key) => {
    const [low, high] = rangeOf(arrays[key]);
    return low <= high
      ? [[key === 'depth' ? 'Depth' : 'Elevation', `${metresText(low)} to ${metresText(high)} m`] as const]
      : [];
  });
  const reached = wells.filter((well) => well.reached).length;
  return {
    arrays,
    labels: wells.some(({ name }) => name) ? { station: wells.map(({ name }) => name) } : undefined,
    facts: {
      ...{ format: table.format, count: wells.length, ...rangesIn(arrays), crs },
      details: [...spans, ['Reached basement', `${integerText(reached)} of ${integerText(wells.length)}`]],
    },
  };
}

/** Each point of outcrop is a shape of its own, and so is each line of a fault. A polygon's rings stay together. */
function shapesAs(role: 'outcrop' | 'faults', { type, parts }: MapShape): (readonly (readonly PlanPoint[])[])[] {
  const closed = (part: readonly PlanPoint[]) => (type === 'area' && !isClosed(part) ? [...part, part[0]] : part);
  if (role === 'faults')
    return type === 'point' ? [] : parts.flatMap((part) => (part.length > 1 ? [[closed(part)]] : []));
  if (type === 'area' && parts.every((part) => part.length > 2)) return [parts.map(closed)];
  return parts.flatMap((part) => (type === 'line' && isClosed(part) ? [[part]] : part.map((point) => [[point]])));
}

function shapeArrays(role: 'outcrop' | 'faults', given: readonly MapShape[], name: string) {
  const shapes = given.flatMap((shape) => shapesAs(role, shape));
  if (shapes.length === 0) throw new InputError(`${name} holds no lines. A fault trace needs two points or more.`);
  const parts = shapes.flatMap((rings, shape) => rings.map((points) => ({ shape, points })));
  const each = (of: (part: (typeof parts)[number], at: number) => number) =>
    Float64Array.from(parts.flatMap((part, at) => part.points.map(() => of(part, at))));
  const lone = shapes.filter(([first]) => first.length === 1).length;
  const counts = { [role === 'faults' ? 'Traces' : 'Polygons']: shapes.length - lone, Points: lone };
  return {
    arrays: {
      ...planOf(parts.flatMap(({ points }) => points)),
      shape: each(({ shape }) => shape),
      part: each((_, at) => at),
    },
    details: Object.entries(counts).flatMap(([label, count]) =>
      count > 0 ? [[label, integerText(count)] as const] : [],
    ),
  };
}

/** Shapefiles, KML and GeoJSON are placed as map layers are. The others have a `frame`, and are still to be placed. */
async function shapesIn(request: FileRequest, role: 'outcrop' | 'faults', warnings: string[]) {
  const { file, workingCrs, control } = request;
  if (await isMapLayer(file)) {
    const layers = await importLayers({
      files: [file, ...(file.companions ?? [])],
      workingCrs,
      assumedCrs: control.read?.crs ?? undefined,
    });
    const shapes = layers.flatMap(({ data, hashes, arrays }) => {
      if (data.picture) throw new InputError(`${file.name} is a picture. Add it as a map layer, and draw over it.`);
      warnings.push(...data.warnings.filter((warning) => !warning.includes('.dbf')));
      return JSON.parse(Buffer.from(unpack<'u8'>(arrays, hashes.shapes)).toString()) as MapShape[];
    });
    return { shapes, format: 'shapes' };
  }
  if (DXF.recognize(new Candidate(file))) {
    const frame = { crs: control.read?.crs, unit: control.read?.lengthUnit ?? 'm' };
    return { shapes: readDxfShapes(decodeText(file), warnings), format: 'dxf', frame };
  }
  const table = await tableOf(file, warnings);
  return { shapes: readTraces(table, role, warnings), format: table.format, frame: frameOf(table, request) };
}

async function tracesIn(request: ControlRequest, role: 'outcrop' | 'faults', warnings: string[]): Promise<Read> {
  const { file, drawn = [] } = request;
  const sketch: MapShape = { type: role === 'faults' ? 'line' : 'area', parts: [drawn], fields: {} };
  const found = file ? await shapesIn({ ...request, file }, role, warnings) : { shapes: [sketch], format: 'drawn' };
  const { arrays, details } = shapeArrays(role, found.shapes, file?.name ?? 'The drawing');
  const frame = 'frame' in found ? found.frame : undefined;
  const { x, y, crs } = frame
    ? await placed(arrays, frame, { ...request, file: file! }, warnings)
    : { ...arrays, crs: file && request.workingCrs };
  return {
    arrays: { ...arrays, x, y },
    facts: { format: found.format, count: x.length, ...rangesIn({ x, y }), crs, details },
  };
}

async function layerIn({ file, workingCrs, control: { read = {} } }: FileRequest, warnings: string[]): Promise<Read> {
  const choices = { crs: read.crs, lengthUnit: read.lengthUnit === 'deg' ? undefined : read.lengthUnit };
  const region = { shape: { type: 'surface', side: 'above' }, effect: {} } as const;
  const { arrays, inspection } = await parseRegion(region, { file, choices, workingCrs });
  warnings.push(...inspection.warnings);
  return { arrays: { x: arrays.x, y: arrays.y, z: arrays.z }, facts: inspection };
}

async function contrastsIn({ file, control }: FileRequest, warnings: string[]): Promise<Read> {
  const table = await tableOf(file, warnings);
  const rows = readContrasts(table, control.read?.heightUnit, warnings);
  const [depth, contrast] = [0, 1].map((at) => Float64Array.from(rows, (row) => row[at]));
  const details = rows.slice(0, 8).map(([top, value]) => [`From ${metresText(top)} m`, contrastText(value)] as const);
  return { arrays: { depth, contrast }, facts: { format: table.format, count: rows.length, details } };
}

const READERS = { wells: wellsIn, layer: layerIn, contrasts: contrastsIn };

export async function parseControl(request: ControlRequest): Promise<ParsedFile> {
  const { control, file } = request;
  const warnings: string[] = [];
  const { facts, ...read } =
    control.role === 'outcrop' || control.role === 'faults'
      ? await tracesIn(request, control.role, warnings)
      : await READERS[control.role]({ ...request, file: file! }, warnings);
  return { kind: 'control', control, inspection: { ...facts, kind: 'control', warnings }, ...read };
}

async function columnsOf(file: SourceFile, choices: ControlChoices, preview: { titles?: string[] }) {
  const table = await tableOf(file, []);
  preview.titles = table.titles.map((title, index) => title || `Column ${index + 1}`);
  const found = wellColumnsOf(table, choices);
  return Object.fromEntries(WELL_COLUMNS.flatMap((key) => (found[key] === undefined ? [] : [[key, found[key] + 1]])));
}

/** As much of a file as can be read, with the cause if that is not all of it. */
export async function previewControl(request: FileRequest): Promise<ControlPreview> {
  const { role, read = {} } = request.control;
  const preview: { titles?: string[]; columns?: ControlPreview['columns'] } = {};
  try {
    if (role === 'wells') preview.columns = await columnsOf(request.file, read, preview);
    return { ...preview, inspection: (await parseControl(request)).inspection };
  } catch (error) {
    if (error instanceof InputError) return { ...preview, fault: error.message };
    throw error;
  }
}
