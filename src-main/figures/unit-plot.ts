// Samples, rock units and a model's cells on the same axes: absolute density, in g/cm³, and susceptibility, in SI.
import { rangeOf, type Range } from '#engine/geometry/points';
import { PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import { SD_KEYS, unitKey, type RockSample, type RockUnit } from '#main/contract/rock-units';
import type { Pair } from './cross-plot';
import type { MeshWindow } from './mesh-window';
import { forEachColumn, histogramOf } from './model-values';

/** A unit is drawn out to this many standard deviations. */
export const SPREAD_SDS = 2;
const [CELL_BINS, HISTOGRAM_BINS, OUTLINE_SIDES] = [120, 60, 48];
export const AXIS_TITLES = { density: 'Density (g/cm³)', susceptibility: 'Susceptibility (SI)' } as const;

/** A run's contrasts, and its unit numbers. */
export interface PlottedModel extends Partial<Readonly<Record<PropertyName, Float32Array>>> {
  readonly window: MeshWindow;
  readonly numbers: Float32Array;
  /** The background density. */
  readonly background: number;
}

/** `at` has a value for each axis. `row` is that of its unit in the table, or −1 if it has none. */
export interface PlottedPoint {
  readonly at: readonly number[];
  readonly row: number;
}

export interface UnitPlot {
  /** Two for a cross-plot, one for a histogram, or none if there is nothing to plot. */
  readonly axes: readonly PropertyName[];
  readonly ranges: readonly Range[];
  /** `spread` is along each axis, and `outline` is its ellipse on a cross-plot. */
  readonly units: readonly (PlottedPoint & { name: string; spread: readonly Range[]; outline: readonly Pair[] })[];
  readonly samples: readonly PlottedPoint[];
  /** Cells of one unit that would be drawn on top of each other are one point, at their mean. */
  readonly cells: readonly (PlottedPoint & { readonly count: number })[];
  /** With one axis: how many cells and samples lie in each of some equal bins of its range. */
  readonly histogram?: { readonly centres: number[]; readonly cells: number[]; readonly samples: number[] };
}

function forEachCell(model: PlottedModel, axes: readonly PropertyName[], visit: (at: number[], row: number) => void) {
  const layers = model.window.mesh.dz.length;
  const offsets = axes.map((axis) => (axis === 'density' ? model.background : 0));
  const at = axes.map(() => 0);
  forEachColumn(model.window, (start) => {
    for (let cell = start; cell < start + layers; cell++) {
      if (Number.isNaN(model.numbers[cell])) continue;
      for (let axis = 0; axis < axes.length; axis++) at[axis] = model[axes[axis]]![cell] + offsets[axis];
      visit(at, model.numbers[cell] - 1);
    }
  });
}

const binOf = (value: number, [low, high]: Range, bins: number) =>
  Math.min(bins - 1, Math.floor((bins * (value - low)) / (high - low)));

function binnedCells(model: PlottedModel, axes: readonly PropertyName[], ranges: readonly Range[]): UnitPlot['cells'] {
  const bins = new Map<number, { at: number[]; row: number; count: number }>();
  const perAxis = axes.length > 1 ? CELL_BINS : HISTOGRAM_BINS;
  forEachCell(model, axes, (at, row) => {
    const key = at.reduce((sum, value, axis) => sum * perAxis + binOf(value, ranges[axis], perAxis), row);
    if (!bins.has(key)) bins.set(key, { at: [...at], row, count: 0 });
    const bin = bins.get(key)!;
    bin.count++;
    for (let axis = 0; axis < at.length; axis++) bin.at[axis] += (at[axis] - bin.at[axis]) / bin.count;
  });
  return [...bins.values()];
}

function plottedUnit(unit: RockUnit, row: number, axes: readonly PropertyName[]) {
  const at = axes.map((axis) => unit[axis]!);
  const radii = axes.map((axis) => SPREAD_SDS * (unit[SD_KEYS[axis]] ?? 0));
  const outline = Array.from({ length: axes.length > 1 ? OUTLINE_SIDES + 1 : 0 }, (_, side): Pair => {
    const angle = (2 * Math.PI * side) / OUTLINE_SIDES;
    return [at[0] + radii[0] * Math.cos(angle), at[1] + radii[1] * Math.sin(angle)];
  });
  const spread = at.map((value, axis): Range => [value - radii[axis], value + radii[axis]]);
  return { name: unit.name, row, at, spread, outline };
}

/** The axes are the properties that the units give, or with no units the samples, and that the model has. */
export function unitPlotOf(
  table: readonly RockUnit[],
  measured: readonly RockSample[],
  model?: PlottedModel,
): UnitPlot {
  const leading: readonly (RockUnit | RockSample)[] = table.length > 0 ? table : measured;
  const axes = PROPERTY_NAMES.filter((axis) => leading.some((one) => one[axis] !== null) && (!model || model[axis]));
  const hasAll = (one: RockUnit | RockSample) => axes.length > 0 && axes.every((axis) => one[axis] !== null);
  const units = table.flatMap((unit, row) => (hasAll(unit) ? [plottedUnit(unit, row, axes)] : []));
  const keys = table.map(({ name }) => unitKey(name));
  const samples = measured
    .filter(hasAll)
    .map((sample) => ({ at: axes.map((axis) => sample[axis]!), row: keys.indexOf(unitKey(sample.rock ?? '')) }));

  const ends = axes.map((_, axis) => [
    ...rangeOf([...units.flatMap(({ spread }) => spread[axis]), ...samples.map(({ at }) => at[axis])]),
  ]);
  if (model)
    forEachCell(model, axes, (at) =>
      ends.forEach((end, axis) => ([end[0], end[1]] = [Math.min(end[0], at[axis]), Math.max(end[1], at[axis])])),
    );
  const ranges = ends.map(([low, high]): Range => {
    if (!(high >= low)) return [0, 1];
    const margin = 0.05 * (high - low || Math.abs(high) || 1);
    return [low - margin, high + margin];
  });
  const cells = model && axes.length > 0 ? binnedCells(model, axes, ranges) : [];
  if (axes.length !== 1) return { axes, ranges, units, samples, cells };

  const [[low, high]] = ranges;
  const counts = new Array<number>(HISTOGRAM_BINS).fill(0);
  for (const { at, count } of cells) counts[binOf(at[0], ranges[0], HISTOGRAM_BINS)] += count;
  const histogram = {
    centres: counts.map((_, bin) => low + ((bin + 0.5) * (high - low)) / HISTOGRAM_BINS),
    cells: counts,
    samples: histogramOf(
      samples.map(({ at }) => at[0]),
      ranges[0],
      HISTOGRAM_BINS,
    ),
  };
  return { axes, ranges, units, samples, cells, histogram };
}
