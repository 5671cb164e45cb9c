import { COMPONENTS, PROPERTY_NAMES, type PropertyName } from '#engine/forward/fields/quantities';
import type { Stack } from '#engine/forward/operators/stack';
import { rangeOf, type Points, type Range } from '#engine/geometry/points';
import type { RegionalProblem } from '#engine/survey/regional';
import type { Survey } from '#engine/survey/survey';
import type { Channel, Group } from './channels';
import type { Hole } from './constraints/constraint';
import type { UnitTable } from './unit-table';

/** The inverse problem for one property: data, mesh and constraints. Stations and kernels are in the mesh's frame. */
export interface Problem extends Stack, RegionalProblem {
  readonly property: PropertyName;
  /** The rows of each survey. */
  readonly channels: readonly Channel[];
  /** The rows of each file, which must reach a misfit of their own. */
  readonly groups: readonly Group[];
  readonly mapStations: Points;
  /** What contrasts are relative to, in the property's unit. */
  readonly background: number;
  readonly bounds: Range;
  /** The fixed value of each rock cell, or NaN. */
  readonly known?: Float64Array;
  /** Each rock cell's own bounds, which take the place of `bounds` and may be wider. */
  readonly cellBounds?: { readonly lower: Float64Array; readonly upper: Float64Array };
  /** The reference model, if it is not zero. */
  readonly reference?: Float64Array;
  /**
   * Hard-constraint weights (Vatankhah and others, 2017): 1 in a free cell, and more where the reference is reliable.
   */
  readonly weights?: Float64Array;
  /** Holes whose interval means are equality constraints. They fix no single cell. */
  readonly averagedHoles?: readonly Hole[];
  /** The run's rock units, which all its problems share. */
  readonly units?: UnitTable;
  /** Of a magnetic run that may choose its magnetization: the choice. Its blocks are of vectors if it is remanent. */
  readonly magnetism?: 'induced' | 'remanent';
  /** The sign of contrast to try alone, before both are allowed. */
  readonly likelySign?: 1 | -1;
  /** Of a tile, whose whole survey was found to be of compact bodies. Cut by its edges, they would pass for layers. */
  readonly assumesBodies?: boolean;
  /** The true ground elevation at each column, which the cell tops only approximate. */
  readonly ground?: Float32Array;
  /** The width of the survey's main block, in metres. */
  readonly aperture: number;
  /** In metres, if nothing gave the height of an airborne survey. */
  readonly estimatedHeight?: number;
  /** Typical height above the ground of the lowest survey's stations. */
  readonly sensorHeight: number;
  /** The automatic choices and their reasons. A run's first problem also has those about the stations and the mesh. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** The properties that the surveys are sensitive to, with density first. */
export const propertiesOf = (surveys: readonly Pick<Survey, 'component'>[]) =>
  PROPERTY_NAMES.filter((name) => surveys.some(({ component }) => COMPONENTS[component].property === name));

/** The rock units' values of a problem's property, if they guide it. */
export const unitsOf = ({ units, property }: Pick<Problem, 'units' | 'property'>) => units?.contrasts[property];

/** Whether some survey has no standard deviations, given or set. */
export const estimatesErrors = ({ channels }: Problem) => channels.some(({ errors }) => errors === 'estimated');

/** The reference model, brought within the bounds, with the known cells at their values. */
export function startingModel({ domain, bounds, cellBounds, reference, known }: Problem): Float64Array {
  const model = new Float64Array(domain.count);
  for (let cell = 0; cell < model.length; cell++) {
    const free = Math.max(cellBounds?.lower[cell] ?? bounds[0], reference?.[cell] ?? 0);
    model[cell] =
      known && !Number.isNaN(known[cell]) ? known[cell] : Math.min(cellBounds?.upper[cell] ?? bounds[1], free);
  }
  return model;
}

/** The least and greatest contrast that any cell may have. */
export const widestBounds = ({ bounds, cellBounds }: Pick<Problem, 'bounds' | 'cellBounds'>): Range =>
  cellBounds
    ? [Math.min(bounds[0], rangeOf(cellBounds.lower)[0]), Math.max(bounds[1], rangeOf(cellBounds.upper)[1])]
    : bounds;

/** A reference of weight 1 is a background. One of greater weight is treated as a body, which focusing may extend. */
export function referenceBackground({ reference, weights }: Problem): Float32Array | undefined {
  return reference && Float32Array.from(reference, (value, cell) => value / Math.max(1, weights?.[cell] ?? 1));
}

/** A reference with at least this weight counts as a measurement. */
const TRUSTED = 10;

/** Each cell's contrast where it is fixed or its reference is trusted, and otherwise NaN. */
export function measuredCells({ known, reference, weights }: Problem, leastWeight = TRUSTED): Float64Array | undefined {
  if (!weights) return known;
  const trusted = weights.map((weight, cell) => (weight >= leastWeight ? (reference?.[cell] ?? 0) : NaN));
  return known?.map((value, cell) => (Number.isNaN(value) ? trusted[cell] : value)) ?? trusted;
}

/** Of the measured contrasts and zero. */
export const measuredRange = (problem: Problem): Range =>
  rangeOf([0, ...rangeOf(measuredCells(problem)?.map((value) => value || 0) ?? [0])]);
