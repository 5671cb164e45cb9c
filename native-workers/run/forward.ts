import { demagnetizes, type Demagnetization } from '#engine/forward/demagnetization/choice';
import { internalField } from '#engine/forward/demagnetization/self-demagnetization';
import { vectorsOf } from '#engine/forward/fields/cell-vectors';
import { rotatedKernel, type FieldKernel } from '#engine/forward/fields/field-kernel';
import {
  kernelOf,
  unitVector,
  vectorKernels,
  type Direction,
  type InducingField,
} from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import type { Component } from '#engine/forward/fields/quantities';
import { OPERATORS, operatorCandidates, type OperatorKind } from '#engine/forward/operators/choice';
import { domainBelow, toRockCells, toWholeMesh } from '#engine/geometry/domain';
import { intoFrame } from '#engine/geometry/mesh-frame';
import { rangeOf, type Points } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import { times } from '#engine/numerics/linalg/operator-algebra';
import { addScaled } from '#engine/numerics/linalg/vectors';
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
  /** Left out, it is automatic, and a `magnetization` that is given already includes it. */
  readonly demagnetization?: Demagnetization | null;
  readonly terrain?: Points;
  /** Null sums exact prisms in 64 bits. */
  readonly operator: OperatorKind | null;
  readonly memoryBytes: number;
}

/** The relative error allowed of an approximate operator, since there are no data errors to set it. */
const ERROR_LIMIT = 1e-4;

/** Whether a forward model solves for the field of the rock on itself. */
export function isDemagnetized(
  request: Pick<ForwardRequest, 'component' | 'model' | 'magnetization' | 'demagnetization'>,
) {
  const { component, model, magnetization, demagnetization } = request;
  const isOpen = component === 'tmi' && (!magnetization || demagnetization === 'on');
  return isOpen && demagnetizes(demagnetization, rangeOf(model.values)[1]);
}

/** The field of a model of density contrast or susceptibility, in the component's unit. */
export function forwardModel(pool: Pool, request: ForwardRequest): Float64Array {
  const { mesh, model, terrain, memoryBytes, field, magnetization } = request;
  const stations = intoFrame(mesh, request.stations);
  requireCellCount(model, mesh);
  const domain = domainBelow(mesh, terrain && surfaceThrough(terrain));
  const rock = toRockCells(domain, model.values).map((value) => value || 0);

  function fieldOf(onMap: FieldKernel, values: Float64Array): Float64Array {
    const kernel = rotatedKernel(onMap, mesh.rotation);
    if (!request.operator || domain.count === 0)
      return prismField(
        pool,
        kernel,
        mesh,
        toWholeMesh(domain, values, new Float64Array(model.values.length)),
        stations,
      );
    const layout = { kernel, stations, domain };
    const demands = { kind: request.operator, errorLimit: ERROR_LIMIT, memoryBytes };
    const [{ kind, level }] = operatorCandidates([layout], { products: 1, bytes: 0, seconds: 0 }, demands);
    const operator = OPERATORS[kind].build(pool, layout, level);
    const product = times(operator, values);
    operator.release();
    return product;
  }

  if (!isDemagnetized(request)) return fieldOf(kernelOf(request.component, field, magnetization), rock);
  const inside = internalField(domain, rock, unitVector(magnetization ?? field!), { poll: () => pool.poll() });
  const vectors = vectorsOf(rock, inside, new Float64Array(inside.length));
  const sum = new Float64Array(stations.x.length);
  vectorKernels(field!).forEach((kernel, part) =>
    addScaled(sum, 1, fieldOf(kernel, vectors.subarray(part * domain.count, (part + 1) * domain.count))),
  );
  return sum;
}
