// Far from a cluster of cells, its field is that of 4 × 4 × 4 point sources at Gauss–Legendre nodes. Those nodes
// interpolate the kernel to degree 3, and integrate it to degree 7 where the model is smooth.
import type { Arena } from '#engine/numerics/simd/arena';
import { BLOCK_RUN } from '#engine/numerics/simd/kernels';
import { gapAlong, squaredGap, type Box } from './box';
import { SIDE, type CellCluster, type CellTree } from './cell-tree';

const NODES = [-0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526];
const SHAPE_LENGTH = 18;
const TRANSFER_LENGTH = 48;

function lagrange(node: number, t: number): number {
  let value = 1;
  for (let other = 0; other < SIDE; other++) {
    if (other !== node) value *= (t - NODES[other]) / (NODES[node] - NODES[other]);
  }
  return value;
}

/**
 * Whether the point sources are accurate at every station in a box. Interpolation along an axis converges at a rate set
 * by the largest Bernstein ellipse, with foci at the cluster's ends, that excludes the stations. `reach` is the
 * semi-major axis required, in half-widths of the cluster.
 */
export function isFar(cluster: Box, stations: Box, reach: number): boolean {
  const gap = squaredGap(cluster, stations);
  for (let axis = 0; axis < 3; axis++) {
    const half = cluster.half[axis];
    const along = Math.max(0, Math.abs(cluster.centre[axis] - stations.centre[axis]) - stations.half[axis]);
    const across = Math.max(0, gap - gapAlong(cluster, stations, axis) ** 2);
    const focalSum = Math.sqrt((along - half) ** 2 + across) + Math.sqrt((along + half) ** 2 + across);
    if (focalSum < 2 * reach * half) return false;
  }
  return true;
}

/** Where each block's sources are, as `assembly/block-entries.ts` reads them. Spare places in a leaf have no width. */
export function blockShapes({ clusters, edges }: CellTree): Float64Array {
  const shapes = new Float64Array(SHAPE_LENGTH * clusters.length);
  clusters.forEach(({ centre, half, ranges, childCount }, block) => {
    for (let axis = 0; axis < 3; axis++) {
      const at = SHAPE_LENGTH * block + 5 * axis;
      const [start, end] = ranges[axis];
      if (childCount > 0) for (let i = 0; i < SIDE; i++) shapes[at + i] = centre[axis] + half[axis] * NODES[i];
      else for (let i = 0; i <= SIDE; i++) shapes[at + i] = edges[axis][Math.min(start + i, end)];
      const longestSide = SHAPE_LENGTH * block + 16;
      for (let i = 0; childCount === 0 && i < SIDE; i++) {
        shapes[longestSide] = Math.max(shapes[longestSide], Math.abs(shapes[at + i + 1] - shapes[at + i]));
      }
    }
  });
  return shapes;
}

/** Each of the parent's polynomials at a child's point source, or integrated over a child's cell. */
function writeTransfer(
  out: Float32Array,
  at: number,
  parent: Box,
  child: CellCluster,
  axis: number,
  edges: Float64Array,
) {
  const local = (coordinate: number) => (coordinate - parent.centre[axis]) / parent.half[axis];
  const [start, end] = child.ranges[axis];
  for (let own = 0; own < SIDE; own++) {
    if (child.childCount > 0) {
      const t = local(child.centre[axis] + child.half[axis] * NODES[own]);
      for (let node = 0; node < SIDE; node++) out[at + SIDE * own + node] = lagrange(node, t);
    } else if (start + own < end) {
      const halfWidth = Math.abs(edges[start + own + 1] - edges[start + own]) / 2;
      const middle = local((edges[start + own + 1] + edges[start + own]) / 2);
      // Two-point Gauss quadrature is exact for a cubic.
      const spread = halfWidth / (Math.sqrt(3) * parent.half[axis]);
      for (let node = 0; node < SIDE; node++) {
        out[at + SIDE * own + node] = halfWidth * (lagrange(node, middle - spread) + lagrange(node, middle + spread));
      }
    }
  }
}

/** The passes that sum leaves into clusters' point sources, and their adjoint. */
export function sourcePasses(arena: Arena, { clusters, edges }: CellTree) {
  const transfers = arena.array(Float32Array, TRANSFER_LENGTH * clusters.length);
  const byDepth: number[][] = [];
  clusters.forEach((parent, block) => {
    const { firstChild, childCount, depth } = parent;
    if (childCount > 0) (byDepth[depth] ??= []).push(block, firstChild, childCount);
    for (let child = firstChild; child < firstChild + childCount; child++) {
      [1, 0, 2].forEach((axis, place) =>
        writeTransfer(transfers, TRANSFER_LENGTH * child + 16 * place, parent, clusters[child], axis, edges[axis]),
      );
    }
  });
  const downward = byDepth.map((list) => ({ count: list.length / 3, address: arena.copy(Int32Array, list) }));
  const scratch = arena.scratch(1024);
  const pass = (kernel: 'gatherClusters' | 'spreadClusters', levels: typeof downward) => (blocks: Float32Array) => {
    for (const { count, address } of levels)
      arena.run(kernel, Math.ceil(count / BLOCK_RUN), address, count, transfers.byteOffset, blocks.byteOffset, scratch);
  };
  return { gather: pass('gatherClusters', downward.toReversed()), spread: pass('spreadClusters', downward) };
}
