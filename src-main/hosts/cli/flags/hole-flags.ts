import { InputError } from '#engine/base/input-error';
import { DIP_CONVENTIONS, SUSCEPTIBILITY_UNITS } from '#main/contract/holes';
import { HOLE_TABLES } from '#main/workflows/run-file/run-file';
import type { HoleSpec } from '#main/workflows/run-file/schema';
import { flag, numbers, oneOf, type Arguments, type Flag } from './arguments';

export const HOLE_FLAGS: readonly Flag[] = [
  flag(
    '--collars FILE',
    'A drill collar table: the name, easting, northing and elevation of each hole. The cells that a hole samples are fixed',
  ),
  flag(
    '--deviations FILE',
    'A downhole survey table: depth, azimuth and dip along each hole. Default: as at the collar, or vertical',
  ),
  flag(
    '--intervals FILE',
    'Downhole densities, susceptibilities or rock types, by interval or at points, or a LAS log',
  ),
  flag('--lithology FILE', 'A table of rock types, each with a density or susceptibility, and any minimum and maximum'),
  flag(`--dip ${DIP_CONVENTIONS.join('|')}`, 'The dip convention of the drill tables. Default: detected'),
  flag(
    `--susceptibility-unit ${SUSCEPTIBILITY_UNITS.join('|')}`,
    'The unit of susceptibility in drill tables whose headers do not state it',
  ),
  flag('--collars-ellipsoidal', 'The collar elevations are ellipsoidal heights: convert them to orthometric heights'),
  flag(
    '--declination DEGREES',
    "The magnetic declination, east positive, for holes surveyed from magnetic north. Default: the IGRF's, with a warning",
  ),
];

/** The flags, over any holes from a settings file. */
export function holesWithFlags(args: Arguments, saved?: HoleSpec): HoleSpec | undefined {
  const { flags } = args;
  const dip = oneOf(args, 'dip', DIP_CONVENTIONS) ?? saved?.read?.dip;
  const susceptibilityUnit =
    oneOf(args, 'susceptibility-unit', SUSCEPTIBILITY_UNITS) ?? saved?.read?.susceptibilityUnit;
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
