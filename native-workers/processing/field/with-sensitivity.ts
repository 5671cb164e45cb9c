import type { Domain } from '../../geometry/domain';
import type { Points } from '../../geometry/points';
import type { Operator } from '../../linalg/operator';
import { operatorLadder, OPERATORS } from '../../operators/choice';
import { GRAVITY_KERNELS } from '../../physics/field-kernel';
import type { Pool } from '../../simd/pool';

export interface Needs {
  readonly products: number;
  /** As a share of the largest datum. */
  readonly errorLimit: number;
  readonly prefersDense?: boolean;
}

/** Fixed, so that the choice of operator, and with it the result, is the same on every machine. */
const MEMORY_BYTES = 2 ** 31;

/** Lends `use` the quickest operator from the cells' densities to gz at the stations. */
export function withSensitivity<Result>(
  pool: Pool,
  domain: Domain,
  stations: Points,
  { errorLimit, ...work }: Needs,
  use: (operator: Operator) => Result,
): Result {
  const layout = { kernel: GRAVITY_KERNELS.gz, stations, domain };
  const demands = { kind: null, errorLimit, memoryBytes: MEMORY_BYTES };
  const [{ kind, level }] = operatorLadder([layout], { ...work, bytes: 0, seconds: 0 }, demands);
  const operator = OPERATORS[kind].build(pool, layout, level);
  try {
    return use(operator);
  } finally {
    operator.release();
  }
}
