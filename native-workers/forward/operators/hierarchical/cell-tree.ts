import type { Domain } from '#engine/geometry/domain';
import { edgesOf, type IndexRange } from '#engine/geometry/mesh';
import { boxBetween, type Box } from './box';

/** A leaf holds this many cells along each axis, and a cluster as many point sources. */
export const SIDE = 4;
export const BLOCK = SIDE ** 3;

export interface CellCluster extends Box {
  /** Cell indices along east, north and down. */
  readonly ranges: readonly IndexRange[];
  readonly depth: number;
  /** Children are consecutive. A leaf has none. */
  firstChild: number;
  childCount: number;
}

/** Splits a range at the whole number of leaves that comes nearest to halving its length. */
function halves([start, end]: IndexRange, edges: Float64Array): IndexRange[] {
  const middle = (edges[start] + edges[end]) / 2;
  let cut = start + SIDE;
  while (cut + SIDE < end && Math.abs(edges[cut + SIDE] - middle) < Math.abs(edges[cut] - middle)) cut += SIDE;
  return [
    [start, cut],
    [cut, end],
  ];
}

/** Clusters are by depth, with the root first, and each one's place is its block. Edges are east, north and down. */
export function buildCellTree({ mesh, topLayers }: Domain) {
  const { east, north, elevation } = edgesOf(mesh);
  const edges = [east, north, elevation];
  const clusters: CellCluster[] = [];

  /** Adds the cluster, trimmed of the air above it, unless it is all air. */
  const add = ([columns, rows, [top, bottom]]: readonly IndexRange[], depth: number) => {
    let highest = bottom;
    for (let j = rows[0]; j < rows[1] && highest > top; j++) {
      for (let i = columns[0]; i < columns[1]; i++) highest = Math.min(highest, topLayers[j * mesh.dx.length + i]);
    }
    if (highest === bottom) return;
    const ranges: IndexRange[] = [columns, rows, [Math.max(top, highest), bottom]];
    const [low, high] = [0, 1].map((side) => ranges.map((range, axis) => edges[axis][range[side]]));
    const { centre, half } = boxBetween(low, high);
    clusters.push({ centre, half, ranges, depth, firstChild: 0, childCount: 0 });
  };

  add(
    edges.map((axis) => [0, axis.length - 1]),
    0,
  );
  for (const cluster of clusters) {
    const lengths = cluster.ranges.map(([start, end], axis) => (end - start > SIDE ? cluster.half[axis] : 0));
    const longest = Math.max(...lengths);
    if (longest === 0) continue;
    const axis = lengths.lastIndexOf(longest);
    cluster.firstChild = clusters.length;
    for (const part of halves(cluster.ranges[axis], edges[axis]))
      add(cluster.ranges.with(axis, part), cluster.depth + 1);
    cluster.childCount = clusters.length - cluster.firstChild;
  }
  return { clusters, edges };
}

export type CellTree = ReturnType<typeof buildCellTree>;

/** Writes each rock cell's place among the blocks. */
export function cellSlots(
  { mesh, topLayers, columnStarts }: Domain,
  { clusters }: CellTree,
  slots: Int32Array,
): Int32Array {
  clusters.forEach(({ ranges: [columns, rows, layers], childCount }, block) => {
    if (childCount > 0) return;
    for (let j = rows[0]; j < rows[1]; j++) {
      for (let i = columns[0]; i < columns[1]; i++) {
        const column = j * mesh.dx.length + i;
        const line = block * BLOCK + ((j - rows[0]) * SIDE + i - columns[0]) * SIDE - layers[0];
        for (let k = Math.max(layers[0], topLayers[column]); k < layers[1]; k++) {
          slots[columnStarts[column] + k - topLayers[column]] = line + k;
        }
      }
    }
  });
  return slots;
}
