import { InputError } from '#engine/base/input-error';
import { toRockCells } from '#engine/geometry/domain';
import { cellCount, describeShape, type Mesh } from '#engine/geometry/mesh';
import { resampleValued } from '#engine/geometry/resample';
import type { CellValues } from '../inputs';
import type { ModelConstraint, Site } from './constraint';
import type { Ledger } from './ledger';

export function requireFit({ name, values }: CellValues, mesh: Mesh & { name?: string }): void {
  if (values.length === cellCount(mesh)) return;
  const [given, wanted] = [values.length, cellCount(mesh)].map((count) => count.toLocaleString('en'));
  throw new InputError(
    `${name} has ${given} values, but ${mesh.name ?? 'the mesh'} has ${describeShape(mesh)} = ${wanted} cells. Give the mesh that it was made for.`,
  );
}

function requireSense({ name, role, values }: ModelConstraint, [low, high]: Site['bounds']): void {
  const isStray = (value: number) =>
    role === 'known' ? value < low || value > high : role === 'weights' && value <= 0;
  const stray = values.findIndex(isStray);
  const cause =
    role === 'known'
      ? `lies outside the bounds ${low} to ${high}. Widen the bounds.`
      : 'is no weight. Use 1 for a free cell.';
  if (stray >= 0) throw new InputError(`${name}: value number ${stray + 1}, ${values[stray]}, ${cause}`);
}

/** Returns how many rock cells it has a value for. */
export function enterModel(ledger: Ledger, model: ModelConstraint, { domain, bounds }: Site): number {
  requireFit(model, model.mesh ?? domain.mesh);
  requireSense(model, bounds);
  const enter = {
    known: (cell: number, value: number) => ledger.hold(cell, value),
    reference: (cell: number, value: number) => ledger.prefer(cell, value),
    lower: (cell: number, value: number) => ledger.limit(cell, value, Infinity),
    upper: (cell: number, value: number) => ledger.limit(cell, -Infinity, value),
    weights: (cell: number, value: number) => (ledger.weights[cell] = value),
  }[model.role];
  let count = 0;
  toRockCells(domain, model.mesh ? resampleValued(model.mesh, model.values, domain.mesh) : model.values).forEach(
    (value, cell) => {
      if (Number.isNaN(value)) return;
      enter(cell, value);
      count++;
    },
  );
  return count;
}
