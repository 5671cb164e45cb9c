import { InputError } from '#engine/base/input-error';
import { isBlank } from '#engine/base/typed-values';
import {
  AXES,
  COLUMN_FLAGS,
  GRADIENT_UNITS,
  GRAVITY_UNITS,
  LENGTH_UNITS,
  MAGNETIC_UNITS,
  POSITION_UNITS,
  type TableChoices,
} from '#main/contract/imports';
import { COMPONENT_NAMES, PLACEMENTS } from '#main/contract/quantities';
import { numbers, oneOf, type Arguments, type Flag } from './arguments';

/** For any table of positions or readings. */
export const TABLE_FLAGS: readonly Flag[] = [
  { name: 'x-column', value: 'COLUMN', help: 'The column of eastings or longitudes, by name or by number from 1' },
  { name: 'y-column', value: 'COLUMN', help: 'The column of northings or latitudes' },
  { name: 'z-column', value: 'COLUMN', help: 'The column of elevations, or none' },
  { name: 'channel', value: 'COLUMN', help: 'The column of readings, by name or by number from 1' },
  { name: 'sd-column', value: 'COLUMN', help: "The column of the readings' standard deviations, or none" },
  { name: 'line-column', value: 'COLUMN', help: 'The column of line names, or none' },
  { name: 'station-column', value: 'COLUMN', help: 'The column of station names, or none' },
  { name: 'length-unit', value: 'UNIT', help: `The unit of eastings and northings: ${POSITION_UNITS.join(', ')}` },
  { name: 'height-unit', value: 'UNIT', help: `The unit of elevations: ${LENGTH_UNITS.join(', ')}` },
  { name: 'gravity-unit', value: 'UNIT', help: `The unit of gravity readings: ${GRAVITY_UNITS.join(', ')}` },
  { name: 'positive-up', help: "The file's sign convention is positive up: gravity is negative over excess mass" },
  { name: 'crs', value: 'SYSTEM', help: "The file's coordinate system, by EPSG code, name or PROJ string" },
  { name: 'to-crs', value: 'SYSTEM', help: "The working projection. Default: the first file's own, or its UTM zone" },
  {
    name: 'mine-grid',
    value: 'X,Y,E,N,X,Y,E,N',
    help: 'Two tie points of a local mine grid, each as its x and y, then its easting and northing in metres',
  },
  { name: 'height-datum', value: 'NAME', help: 'The vertical datum of the elevations, after any offset' },
  { name: 'height-offset', value: 'METRES', help: 'A constant to add to the elevations' },
  { name: 'ellipsoidal-heights', help: 'The elevations are ellipsoidal heights: convert them to orthometric heights' },
  {
    name: 'date',
    value: 'DATE',
    help: "The date of a magnetic survey, for the IGRF: 1990, 1990-06 or 1990-06-15. Default: the file's",
  },
];

/** For a survey. */
export const SURVEY_FLAGS: readonly Flag[] = [
  ...TABLE_FLAGS,
  {
    name: 'component',
    value: 'NAME[=COLUMN],...',
    help: `The components to read, named along the file's axes: ${COMPONENT_NAMES.join(', ')}. Default: from the columns' names`,
  },
  {
    name: 'axes',
    value: AXES.join('|'),
    help: "The axis convention of the file's components: where x, y and z point, as NED for north, east and down",
  },
  { name: 'gradient-unit', value: 'UNIT', help: `The unit of gravity gradients: ${GRADIENT_UNITS.join(', ')}` },
  { name: 'magnetic-unit', value: 'UNIT', help: `The unit of magnetic readings: ${MAGNETIC_UNITS.join(', ')}` },
  { name: 'altimeter-column', value: 'COLUMN', help: 'The column of terrain clearance (radar altimeter), or none' },
  { name: 'ground-column', value: 'COLUMN', help: 'The column of ground elevations under the aircraft, or none' },
  { name: 'base-column', value: 'COLUMN', help: 'The column of base-station magnetometer readings, or none' },
  { name: 'at-pole', help: 'The magnetic readings are already reduced to the pole' },
  {
    name: 'placement',
    value: PLACEMENTS.join('|'),
    help: 'The type of survey, by where its stations are. Default: detected',
  },
];

