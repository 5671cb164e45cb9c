import { interleave } from '#engine/geometry/points';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Address } from '#engine/numerics/simd/kernels';
import { inSlices, type Pool } from '#engine/numerics/simd/pool';
import { copyEdges } from '../fields/prism-field';
import { nodeCount, type Layout } from './sensitivity';

/** Fills a 32-bit matrix with each station's exact sensitivity to each rock cell. */
export function fillPrismRows(pool: Pool, arena: Arena, layout: Layout, matrix: Address, rowBytes: number): void {
  const { mesh, topLayers } = layout.domain;
  const shape = [mesh.dx.length, mesh.dy.length, mesh.dz.length] as const;
  const field = arena.copy(Float64Array, layout.kernel);
  const positions = arena.copy(Float64Array, interleave(layout.stations));
  const edges = copyEdges(arena, mesh);
  const tops = arena.copy(Int32Array, topLayers);
  const scratch = arena.scratch(2 * 8 * (shape[0] + 1) * (shape[2] + 2));
  inSlices(pool, layout.stations.x.length, nodeCount(layout.domain), (first, count) => {
    const rows = matrix + first * rowBytes;
    arena.run('prismRow', count, field, positions + 24 * first, ...edges, ...shape, tops, scratch, rows, rowBytes);
  });
}
