import { GRAVITY_UNITS, LENGTH_UNITS, type ColumnRole, type TableChoices } from '../../api/imports';
import { oneOf, type Arguments, type Flag } from './arguments';

const COLUMN_FLAGS: Readonly<Record<ColumnRole, string>> = {
  x: 'x-column',
  y: 'y-column',
  z: 'z-column',
  value: 'channel',
  sd: 'sd-column',
};

export const TABLE_FLAGS: readonly Flag[] = [
  { name: 'x-column', value: 'COLUMN', help: 'Eastings, by name or by number from 1' },
  { name: 'y-column', value: 'COLUMN', help: 'Northings' },
  { name: 'z-column', value: 'COLUMN', help: 'Elevations, or none' },
  { name: 'channel', value: 'COLUMN', help: 'Readings' },
  { name: 'sd-column', value: 'COLUMN', help: 'Standard deviations, or none' },
  { name: 'length-unit', value: 'UNIT', help: `Of eastings and northings: ${LENGTH_UNITS.join(', ')}` },
  { name: 'height-unit', value: 'UNIT', help: 'Of elevations' },
  { name: 'gravity-unit', value: 'UNIT', help: `Of readings: ${GRAVITY_UNITS.join(', ')}` },
  { name: 'positive-up', help: 'The readings are negative over excess mass' },
];

/** How to read a table: the flags, over any choices from a settings file. */
export function tableChoicesOf(args: Arguments, saved: TableChoices = {}): TableChoices {
  const columns = Object.entries(COLUMN_FLAGS).flatMap(([role, flag]) => {
    const wanted = args.flags[flag];
    return wanted === undefined ? [] : [[role, wanted === 'none' ? null : wanted] as const];
  });
  return {
    columns: { ...saved.columns, ...Object.fromEntries(columns) },
    lengthUnit: oneOf(args, 'length-unit', LENGTH_UNITS) ?? saved.lengthUnit,
    heightUnit: oneOf(args, 'height-unit', LENGTH_UNITS) ?? saved.heightUnit,
    gravityUnit: oneOf(args, 'gravity-unit', GRAVITY_UNITS) ?? saved.gravityUnit,
    positiveUp: 'positive-up' in args.flags || saved.positiveUp,
  };
}
