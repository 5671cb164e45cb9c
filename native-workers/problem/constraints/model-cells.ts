import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { toRockCells } from '#engine/geometry/domain';
import { cellCount, describeShape, type Mesh } from '#engine/geometry/mesh';
import { resampleValued } from '#engine/geometry/resample';
import type { CellValues } from '../inputs';
import type { ConstraintBuilder } from './builder';
import type { ModelConstraint, ConstraintContext } from './constraint';

export function requireCellCount({ name, values }: CellValues, mesh: Mesh & { name?: string }): void {
  if (values.length === cellCount(mesh)) return;
  const [given, wanted] = [values.length, cellCount(mesh)].map(integerText);
  throw new InputError(
    `${name} has ${given} values, but ${mesh.name ?? 'the mesh'} has ${describeShape(mesh)} = ${wanted} cells. Give the mesh that it was made for.`,
  );
}

function requireValidValues({ name, role, values }: ModelConstraint, [low, high]: ConstraintContext['bounds']): void {
  const isInvalid = (value: number) =>
    role === 'known' ? value < low || value > high : role === 'weights' && value <= 0;
  const invalid = values.findIndex(isInvalid);
  const cause =
    role === 'known'
      ? `lies outside the bounds ${low} to ${high}. Widen the bounds.`
      : 'is not a positive weight. Use 1 for a free cell.';
  if (invalid >= 0) throw new InputError(`${name}: value number ${invalid + 1}, ${values[invalid]}, ${cause}`);
}

/** Returns how many rock cells it has a value for. */
export function applyModel(
  builder: ConstraintBuilder,
  model: ModelConstraint,
  { domain, bounds }: ConstraintContext,
): number {
  requireCellCount(model, model.mesh ?? domain.mesh);
  requireValidValues(model, bounds);
  const apply = {
    known: (cell: number, value: number) => builder.hold(cell, value),
    reference: (cell: number, value: number) => builder.prefer(cell, value),
    lower: (cell: number, value: number) => builder.limit(cell, value, Infinity),
    upper: (cell: number, value: number) => builder.limit(cell, -Infinity, value),
    weights: (cell: number, value: number) => (builder.weights[cell] = value),
  }[model.role];
  let count = 0;
  toRockCells(domain, model.mesh ? resampleValued(model.mesh, model.values, domain.mesh) : model.values).forEach(
    (value, cell) => {
      if (Number.isNaN(value)) return;
      apply(cell, value);
      count++;
    },
  );
  return count;
}
