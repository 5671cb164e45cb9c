import { PROPERTY_NAMES } from '#main/contract/quantities';
import { unitKey, type RockUnit } from '#main/contract/rock-units';
import { windowOn } from '#main/figures/mesh-window';
import type { PlottedModel } from '#main/figures/unit-plot';
import type { Drawable } from '#window/views/data/drawable';

/** The core cells of a run that has ended. Each takes the row of `table` that has its unit's name, or 0 if none has. */
export function plottedModelOf({ dataset, geology }: Drawable, table: readonly RockUnit[]): PlottedModel | undefined {
  const models = dataset.models?.filter(({ name }) => PROPERTY_NAMES.some((property) => property === name)) ?? [];
  const background = dataset.settings?.background;
  if (models.length === 0 || !dataset.properties) return undefined;
  // A contrast cannot be placed among absolute densities without its background.
  const placed = models.filter(({ name }) => name !== 'density' || typeof background === 'number');
  const keys = table.map(({ name }) => unitKey(name));
  const rows = geology?.units.map(({ name }) => keys.indexOf(unitKey(name)) + 1);
  return {
    ...Object.fromEntries(placed.map(({ name, values }) => [name!, values])),
    window: windowOn(models[0].mesh, false),
    numbers: geology?.numbers.map((number) => rows![number - 1]) ?? models[0].values.map((value) => 0 * value),
    background: background ?? 0,
  };
}
