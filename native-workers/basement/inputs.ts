// What an inversion for the depth to basement is given. Positions are in map metres, and a `name` is for messages.
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Points } from '#engine/geometry/points';
import type { Inputs } from '#engine/problem/inputs';

export interface Well {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  /** One of the two is given. The depth is below the top. */
  readonly elevation?: number;
  readonly depth?: number;
  /** If not, the basement is at least that deep. */
  readonly reached: boolean;
}

/** Water, ice or the rock above a seismic horizon. It lies between the layer before it, or the top, and its base. */
export interface KnownLayer {
  readonly name: string;
  /** Elevations. */
  readonly base: Points;
  /** Less the basement's, in g/cm³, or in SI for magnetics. */
  readonly contrast: number;
}

/** Each row holds from its depth below the top down to the next row's. */
export interface ContrastTable {
  readonly name: string;
  readonly rows: readonly (readonly [depth: number, contrast: number])[];
}

export interface BasementInputs extends Pick<Inputs, 'surveys' | 'terrain'> {
  readonly wells?: readonly Well[];
  /** Where the basement is at the top: a polygon's corners, or one point alone. */
  readonly outcrops?: readonly (readonly PlanPoint[])[];
  /** Traces on the map, across which the floor may step. */
  readonly faults?: readonly (readonly PlanPoint[])[];
  /** From the top down. The fill lies under the last. */
  readonly layers?: readonly KnownLayer[];
  readonly contrastTable?: ContrastTable;
}