/** For commands that take no run settings. In the others it is one of those. */
export const FIELD_FLAG: Flag = {
  name: 'field',
  value: 'F,I,D',
  help: "The inducing field: intensity (nT), inclination and declination (degrees). Default: the file's, else the IGRF",
};

function componentsIn({ flags }: Arguments) {
  return flags.component?.split(',').map((part) => {
    const [name, column] = part.split(/=(.*)/).map((text) => text.trim());
    const component = COMPONENT_NAMES.find((known) => known === name.toLowerCase());
    if (!component) throw new InputError(`--component: "${name}" is not one of ${COMPONENT_NAMES.join(', ')}.`);
    return { component, column: column || undefined };
  });
}

/** How to read a table: the flags, over any choices from a settings file. */
export function tableChoicesOf(args: Arguments, saved: TableChoices = {}): TableChoices {
  const columns = Object.entries(COLUMN_FLAGS).flatMap(([role, flag]) => {
    const wanted = args.flags[flag];
    return wanted === undefined ? [] : [[role, wanted === 'none' ? null : wanted] as const];
  });
  const ties = numbers(args, 'mine-grid', 8);
  const [first, ...others] = componentsIn(args) ?? [];
  return {
    columns: { ...saved.columns, ...(first?.column && { value: first.column }), ...Object.fromEntries(columns) },
    component: first?.component ?? saved.component,
    others: first ? others : saved.others,
    axes: oneOf(args, 'axes', AXES) ?? saved.axes,
    gradientUnit: oneOf(args, 'gradient-unit', GRADIENT_UNITS) ?? saved.gradientUnit,
    magneticUnit: oneOf(args, 'magnetic-unit', MAGNETIC_UNITS) ?? saved.magneticUnit,
    field: 'field' in args.flags && isBlank(args.flags.field) ? undefined : (numbers(args, 'field', 3) ?? saved.field),
    date: args.flags.date ?? saved.date,
    atPole: 'at-pole' in args.flags || saved.atPole,
    placement: oneOf(args, 'placement', PLACEMENTS) ?? saved.placement,
    clearance: saved.clearance,
    lengthUnit: oneOf(args, 'length-unit', POSITION_UNITS) ?? saved.lengthUnit,
    heightUnit: oneOf(args, 'height-unit', LENGTH_UNITS) ?? saved.heightUnit,
    gravityUnit: oneOf(args, 'gravity-unit', GRAVITY_UNITS) ?? saved.gravityUnit,
    positiveUp: 'positive-up' in args.flags || saved.positiveUp,
    crs: args.flags.crs ?? saved.crs,
    toCrs: args.flags['to-crs'] ?? saved.toCrs,
    mineGrid: ties ? [ties.slice(0, 4), ties.slice(4)] : saved.mineGrid,
    heightDatum: args.flags['height-datum'] ?? saved.heightDatum,
    heightOffset: numbers(args, 'height-offset', 1)?.[0] ?? saved.heightOffset,
    ellipsoidalHeights: 'ellipsoidal-heights' in args.flags || saved.ellipsoidalHeights,
  };
}

export const TERRAIN_FLAGS: readonly Flag[] = [
  { name: 'topography-crs', value: 'SYSTEM', help: "The terrain's coordinate system. Default: the one that it states" },
  { name: 'topography-unit', value: 'UNIT', help: `The unit of the terrain's elevations: ${LENGTH_UNITS.join(', ')}` },
  {
    name: 'topography-ellipsoidal',
    help: "The terrain's elevations are ellipsoidal heights: convert them to orthometric heights",
  },
];

/** How to read the terrain: the flags, over any choices from a settings file. */
export function terrainChoicesOf(args: Arguments, saved?: TableChoices): TableChoices | undefined {
  if (!TERRAIN_FLAGS.some(({ name }) => name in args.flags)) return saved;
  return {
    ...saved,
    crs: args.flags['topography-crs'] ?? saved?.crs,
    heightUnit: oneOf(args, 'topography-unit', LENGTH_UNITS) ?? saved?.heightUnit,
    ellipsoidalHeights: 'topography-ellipsoidal' in args.flags || saved?.ellipsoidalHeights,
  };
}

/** For a file of stations, whose readings are not used. */
export const POSITION_FLAGS = TABLE_FLAGS.filter(
  ({ name }) => !/channel|(sd|line|station)-column|gravity|positive|date/.test(name),
);
