import { readPrj, type StatedSystem } from '../crs/prj';
import { projectionTerms, projString } from '../crs/proj-terms';
import { quoted } from '../source';
import { parseNumber } from '../text/numbers';
import { metresIn, type Coordinates } from './crs';
import { errorIn, requireNodes } from './faults';
import type { GridFile } from './grid-file';
import { channelOf, fromSouthWest, unpackValues } from './values';

/** What the netCDF library leaves in cells that were never written. Those of floats are beyond 1e30. */
const DEFAULT_FILLS: Readonly<Record<string, number>> = {
  Int16: -32767,
  Int32: -2147483647,
  Uint16: 65535,
  Uint32: 4294967295,
};
const EAST = /^(x|lon|long|longitude|east|easting|projection_x_coordinate|degrees?_?e(ast)?)$/i;
const NORTH = /^(y|lat|latitude|north|northing|projection_y_coordinate|degrees?_?n(orth)?)$/i;
const NOT_HORIZONTAL = /^(z|t|time|depth|height|elevation|altitude|lev|level|upward)$/i;

const placeOf = (variable: Variable) => `variable ${quoted(variable.name)}`;
const longDimensions = ({ dimensions }: Variable) => dimensions.filter(({ size }) => size !== 1);
const labelsOf = (axis: Variable) =>
  [axis.name, ...['axis', 'standard_name', 'long_name', 'units'].map((key) => textOf(axis, key))].map((s) => s ?? '');
const isLabelled = (axis: Variable, pattern: RegExp) => labelsOf(axis).some((label) => pattern.test(label));

function valuesOf(name: string, variable: Variable): Float64Array {
  const { type = '' } = variable;
  const [scale = 1] = numbersOf(variable, 'scale_factor');
  const [offset = 0] = numbersOf(variable, 'add_offset');
  if (!Number.isFinite(scale + offset)) throw errorIn(name, placeOf(variable), 'its scale or offset is not a number.');
  const [fill = DEFAULT_FILLS[type] ?? NaN] = numbersOf(variable, '_FillValue');
  // Classic files have no unsigned types, and mark the signed ones that stand in for them.
  const wrap = type.startsWith('Int') && textOf(variable, '_Unsigned') === 'true' ? 2 ** Number(type.slice(3)) : 0;
  const asCell = (value: number) => (type === 'Float32' ? Math.fround(value) : value < 0 ? value + wrap : value);
  const blanks = [fill, ...numbersOf(variable, 'missing_value')].map(asCell);
  return unpackValues(wrap ? variable.read().map(asCell) : variable.read(), blanks, scale, offset);
}

function readAxis(name: string, axis: Variable) {
  const positions = valuesOf(name, axis);
  const [first, last] = [positions[0], positions[positions.length - 1]];
  const step = (last - first) / (positions.length - 1);
  const rounding = axis.type === 'Float32' ? Math.max(Math.abs(first), Math.abs(last)) * 2 ** -23 : 0;
  const tolerance = Math.min(Math.abs(step) / 100 + rounding, Math.abs(step) / 4);
  const stray = positions.findIndex((position, i) => !(Math.abs(position - first - i * step) <= tolerance));
  if (stray >= 0 || step === 0) {
    throw errorIn(
      name,
      placeOf(axis),
      `the positions are not evenly spaced, from number ${Math.max(stray, 0) + 1}. Resample to a regular grid, or export the points as CSV.`,
    );
  }
  return { count: positions.length, start: Math.min(first, last), step: Math.abs(step), descends: step < 0 };
}

function coordinatesOf(name: string, dataset: Dataset, variable: Variable, axes: readonly Variable[]): Coordinates {
  const mappingName = textOf(variable, 'grid_mapping');
  const mapping = dataset.variables.find((other) => other.name === mappingName);
  const stated = [mapping, variable, dataset]
    .flatMap((holder) => ['epsg_code', 'crs_wkt', 'spatial_ref', 'crs'].map((key) => textOf(holder, key) ?? ''))
    .flatMap((text): StatedSystem | [] =>
      /^EPSG:\d+$/i.test(text) ? { crs: text.toUpperCase() } : (readPrj(text) ?? []),
    );
  const system = stated.find(({ crs }) => crs?.startsWith('EPSG:')) ?? stated.at(0);
  const crs = system?.crs ?? (mapping && crsOfGridMapping(mapping));
  const [eastUnit, northUnit] = axes.map((axis) => metresIn(textOf(axis, 'units')));
  if (eastUnit && northUnit && eastUnit !== northUnit)
    throw errorIn(name, placeOf(variable), 'its two axes are in different units.');
  const metresPerUnit = eastUnit ?? northUnit;
  const isGeographic =
    system?.isGeographic ||
    textOf(mapping, 'grid_mapping_name') === 'latitude_longitude' ||
    axes.every((axis) => isLabelled(axis, /^(lon|long|longitude|lat|latitude|degree.*)$/i));
  return isGeographic && !metresPerUnit
    ? { crs, isGeographic }
    : { crs, metresPerUnit: metresPerUnit ?? system?.metresPerUnit };
}

