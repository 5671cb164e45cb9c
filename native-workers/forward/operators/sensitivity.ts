import type { Domain } from '#engine/geometry/domain';
import type { Points } from '#engine/geometry/points';
import type { Operator } from '#engine/numerics/linalg/operator';
import type { Pool } from '#engine/numerics/simd/pool';
import type { FieldKernel } from '../fields/field-kernel';

/** Everything that a sensitivity operator depends on. */
export interface Layout {
  readonly kernel: FieldKernel;
  readonly stations: Points;
  readonly domain: Domain;
}

/** Maps the values of rock cells to the field at the stations. */
export interface Sensitivity extends Operator {
  /** What one product reads from memory. */
  readonly storedBytes: number;
  release(): void;
}

/** Times are for one thread of a recent laptop. */
export interface OperatorCost {
  readonly bytes: number;
  readonly buildSeconds: number;
  readonly productSeconds: number;
}

export interface OperatorDesign {
  /** For each accuracy level that `build` knows, the expected error relative to the largest datum. */
  readonly errors: readonly number[];
  /** Why this operator cannot be used for the layout, if it cannot. */
  unsuitability?(layout: Layout): string | undefined;
  cost(layout: Layout, level: number): OperatorCost;
  build(pool: Pool, layout: Layout, level: number): Sensitivity;
}

/**
 * Round figures for the cost model, which ranks the operators and estimates a run's time. They do not depend on the
 * machine, so that the choice is reproducible. The first is for one evaluation of the prism corner function.
 */
export const SECONDS_PER_CORNER = 10e-9;
export const SECONDS_PER_BYTE = 1 / 10e9;
/** Moving one cell's value into or out of an operator's own order. */
export const SECONDS_PER_CELL = 1e-9;

export function nodeCount({ mesh }: Domain): number {
  return (mesh.dx.length + 1) * (mesh.dy.length + 1) * (mesh.dz.length + 1);
}
