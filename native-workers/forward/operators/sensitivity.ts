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
  /** For each accuracy level that `build` knows, the error to expect, as a share of the largest datum. */
  readonly errors: readonly number[];
  /** Why this operator cannot serve the layout, if it cannot. */
  objection?(layout: Layout): string | undefined;
  cost(layout: Layout, level: number): OperatorCost;
  build(pool: Pool, layout: Layout, level: number): Sensitivity;
}

export const SECONDS_PER_CORNER = 10e-9;
export const SECONDS_PER_BYTE = 1 / 10e9;
/** Moving one cell's value into or out of an operator's own order. */
export const SECONDS_PER_CELL = 1e-9;

export function nodeCount({ mesh }: Domain): number {
  return (mesh.dx.length + 1) * (mesh.dy.length + 1) * (mesh.dz.length + 1);
}
