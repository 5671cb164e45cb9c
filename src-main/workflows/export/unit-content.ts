// A run's geological model, for export.
import { InputError } from '#engine/base/input-error';
import { listed } from '#engine/base/wording';
import type { CellModel } from '#engine/geometry/cell-model';
import { nodeAt, type Grid } from '#engine/geometry/grid';
import type { ModelledUnit } from '#main/contract/rock-units';
import { isosurface } from '#main/figures/isosurface';
import { windowOn } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { unitNumberScale } from '#main/figures/unit-colours';
import type { Category, Surfaces } from '#main/formats/export/content';
import type { FinishedRun } from './finished-run';

export function categoriesOf(units: readonly ModelledUnit[]): Category[] {
  const { table } = unitNumberScale(units);
  return units.map(({ number, name }, row) => ({ number, name, colour: [...table.subarray(3 * row, 3 * row + 3)] }));
}

/** A closed surface for each unit but the host, halfway between its cells' centres and their neighbours'. */
export function unitSurfaces({ name, model, result }: FinishedRun, withPadding: boolean, notes: string[]) {
  const window = windowOn(model.mesh, withPadding);
  const all = categoriesOf(result.units!)
    .filter((_, row) => !result.units![row].isHost)
    .map((category) => {
      const inside = model.values.map((number) => (Number.isNaN(number) ? NaN : Number(number === category.number)));
      return { ...category, ...isosurface(window, inside, 0.5) };
    });
  const shells = all.filter(({ triangles }) => triangles.length > 0);
  if (shells.length === 0) throw new InputError(`every cell of ${name} is host rock, so no unit has a surface.`);
  const absent = all.filter((shell) => !shells.includes(shell)).map((shell) => shell.name);
  if (absent.length > 0) notes.push(`No cell is of ${listed(absent)}.`);
  notes.push('The surfaces cut the cells’ corners, so a small or thin unit encloses less than its cells do.');
  const description = 'Rock units other than the host. Not a resource estimate.';
  return { description, shells, colour: shells[0].colour } satisfies Partial<Surfaces>;
}

/** The same nodes, each with the value of the cell that it lies in. */
export function unmixedSlice(grid: Grid, { mesh, values }: CellModel, elevation: number): Grid {
  const { valueAt } = probeOf(windowOn(mesh, true), values);
  const at = (node: number) => nodeAt(grid, node % grid.columns, Math.floor(node / grid.columns));
  return { ...grid, values: grid.values.map((_, node) => valueAt(...at(node), elevation)) };
}
