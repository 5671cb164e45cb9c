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
import { flag, numbers, oneOf, type Arguments, type Flag } from './arguments';

/** For any table of positions or readings. */
export const TABLE_FLAGS: readonly Flag[] = [
  flag('--x-column COLUMN', 'The column of eastings or longitudes, by name or by number from 1'),
  flag('--y-column COLUMN', 'The column of northings or latitudes'),
  flag('--z-column COLUMN', 'The column of elevations, or none'),
  flag('--channel COLUMN', 'The column of readings, by name or by number from 1'),
  flag('--sd-column COLUMN', "The column of the readings' standard deviations, or none"),
  flag('--line-column COLUMN', 'The column of line names, or none'),
  flag('--station-column COLUMN', 'The column of station names, or none'),
  flag('--length-unit UNIT', `The unit of eastings and northings: ${POSITION_UNITS.join(', ')}`),
  flag('--height-unit UNIT', `The unit of elevations: ${LENGTH_UNITS.join(', ')}`),
  flag('--gravity-unit UNIT', `The unit of gravity readings: ${GRAVITY_UNITS.join(', ')}`),
  flag('--positive-up', "The file's sign convention is positive up: gravity is negative over excess mass"),
  flag('--crs SYSTEM', "The file's coordinate system, by EPSG code, name or PROJ string"),
  flag('--to-crs SYSTEM', "The working projection. Default: the first file's own, or its UTM zone"),
  flag(
    '--mine-grid X,Y,E,N,X,Y,E,N',
    'Two tie points of a local mine grid, each as its x and y, then its easting and northing in metres',
  ),
  flag('--height-datum NAME', 'The vertical datum of the elevations, after any offset'),
  flag('--height-offset METRES', 'A constant to add to the elevations'),
  flag('--ellipsoidal-heights', 'The elevations are ellipsoidal heights: convert them to orthometric heights'),
  flag('--date DATE', "The date of a magnetic survey, for the IGRF: 1990, 1990-06 or 1990-06-15. Default: the file's"),
];

/** For a survey. */
export const SURVEY_FLAGS: readonly Flag[] = [
  ...TABLE_FLAGS,
  flag(
    '--component NAME[=COLUMN],...',
    `The components to read, named along the file's axes: ${COMPONENT_NAMES.join(', ')}. Default: from the columns' names`,
  ),
  flag(
    `--axes ${AXES.join('|')}`,
    "The axis convention of the file's components: where x, y and z point, as NED for north, east and down",
  ),
  flag('--gradient-unit UNIT', `The unit of gravity gradients: ${GRADIENT_UNITS.join(', ')}`),
  flag('--magnetic-unit UNIT', `The unit of magnetic readings: ${MAGNETIC_UNITS.join(', ')}`),
  flag('--altimeter-column COLUMN', 'The column of terrain clearance (radar altimeter), or none'),
  flag('--ground-column COLUMN', 'The column of ground elevations under the aircraft, or none'),
  flag('--base-column COLUMN', 'The column of base-station magnetometer readings, or none'),
  flag('--at-pole', 'The magnetic readings are already reduced to the pole'),
  flag(`--placement ${PLACEMENTS.join('|')}`, 'The type of survey, by where its stations are. Default: detected'),
];

/** For commands that take no run settings. In the others it is one of those. */
export const FIELD_FLAG = flag(
  '--field F,I,D',
  "The inducing field: intensity (nT), inclination and declination (degrees). Default: the file's, else the IGRF",
);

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
  flag('--topography-crs SYSTEM', "The terrain's coordinate system. Default: the one that it states"),
  flag('--topography-unit UNIT', `The unit of the terrain's elevations: ${LENGTH_UNITS.join(', ')}`),
  flag(
    '--topography-ellipsoidal',
    "The terrain's elevations are ellipsoidal heights: convert them to orthometric heights",
  ),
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
