import { centresOf, type Mesh } from './mesh';
import { frameOf } from './mesh-frame';
import type { Surface } from './surface';

/** The cells of a mesh that are rock. A solver's vectors list these alone, in the mesh's order. */
export interface Domain {
  readonly mesh: Mesh;
  /** The first rock layer of each column, with east fastest. The layer count marks a column that is all air. */
  readonly topLayers: Int32Array;
  /** Where each column starts in a vector, and the vector's length at the end. */
  readonly columnStarts: Int32Array;
  readonly count: number;
}

/** Cells whose centre is above the ground, which is in map coordinates, are air. With no ground, every cell is rock. */
export function domainBelow(mesh: Mesh, ground?: Surface): Domain {
  const { east, north, elevation } = centresOf(mesh);
  const { toMap } = frameOf(mesh);
  const topLayers = new Int32Array(east.length * north.length);
  const columnStarts = new Int32Array(topLayers.length + 1);
  for (let column = 0; column < topLayers.length; column++) {
    const height = ground?.(...toMap(east[column % east.length], north[Math.floor(column / east.length)])) ?? Infinity;
    let top = 0;
    while (top < elevation.length && elevation[top] > height) top++;
    topLayers[column] = top;
    columnStarts[column + 1] = columnStarts[column] + elevation.length - top;
  }
  return { mesh, topLayers, columnStarts, count: columnStarts[topLayers.length] };
}

/** Calls `visit` for each rock cell, with its place in a vector and in the mesh. */
export function forEachCell(domain: Domain, visit: (index: number, i: number, j: number, k: number) => void): void {
  const { dx, dy, dz } = domain.mesh;
  for (let j = 0, index = 0; j < dy.length; j++) {
    for (let i = 0; i < dx.length; i++) {
      for (let k = domain.topLayers[j * dx.length + i]; k < dz.length; k++) visit(index++, i, j, k);
    }
  }
}

/** A cell's place in a vector, or −1 if it is air. */
export function rockIndex({ mesh, topLayers, columnStarts }: Domain, i: number, j: number, k: number): number {
  const column = j * mesh.dx.length + i;
  return k < topLayers[column] ? -1 : columnStarts[column] + k - topLayers[column];
}

/** Writes a vector of rock cells into a model of the whole mesh, with NaN for air. */
export function toWholeMesh<T extends Float32Array | Float64Array>(
  domain: Domain,
  rock: ArrayLike<number>,
  whole: T,
): T {
  const layers = domain.mesh.dz.length;
  for (let column = 0, index = 0; column < domain.topLayers.length; column++) {
    const top = domain.topLayers[column];
    for (let k = 0; k < layers; k++) whole[column * layers + k] = k < top ? NaN : rock[index++];
  }
  return whole;
}

export function toRockCells(domain: Domain, whole: ArrayLike<number>): Float64Array {
  const { dx, dz } = domain.mesh;
  const rock = new Float64Array(domain.count);
  forEachCell(domain, (index, i, j, k) => (rock[index] = whole[(j * dx.length + i) * dz.length + k]));
  return rock;
}