/** The variables that are two-dimensional maps, each with its slow and fast axis. */
function findMaps(name: string, { variables }: Dataset) {
  const numeric = variables.filter(({ type }) => type);
  const auxiliary = new Set(numeric.flatMap((variable) => textOf(variable, 'coordinates')?.split(/\s+/) ?? []));
  const axesOf = (variable: Variable) =>
    longDimensions(variable).flatMap(({ name: dimension, size }) =>
      numeric
        .filter((axis) => axis.name === dimension && axis.dimensions.length === 1 && axis.dimensions[0].size === size)
        .slice(0, 1),
    );
  const arrays = numeric.filter((variable) => longDimensions(variable).length >= 2 && !auxiliary.has(variable.name));
  const maps = arrays
    .filter((variable) => longDimensions(variable).length === 2)
    .map((variable) => ({ variable, axes: axesOf(variable) }))
    .filter(({ axes }) => axes.length === 2 && !axes.some((axis) => isLabelled(axis, NOT_HORIZONTAL)));
  if (maps.length > 0) return maps;
  const nearest = arrays.find((variable) => longDimensions(variable).length > 2) ?? arrays.at(0);
  if (!nearest) throw errorIn(name, 'variables', 'none is a two-dimensional array of numbers, so this is not a grid.');
  const names = longDimensions(nearest).map((dimension) => quoted(dimension.name));
  const cause =
    names.length > 2
      ? `it has ${names.length} dimensions (${names.slice(0, 8).join(', ')}), and a grid has two. Export one slice.`
      : `its dimensions, ${names.join(' and ')}, are not lists of east and north positions.`;
  throw errorIn(name, placeOf(nearest), cause);
}

export function gridOfDataset(name: string, dataset: Dataset): GridFile {
  const [{ variable, axes }, ...others] = findMaps(name, dataset);
  const [slow, fast] = axes;
  const byColumns = isLabelled(slow, EAST) || isLabelled(fast, NORTH);
  const isByRows = isLabelled(slow, NORTH) || isLabelled(fast, EAST);
  if (byColumns && isByRows) throw errorIn(name, placeOf(variable), 'its axes disagree about which of them is east.');
  const [eastAxis, northAxis] = byColumns ? [slow, fast] : [fast, slow];
  requireNodes(name, placeOf(variable), eastAxis.dimensions[0].size, northAxis.dimensions[0].size);
  const [east, north] = [readAxis(name, eastAxis), readAxis(name, northAxis)];
  const order = { byColumns, fromEast: east.descends, fromNorth: north.descends };

  const warnings = [];
  if (others.length > 0) {
    const rest = others.slice(0, 8).map((other) => quoted(other.variable.name));
    warnings.push(
      `${name} has several grids. Only the first, ${quoted(variable.name)}, was read, not ${rest.join(', ')}.`,
    );
  }
  if (!byColumns && !isByRows)
    warnings.push(`${name} does not say which axis is east. It was taken to be ${quoted(eastAxis.name)}.`);
  if (textOf(variable, 'positive') === 'down')
    warnings.push(`${name} says that its values are positive downward. They were read as they are.`);
  return {
    format: dataset.format,
    grid: {
      columns: east.count,
      rows: north.count,
      origin: [east.start, north.start],
      spacing: [east.step, north.step],
      rotation: 0,
      values: fromSouthWest(valuesOf(name, variable), east.count, north.count, order),
    },
    ...channelOf(textOf(variable, 'long_name') ?? variable.name, textOf(variable, 'units')),
    ...coordinatesOf(name, dataset, variable, [eastAxis, northAxis]),
    warnings,
  };
}

/** A text attribute, or the numbers of a numeric one. */
export type Attribute = (name: string) => string | readonly number[] | undefined;

/** What classic netCDF and netCDF-4 have in common. */
export interface Variable {
  readonly name: string;
  /** The slowest first. */
  readonly dimensions: readonly { readonly name: string; readonly size: number }[];
  /** As "Int16" or "Float32", or undefined if it holds no numbers. */
  readonly type: string | undefined;
  readonly attribute: Attribute;
  read(): Float64Array;
}

export interface Dataset {
  readonly format: string;
  readonly variables: readonly Variable[];
  readonly attribute: Attribute;
}

function textOf(holder: { readonly attribute: Attribute } | undefined, name: string): string | undefined {
  const value = holder?.attribute(name);
  return (typeof value === 'string' && value.replaceAll('\0', '').trim()) || undefined;
}

function numbersOf({ attribute }: Variable, name: string): readonly number[] {
  const value = attribute(name) ?? [];
  return typeof value === 'string' ? [parseNumber(value.replace(/f?\0*$/, ''))] : value;
}

/** The system that a grid mapping of the CF conventions gives by parameters, with its false origin in metres. */
export function crsOfGridMapping(mapping: Variable): string | undefined {
  const number = (...names: string[]) => names.flatMap((name) => numbersOf(mapping, name)).at(0);
  const method = textOf(mapping, 'grid_mapping_name') ?? '';
  const [lat_1, lat_2] = numbersOf(mapping, 'standard_parallel');
  const projection =
    method === 'latitude_longitude'
      ? { proj: 'longlat' }
      : projectionTerms(method, {
          lat_0: number('latitude_of_projection_origin'),
          lon_0: number(
            'longitude_of_central_meridian',
            'longitude_of_projection_origin',
            'straight_vertical_longitude_from_pole',
          ),
          lat_1,
          lat_2,
          k: number('scale_factor_at_central_meridian', 'scale_factor_at_projection_origin'),
          x_0: number('false_easting'),
          y_0: number('false_northing'),
        });
  const datum = textOf(mapping, 'horizontal_datum_name') ?? textOf(mapping, 'geographic_crs_name');
  const ellipsoid = { a: number('semi_major_axis'), rf: number('inverse_flattening') };
  return projection && datum && projString({ ...projection, datum, ...ellipsoid });
}
