// The strongest body of a model of vectors. A mean over several bodies would be a direction that none of them has.
import { directionOf } from '#engine/forward/fields/magnetic';
import { vectorOf } from '#engine/forward/fields/tilted-frame';
import { indicesOf, type CellModel } from '#engine/geometry/cell-model';
import { connectedCells } from '#engine/geometry/connected-cells';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { peakOf } from '#engine/numerics/linalg/vectors';

/** A share of the model's peak. */
const CUT_OFF = 1 / 3;

/** Its direction and its place on the map. `parts` are east, north and down. Undefined for an empty model. */
export function strongestBody(model: CellModel, parts: readonly Float32Array[]) {
  const { mesh, values } = model;
  const [peak, { east, north }] = [peakOf(values), centresOf(mesh)];
  // Without their area, so that wide cells in the padding do not outweigh a body.
  const weightOf = (cell: number) => values[cell] * mesh.dz[cell % mesh.dz.length];
  const sumOver = (cells: Int32Array, of: (cell: number) => number) =>
    cells.reduce((sum, cell) => sum + weightOf(cell) * of(cell), 0);
  const bodies = (peak > 0 ? connectedCells(model, CUT_OFF * peak) : []).flatMap((group) => {
    // Bodies that touch may be magnetized oppositely.
    const strongest = group.reduce((a, b) => (values[b] > values[a] ? b : a));
    const isAlike = (cell: number) => parts.reduce((sum, part) => sum + part[cell] * part[strongest], 0) > 0;
    return [group.filter(isAlike), group.filter((cell) => !isAlike(cell))].map((cells) => ({
      cells,
      strength: sumOver(cells, (cell) => values[cell]),
    }));
  });
  if (bodies.length === 0) return undefined;
  const { cells, strength } = bodies.reduce((a, b) => (b.strength > a.strength ? b : a));
  const [u, v] = [east, north].map(
    (centres, axis) => sumOver(cells, (cell) => values[cell] * centres[indicesOf(mesh, cell)[axis]]) / strength,
  );
  return {
    direction: directionOf(vectorOf((axis) => sumOver(cells, (cell) => parts[axis][cell]))),
    place: frameOf(mesh).toMap(u, v),
  };
}
