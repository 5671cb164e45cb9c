import { rotatedKernel } from '#engine/forward/fields/field-kernel';
import { kernelOf, type Direction, type InducingField } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import type { Component } from '#engine/forward/fields/quantities';
import { OPERATORS, operatorCandidates, type OperatorKind } from '#engine/forward/operators/choice';
import { domainBelow, toRockCells, toWholeMesh } from '#engine/geometry/domain';
import { intoFrame } from '#engine/geometry/mesh-frame';
import type { Points } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import { times } from '#engine/numerics/linalg/operator-algebra';
import type { Pool } from '#engine/numerics/simd/pool';
import { requireCellCount } from '#engine/problem/constraints/model-cells';
import type { CellValues, NamedMesh } from '#engine/problem/inputs';

export interface ForwardRequest {
  readonly mesh: NamedMesh;
  readonly model: CellValues;
  readonly stations: Points;
  readonly component: Component;
  /** For `tmi`, with declinations from grid north. */
  readonly field?: InducingField;
  readonly magnetization?: Direction;
  readonly terrain?: Points;
  /** Null sums exact prisms in 64 bits. */
  readonly operator: OperatorKind | null;
  readonly memoryBytes: number;
}

/** The relative error allowed of an approximate operator, since there are no data errors to set it. */
const ERROR_LIMIT = 1e-4;

/** The field of a model of density contrast or susceptibility, in the component's unit. */
export function forwardModel(pool: Pool, request: ForwardRequest): Float64Array {
  const { mesh, model, terrain, memoryBytes } = request;
  const stations = intoFrame(mesh, request.stations);
  requireCellCount(model, mesh);
  const domain = domainBelow(mesh, terrain && surfaceThrough(terrain));
  const kernel = rotatedKernel(kernelOf(request.component, request.field, request.magnetization), mesh.rotation);
  const rock = toRockCells(domain, model.values).map((value) => value || 0);
  if (!request.operator || domain.count === 0) {
    return prismField(pool, kernel, mesh, toWholeMesh(domain, rock, new Float64Array(model.values.length)), stations);
  }

  const layout = { kernel, stations, domain };
  const demands = { kind: request.operator, errorLimit: ERROR_LIMIT, memoryBytes };
  const [{ kind, level }] = operatorCandidates([layout], { products: 1, bytes: 0, seconds: 0 }, demands);
  const operator = OPERATORS[kind].build(pool, layout, level);
  const field = times(operator, rock);
  operator.release();
  return field;
}
