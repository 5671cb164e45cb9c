import { forEachNeighbour, indicesOf, passesCutOff, type CellModel } from './cell-model';

/** The groups of cells beyond a cut-off that share faces, greatest excess mass first. */
export function connectedCells(model: CellModel, cutOff: number): Int32Array[] {
  const { mesh, values } = model;
  const isBeyond = passesCutOff(cutOff);
  const unvisited = new Uint8Array(values.length).map((_, cell) => Number(isBeyond(values[cell])));
  const queue = new Int32Array(unvisited.reduce((count, flag) => count + flag, 0));
  const groups: { cells: Int32Array; mass: number }[] = [];
  let end = 0;
  const take = (cell: number) => {
    if (!unvisited[cell]) return;
    unvisited[cell] = 0;
    queue[end++] = cell;
  };
  for (let seed = unvisited.indexOf(1); seed >= 0; seed = unvisited.indexOf(1, seed)) {
    const start = end;
    let mass = 0;
    take(seed);
    for (let next = start; next < end; next++) {
      const cell = queue[next];
      const [i, j, k] = indicesOf(mesh, cell);
      mass += Math.abs(values[cell]) * mesh.dx[i] * mesh.dy[j] * mesh.dz[k];
      forEachNeighbour(mesh, cell, take);
    }
    groups.push({ cells: queue.subarray(start, end), mass });
  }
  return groups.sort((a, b) => b.mass - a.mass).map(({ cells }) => cells);
}
