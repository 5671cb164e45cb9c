import type { FieldsFor } from './settings';

export interface TileSettings {
  /** How many along the mesh's east and north, or one number for both. */
  readonly tiles: readonly number[] | null;
  /** In metres. */
  readonly tileOverlap: number | null;
}

export const TILE_FIELDS: FieldsFor<TileSettings> = {
  tiles: {
    label: 'Tiles',
    help: 'Inverts a large area in overlapping tiles, which a cluster can share: how many from west to east and from south to north, such as 3,2.',
    automatic: 'One piece',
    group: 'Advanced',
    type: 'list',
    form: 'EAST[,NORTH]',
    count: [1, 2],
    min: 1,
    max: 100,
  },
  tileOverlap: {
    label: 'Tile overlap',
    help: 'How far past its edges a tile takes in stations. It should be about the depth of the deepest bodies.',
    automatic: 'A quarter of a tile',
    group: 'Advanced',
    type: 'number',
    unit: 'm',
    min: 1,
    max: 1e6,
  },
};
