// A fitted body as plain data, which a project keeps.
import type { Direction } from '#engine/forward/fields/magnetic';
import type { Component, PropertyName } from '#engine/forward/fields/quantities';
import type { Vector3 } from '#engine/geometry/convex-solid';
import type { SimpleBody } from '#engine/geometry/simple-body';

export interface Estimate {
  readonly value: number;
  /** The ends of its 95% range. */
  readonly low: number;
  readonly high: number;
}

/** As in `SimpleBody`. Depths are below the ground, and `mass` is in megatonnes. A dip over 90° leans the other way. */
export type Estimates = Readonly<
  Record<'east' | 'north' | 'depth' | 'thickness' | 'extent' | 'contrast', Estimate> &
    Partial<Record<'dip' | 'dipDirection' | 'length' | 'centreDepth' | 'mass', Estimate>>
>;

/** A straight hole, in metres and degrees. Its dip is negative downward. */
export interface TestHole {
  readonly collar: Vector3;
  readonly azimuth: number;
  readonly dip: number;
  readonly length: number;
  /** How far down it the body begins and ends. A hole that stops in the body has `to` at its length. */
  readonly from: number;
  readonly to: number;
  /** Its collar has no stations on one side. */
  readonly isOffSurvey?: boolean;
}

export interface FittedBody {
  readonly body: SimpleBody;
  readonly estimates: Estimates;
  /** The elevation that depths are measured from. */
  readonly ground: number;
  readonly property: PropertyName;
  /** The resultant, with its declination from grid north. */
  readonly magnetization?: Direction & {
    readonly kind: 'induced' | 'remanent' | 'given';
    /** In A/m. */
    readonly strength: number;
    readonly angleFromField: number;
  };
  readonly hole?: TestHole;
  /** The first survey that it was fitted to. */
  readonly survey: string;
  readonly component: Component;
  readonly chiSquared: number;
  readonly readings: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** With the first survey's readings. `predicted` includes the regional field. */
export interface FittedAnomaly {
  readonly record: FittedBody;
  readonly readings: Readonly<Record<'x' | 'y' | 'z' | 'observed' | 'predicted' | 'sd', Float64Array>>;
}
