import type { InducingField } from '#engine/forward/fields/magnetic';
import type { Component, Placement } from '#engine/forward/fields/quantities';
import type { Points } from '#engine/geometry/points';

/** The readings of one component. */
export interface Survey {
  readonly name: string;
  /** Consecutive surveys with the same `file` are components of one file, and are fitted to one misfit. */
  readonly file?: { readonly index: number; readonly name: string };
  readonly component: Component;
  /** Elevations are NaN if the file has none. */
  readonly stations: Points;
  /** In the component's unit. */
  readonly values: Float64Array;
  readonly deviations: Float64Array | null;
  /** Left out, it is detected from the stations. */
  readonly placement?: Placement;
  /** Its own flying height in metres, which wins over the run's. */
  readonly clearance?: number;
  /** The elevation of the ground under each reading, from an altimeter or a terrain column. */
  readonly ground?: Float64Array;
  /** Of a magnetic survey, unless the run sets one. `source` completes "The inducing field is …". */
  readonly field?: InducingField & { readonly source: string };
  /** It has been reduced to the pole, so only the strength of its field counts. */
  readonly atPole?: boolean;
  /** Degrees from true north clockwise to grid north, which is taken from every declination. */
  readonly convergence?: number;
  /** In g/cm³, if its preparation has a Bouguer step. */
  readonly reductionDensity?: number;
  /** What its preparation did, and what the user should know of it. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
}
