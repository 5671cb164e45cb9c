import type { Constraint } from '../constraints/constraint';
import type { Mesh } from '../geometry/mesh';
import type { Points } from '../geometry/points';
import type { Component } from '../physics/field-kernel';

// Each has the name by which messages refer to it.

export interface Survey {
  readonly name: string;
  readonly component: Component;
  /** Elevations are NaN if the file has none. */
  readonly stations: Points;
  /** In mGal. */
  readonly values: Float64Array;
  readonly deviations: Float64Array | null;
  /** In g/cm³, if its preparation has a Bouguer step. */
  readonly reductionDensity?: number;
  /** What its preparation did, and what the user should know of it. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
}

export interface Terrain {
  readonly name: string;
  readonly points: Points;
}

export interface NamedMesh extends Mesh {
  readonly name: string;
}

/** Values for the whole of some mesh, in its order. NaN is air, or no value. */
export interface CellValues {
  readonly name: string;
  readonly values: Float64Array;
}

export interface Inputs {
  readonly surveys: readonly Survey[];
  readonly mesh?: NamedMesh;
  readonly terrain?: Terrain;
  /** Contrasts that are known, and held. */
  readonly known?: CellValues;
  /** In order: where two disagree, the later wins. */
  readonly constraints?: readonly Constraint[];
}
