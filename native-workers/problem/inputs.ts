import type { Mesh } from '#engine/geometry/mesh';
import type { Points } from '#engine/geometry/points';
import type { Survey } from '#engine/survey/survey';
import type { Constraint } from './constraints/constraint';

// A `name` is what messages call the input.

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
  /** Cells of known contrast, which are fixed. */
  readonly known?: CellValues;
  /** In order: where two disagree, the later wins. */
  readonly constraints?: readonly Constraint[];
}
