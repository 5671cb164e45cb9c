// The grids that the map offers for a run for basement.
import { nodeAt, type Grid } from '#engine/geometry/grid';
import { rangeOf } from '#engine/geometry/points';
import { BASEMENT_GRIDS } from '#main/contract/basement';
import { COMPONENTS } from '#main/contract/quantities';
import { basementGrid, basementScale } from '#main/figures/basement-marks';
import { divergingScale, fieldScale, type ColourScale } from '#main/figures/colour-scale';
import { truncated } from '#main/figures/display-list';
import { gridForDisplay, gridValueAt } from '#main/figures/map-grid';
import type { BasementLayer } from '#window/state/display';
import type { Drawable } from '../data/drawable';

export const BASEMENT_LAYERS: Readonly<Record<BasementLayer, string>> = {
  'basement-depth': BASEMENT_GRIDS.depth,
  'basement-elevation': BASEMENT_GRIDS.elevation,
  'basement-range': BASEMENT_GRIDS.range,
  regional: 'Regional field',
};

function regionalGrid({ dataset, survey, stations }: Drawable): Grid | undefined {
  const parts = survey?.parts.flatMap(({ regional }) => [...(regional ?? [])]);
  return dataset.basement && stations && gridForDisplay({ ...stations, z: Float64Array.from(parts!) });
}

/** Beside another run it takes a scale that spans both. Against one, it is this run's grid less the other's. */
export function basementLayerOf(drawable: Drawable, layer: string, all: readonly Drawable[]) {
  const { basement, subtracted } = drawable.dataset;
  if (!basement || !(layer in BASEMENT_LAYERS)) return undefined;
  const legend = (
    grid: Grid | undefined,
    scale: ColourScale,
    unit: string,
    title = BASEMENT_LAYERS[layer as BasementLayer],
  ) => ({
    ...{ grid, scale, unit, title },
    label: `${title}, ${unit}`,
  });
  if (layer === 'regional') {
    const grid = regionalGrid(drawable);
    return legend(
      grid,
      fieldScale(grid?.values ?? basement.regional[0]),
      COMPONENTS[drawable.survey?.component ?? 'gz'].unit,
    );
  }
  const name = layer.replace('basement-', '') as 'depth' | 'elevation' | 'range';
  const grid = basementGrid(basement, name);
  if (subtracted) {
    const other = basementGrid(subtracted.basement!, name);
    const values = grid.values.map(
      (value, node) =>
        value - gridValueAt(other, ...nodeAt(grid, node % grid.columns, Math.floor(node / grid.columns))),
    );
    return legend(
      { ...grid, values },
      divergingScale(Math.max(...rangeOf(values).map(Math.abs))),
      'm',
      `Minus ${truncated(subtracted.title, 16)}`,
    );
  }
  const ends = all.flatMap(({ dataset }) =>
    dataset.basement ? rangeOf(basementGrid(dataset.basement, name).values) : [],
  );
  return legend(grid, basementScale(name, rangeOf(ends)), 'm');
}
