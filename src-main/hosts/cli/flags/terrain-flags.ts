import { LENGTH_UNITS, type TableChoices } from '#main/contract/imports';
import { oneOf, type Arguments, type Flag } from './arguments';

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
