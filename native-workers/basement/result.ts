// What an inversion for the depth to basement finds.
import type { PropertyName } from '#engine/forward/fields/quantities';
import type { GridShape } from '#engine/geometry/level-grid';
import type { Points } from '#engine/geometry/points';
import type { Channel } from '#engine/problem/channels';

/** In metres at each node, row by row from the south. `low` and `high` are the elevation's 10th and 90th percentiles. */
export type BasementGrids = Readonly<Record<'top' | 'elevation' | 'depth' | 'low' | 'high', Float64Array>>;

/** A value with its 10th and 90th percentiles. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** Depths are below the top, in metres. */
export interface WellFit {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly top: number;
  readonly reached: boolean;
  readonly drilled: number;
  readonly modelled: number;
  /** What the inversion finds there without this well. Null if it cannot do without it, or the well stopped short. */
  readonly blind: number | null;
}

/** Plain data, fit to be stored as JSON. */
export interface BasementFindings {
  /** North-aligned, with square cells. It covers the stations. */
  readonly shape: GridShape;
  readonly property: PropertyName;
  /** The fill's less the basement's, in g/cm³ or SI. Where it changes with depth, its mean over the fill. */
  readonly contrast: Estimate & { readonly isSolved: boolean };
  /** The contrast with depth below the top, as steps. One row if it is even. */
  readonly contrastSteps: readonly (readonly [depth: number, contrast: number])[];
  /** Of the fill under the grid, in m³. */
  readonly volume: Estimate;
  readonly floor: 'smooth' | 'faulted';
  readonly regional: 'none' | 'level' | 'plane' | 'quadratic' | 'smooth';
  readonly wells: readonly WellFit[];
  /** Of the blind test, in metres. */
  readonly blindRms: number | null;
  readonly iterations: number;
  readonly chiSquared: number;
  readonly target: number;
  readonly converged: boolean;
  /** The greatest difference from exact prisms at sampled stations, over the largest datum. */
  readonly forwardError: number;
  /** Each automatic choice, with its reason. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export interface Basement {
  readonly findings: BasementFindings;
  readonly grids: BasementGrids;
  /** The rows of each survey in the arrays below. */
  readonly channels: readonly Channel[];
  readonly stations: Points;
  readonly observed: Float64Array;
  /** With the regional field and that of any known layers. */
  readonly predicted: Float64Array;
  readonly regional: Float64Array;
  readonly deviations: Float64Array;
  /** The elevation of each known layer's base at each node. */
  readonly layerBases: readonly Float64Array[];
}

export interface BasementObserver {
  /** `fraction` is of the whole run. */
  stage?(text: string, fraction: number): void;
  iteration?(chiSquared: number, target: number): void;
}
