import { centresOf, edgesOf, type Mesh } from './mesh';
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
  for (let column = 0; column < topLayers.length; column++) {
    const height = ground?.(...toMap(east[column % east.length], north[Math.floor(column / east.length)])) ?? Infinity;
    let top = 0;
    while (top < elevation.length && elevation[top] > height) top++;
    topLayers[column] = top;
  }
  return domainOf(mesh, topLayers);
}

export function domainOf(mesh: Mesh, topLayers: Int32Array): Domain {
  const columnStarts = new Int32Array(topLayers.length + 1);
  topLayers.forEach((top, column) => (columnStarts[column + 1] = columnStarts[column] + mesh.dz.length - top));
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

/** The depth of each cell's centre below the top of its column's rock, in metres. */
export function cellDepths(domain: Domain): Float32Array {
  const [tops, centres] = [edgesOf(domain.mesh).elevation, centresOf(domain.mesh).elevation];
  const columns = domain.mesh.dx.length;
  const depths = new Float32Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => (depths[cell] = tops[domain.topLayers[j * columns + i]] - centres[k]));
  return depths;
}

/** Each cell's volume, in units of the smallest that the mesh can have. */
export function relativeVolumes(domain: Domain): Float32Array {
  const { dx, dy, dz } = domain.mesh;
  const least = Math.min(...dx) * Math.min(...dy) * Math.min(...dz);
  const volumes = new Float32Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => (volumes[cell] = (dx[i] * dy[j] * dz[k]) / least));
  return volumes;
}

/** Σ m²·V·depth / Σ m²·V in metres, over cells of value m and volume V. Zero for an empty model. */
export function meanDepthOf({ mesh, topLayers, columnStarts }: Domain, model: Float32Array): number {
  const [tops, centres] = [edgesOf(mesh).elevation, centresOf(mesh).elevation];
  const { dx, dy, dz } = mesh;
  let [weight, depth] = [0, 0];
  for (let column = 0; column < topLayers.length; column++) {
    const [top, area] = [topLayers[column], dx[column % dx.length] * dy[Math.floor(column / dx.length)]];
    for (let k = top, cell = columnStarts[column]; k < dz.length; k++, cell++) {
      const own = model[cell] * model[cell] * area * dz[k];
      weight += own;
      depth += own * (tops[top] - centres[k]);
    }
  }
  return depth / weight || 0;
}
