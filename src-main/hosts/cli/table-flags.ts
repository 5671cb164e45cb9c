import { GRAVITY_UNITS, LENGTH_UNITS, POSITION_UNITS, type ColumnRole, type TableChoices } from '../../api/imports';
import { numbers, oneOf, type Arguments, type Flag } from './arguments';

const COLUMN_FLAGS: Readonly<Record<ColumnRole, string>> = {
  x: 'x-column',
  y: 'y-column',
  z: 'z-column',
  value: 'channel',
  sd: 'sd-column',
  line: 'line-column',
  station: 'station-column',
};

export const TABLE_FLAGS: readonly Flag[] = [
  { name: 'x-column', value: 'COLUMN', help: 'Eastings, by name or by number from 1' },
  { name: 'y-column', value: 'COLUMN', help: 'Northings' },
  { name: 'z-column', value: 'COLUMN', help: 'Elevations, or none' },
  { name: 'channel', value: 'COLUMN', help: 'Readings' },
  { name: 'sd-column', value: 'COLUMN', help: 'Standard deviations, or none' },
  { name: 'line-column', value: 'COLUMN', help: 'Names of lines, or none' },
  { name: 'station-column', value: 'COLUMN', help: 'Names of stations, or none' },
  { name: 'length-unit', value: 'UNIT', help: `Of eastings and northings: ${POSITION_UNITS.join(', ')}` },
  { name: 'height-unit', value: 'UNIT', help: 'Of elevations' },
  { name: 'gravity-unit', value: 'UNIT', help: `Of readings: ${GRAVITY_UNITS.join(', ')}` },
  { name: 'positive-up', help: 'The readings are negative over excess mass' },
  { name: 'crs', value: 'SYSTEM', help: "The file's coordinate system, by EPSG code or name" },
  { name: 'to-crs', value: 'SYSTEM', help: "The system to work in. Default: the first file's own, or its UTM zone" },
  { name: 'mine-grid', value: 'X,Y,E,N,X,Y,E,N', help: 'Two points, each in the mine grid and then in map metres' },
  { name: 'height-datum', value: 'NAME', help: 'What the elevations are measured from, after any offset' },
  { name: 'height-offset', value: 'METRES', help: 'Added to the elevations' },
];

/** How to read a table: the flags, over any choices from a settings file. */
export function tableChoicesOf(args: Arguments, saved: TableChoices = {}): TableChoices {
  const columns = Object.entries(COLUMN_FLAGS).flatMap(([role, flag]) => {
    const wanted = args.flags[flag];
    return wanted === undefined ? [] : [[role, wanted === 'none' ? null : wanted] as const];
  });
  const ties = numbers(args, 'mine-grid', 8);
  return {
    columns: { ...saved.columns, ...Object.fromEntries(columns) },
    lengthUnit: oneOf(args, 'length-unit', POSITION_UNITS) ?? saved.lengthUnit,
    heightUnit: oneOf(args, 'height-unit', LENGTH_UNITS) ?? saved.heightUnit,
    gravityUnit: oneOf(args, 'gravity-unit', GRAVITY_UNITS) ?? saved.gravityUnit,
    positiveUp: 'positive-up' in args.flags || saved.positiveUp,
    crs: args.flags.crs ?? saved.crs,
    toCrs: args.flags['to-crs'] ?? saved.toCrs,
    mineGrid: ties ? [ties.slice(0, 4), ties.slice(4)] : saved.mineGrid,
    heightDatum: args.flags['height-datum'] ?? saved.heightDatum,
    heightOffset: numbers(args, 'height-offset', 1)?.[0] ?? saved.heightOffset,
  };
}
