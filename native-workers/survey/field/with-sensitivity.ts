import { GRAVITY_KERNELS, type FieldKernel } from '#engine/forward/fields/field-kernel';
import { operatorLadder, OPERATORS } from '#engine/forward/operators/choice';
import type { Domain } from '#engine/geometry/domain';
import type { Points } from '#engine/geometry/points';
import type { Operator } from '#engine/numerics/linalg/operator';
import type { Pool } from '#engine/numerics/simd/pool';

export interface Needs {
  readonly products: number;
  /** As a share of the largest datum. */
  readonly errorLimit: number;
  readonly prefersDense?: boolean;
  /** By default that of gz. */
  readonly kernel?: FieldKernel;
}

/** Fixed, so that the choice of operator, and with it the result, is the same on every machine. */
const MEMORY_BYTES = 2 ** 31;

/** Lends `use` the quickest operator from the cells' values to the field at the stations. */
export function withSensitivity<Result>(
  pool: Pool,
  domain: Domain,
  stations: Points,
  { errorLimit, kernel = GRAVITY_KERNELS.gz, ...work }: Needs,
  use: (operator: Operator) => Result,
): Result {
  const layout = { kernel, stations, domain };
  const demands = { kind: null, errorLimit, memoryBytes: MEMORY_BYTES };
  const [{ kind, level }] = operatorLadder([layout], { ...work, bytes: 0, seconds: 0 }, demands);
  const operator = OPERATORS[kind].build(pool, layout, level);
  try {
    return use(operator);
  } finally {
    operator.release();
  }
}
