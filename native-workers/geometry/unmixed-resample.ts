import type { CellModel } from './cell-model';
import { isRotated, northAligned } from './north-aligned';
import { columnOverlaps } from './resample';

/**
 * For values that cannot be averaged, such as the numbers of rock units. The mesh and its air are those of
 * `northAligned`, but each new cell has the value of the one rock cell that covers most of it.
 */
export function northAlignedUnmixed(model: CellModel): CellModel {
  if (!isRotated(model.mesh)) return model;
  const { mesh, values } = northAligned(model);
  const overlapsOf = columnOverlaps(model.mesh, mesh);
  const layers = mesh.dz.length;
  for (let column = 0; column < mesh.dx.length * mesh.dy.length; column++) {
    const overlaps = overlapsOf(column % mesh.dx.length, Math.floor(column / mesh.dx.length));
    const starts = overlaps.toSorted((a, b) => b.share - a.share).map(({ index }) => index * layers);
    for (let k = 0, cell = column * layers; k < layers; k++, cell++) {
      if (Number.isNaN(values[cell])) continue;
      values[cell] = model.values[starts.find((start) => !Number.isNaN(model.values[start + k]))! + k];
    }
  }
  return { mesh, values };
}
