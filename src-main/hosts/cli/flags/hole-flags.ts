import { InputError } from '#engine/base/input-error';
import { HOLE_TABLES } from '#main/workflows/run-file/run-file';
import type { HoleSpec } from '#main/workflows/run-file/schema';
import { numbers, oneOf, type Arguments, type Flag } from './arguments';

const DIPS = ['negative-down', 'positive-down', 'from-vertical'] as const;
const UNITS = ['SI', '1e-3SI', '1e-5SI', '1e-6SI', 'cgs', '1e-6cgs'] as const;

export const HOLE_FLAGS: readonly Flag[] = [
  {
    name: 'collars',
    value: 'FILE',
    help: 'Drill holes, which are held firmly: the name, east, north and elevation of each',
  },
  {
    name: 'deviations',
    value: 'FILE',
    help: 'Depth, azimuth and dip down each hole. Default: as at the collar, or vertical',
  },
  {
    name: 'intervals',
    value: 'FILE',
    help: 'Densities, susceptibilities or rock types, by interval or at points, or a LAS log',
  },
  {
    name: 'lithology',
    value: 'FILE',
    help: 'A density or susceptibility, and any least and greatest, for each rock type',
  },
  { name: 'dip', value: DIPS.join('|'), help: 'How the drill tables give a hole that goes down. Default: detected' },
  { name: 'susceptibility-unit', value: UNITS.join('|'), help: 'Of the drill tables whose titles do not state it' },
  { name: 'collars-ellipsoidal', help: "The collars' heights are above the ellipsoid: bring them to sea level" },
  {
    name: 'declination',
    value: 'DEGREES',
    help: "For magnetic azimuths: from true north to magnetic, positive to the east. Default: the IGRF's, with a warning",
  },
];

/** The flags, over any holes from a settings file. */
export function holesWithFlags(args: Arguments, saved?: HoleSpec): HoleSpec | undefined {
  const { flags } = args;
  const dip = oneOf(args, 'dip', DIPS) ?? saved?.read?.dip;
  const susceptibilityUnit = oneOf(args, 'susceptibility-unit', UNITS) ?? saved?.read?.susceptibilityUnit;
  const declination = numbers(args, 'declination', 1)?.[0] ?? saved?.read?.declination;
  if (Math.abs(declination ?? 0) > 180) throw new InputError('--declination: it must be from -180 to 180 degrees.');
  const ellipsoidalHeights = 'collars-ellipsoidal' in flags || saved?.read?.ellipsoidalHeights;
  const tables = Object.fromEntries(HOLE_TABLES.map((table) => [table, flags[table] ?? saved?.[table]]));
  if (Object.values(tables).some(Boolean))
    return { ...saved, ...tables, read: { ...saved?.read, dip, susceptibilityUnit, declination, ellipsoidalHeights } };
  if (saved || dip || susceptibilityUnit || ellipsoidalHeights || declination !== undefined)
    throw new InputError('No drill tables were given. Add --collars and --intervals.');
  return undefined;
}
