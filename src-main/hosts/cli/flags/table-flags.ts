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
  { name: 'x-column', value: 'COLUMN', help: 'Eastings, by name or by number from 1' },
  { name: 'y-column', value: 'COLUMN', help: 'Northings' },
  { name: 'z-column', value: 'COLUMN', help: 'Elevations, or none' },
  { name: 'channel', value: 'COLUMN', help: 'The column of readings, by name or by number from 1' },
  { name: 'sd-column', value: 'COLUMN', help: 'Standard deviations, or none' },
  { name: 'line-column', value: 'COLUMN', help: 'Names of lines, or none' },
  { name: 'station-column', value: 'COLUMN', help: 'Names of stations, or none' },
  { name: 'length-unit', value: 'UNIT', help: `Of eastings and northings: ${POSITION_UNITS.join(', ')}` },
  { name: 'height-unit', value: 'UNIT', help: 'Of elevations' },
  { name: 'gravity-unit', value: 'UNIT', help: `Of gravity: ${GRAVITY_UNITS.join(', ')}` },
  { name: 'positive-up', help: 'The readings are negative over excess mass' },
  { name: 'crs', value: 'SYSTEM', help: "The file's coordinate system, by EPSG code, name or PROJ string" },
  { name: 'to-crs', value: 'SYSTEM', help: "The system to work in. Default: the first file's own, or its UTM zone" },
  { name: 'mine-grid', value: 'X,Y,E,N,X,Y,E,N', help: 'Two points, each in the mine grid and then in map metres' },
  { name: 'height-datum', value: 'NAME', help: 'What the elevations are measured from, after any offset' },
  { name: 'height-offset', value: 'METRES', help: 'Added to the elevations' },
  { name: 'ellipsoidal-heights', help: 'The elevations are above the ellipsoid: bring them to sea level' },
  {
    name: 'date',
    value: 'DATE',
    help: "Of a magnetic survey, for the IGRF: 1990, 1990-06 or 1990-06-15. Default: the file's",
  },
];

/** For a survey. */
export const SURVEY_FLAGS: readonly Flag[] = [
  ...TABLE_FLAGS,
  {
    name: 'component',
    value: 'NAME[=COLUMN],...',
    help: `What to read, named along the file's axes: ${COMPONENT_NAMES.join(', ')}. Default: from the columns' names`,
  },
  { name: 'axes', value: AXES.join('|'), help: "Where x, y and z point in the names of the file's components" },
  { name: 'gradient-unit', value: 'UNIT', help: `Of gradients: ${GRADIENT_UNITS.join(', ')}` },
  { name: 'magnetic-unit', value: 'UNIT', help: `Of magnetics: ${MAGNETIC_UNITS.join(', ')}` },
  { name: 'altimeter-column', value: 'COLUMN', help: "An aircraft's heights above the ground, or none" },
  { name: 'ground-column', value: 'COLUMN', help: 'Elevations of the ground under an aircraft, or none' },
  { name: 'base-column', value: 'COLUMN', help: "A base magnetometer's readings, or none" },
  { name: 'at-pole', help: 'The magnetic readings are already reduced to the pole' },
  { name: 'placement', value: PLACEMENTS.join('|'), help: 'Where the stations are. Default: told from them' },
];

/** For commands that have no run settings, among which it is. */
export const FIELD_FLAG: Flag = {
  name: 'field',
  value: 'F,I,D',
  help: "The inducing field in nT and degrees. Default: the file's, else the IGRF",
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
  { name: 'topography-unit', value: 'UNIT', help: `Of the terrain's heights: ${LENGTH_UNITS.join(', ')}` },
  { name: 'topography-ellipsoidal', help: "The terrain's heights are above the ellipsoid: bring them to sea level" },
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
