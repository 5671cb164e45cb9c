import type { FieldsFor } from './settings';

export type TileSettings = object;

export const TILE_FIELDS: FieldsFor<TileSettings> = {};
