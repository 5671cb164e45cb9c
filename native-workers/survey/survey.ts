import type { Component } from '#engine/forward/fields/quantities';
import type { Points } from '#engine/geometry/points';
import type { SurveyMetadata } from './survey-data';

/** The readings of one component. */
export interface Survey extends Pick<SurveyMetadata, 'placement' | 'clearance' | 'field' | 'atPole' | 'convergence'> {
  readonly name: string;
  /** Consecutive surveys with the same `file` are components of one file, and are fitted to one misfit. */
  readonly file?: { readonly index: number; readonly name: string };
  readonly component: Component;
  /** Elevations are NaN if the file has none. */
  readonly stations: Points;
  /** In the component's unit. */
  readonly values: Float64Array;
  readonly deviations: Float64Array | null;
  /** The elevation of the ground under each reading, from an altimeter or a terrain column. */
  readonly ground?: Float64Array;
  /** In g/cm³, if its preparation has a Bouguer step. */
  readonly reductionDensity?: number;
  /** What its preparation did, and what the user should know of it. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
}
