// The closed-form field of a mesh of rectangular prisms (Nagy, Papp and Benedek 2000, doi:10.1007/s001900000116). Each
// cell contributes its value times the triple difference of a corner function f over its eight corners.
import { edgesOf, type Mesh } from '#engine/geometry/mesh';
import { interleave, type Points } from '#engine/geometry/points';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Address } from '#engine/numerics/simd/kernels';
import { inSlices, type Pool } from '#engine/numerics/simd/pool';
import type { FieldKernel } from './field-kernel';

export function copyEdges(arena: Arena, mesh: Mesh): [east: Address, north: Address, elevation: Address] {
  const { east, north, elevation } = edgesOf(mesh);
  return [arena.copy(Float64Array, east), arena.copy(Float64Array, north), arena.copy(Float64Array, elevation)];
}

/**
 * Σ value·(triple difference of f over a cell) = Σ (triple difference of the values around a node)·f, so uniform
 * regions cost nothing. Returns the vertical lines of nodes with non-zero weights, as `sumPrisms` reads them.
 */
function nodeWeights(arena: Arena, { dx, dy, dz }: Mesh, model: ArrayLike<number>) {
  const [nx, ny, nz] = [dx.length, dy.length, dz.length];
  const lines = arena.array(Int32Array, 4 * (nx + 1) * (ny + 1));
  const weights = arena.array(Float64Array, (nx + 1) * (ny + 1) * (nz + 1));
  const plan = new Float64Array(nz + 2);
  let lineCount = 0;
  let weightCount = 0;
  const addColumn = (i: number, j: number, sign: number) => {
    if (i < 0 || j < 0 || i >= nx || j >= ny) return;
    for (let k = 0, start = (j * nx + i) * nz; k < nz; k++) plan[k + 1] += sign * (model[start + k] || 0);
  };
  for (let j = 0; j <= ny; j++) {
    for (let i = 0; i <= nx; i++) {
      plan.fill(0);
      addColumn(i - 1, j - 1, 1);
      addColumn(i, j - 1, -1);
      addColumn(i - 1, j, -1);
      addColumn(i, j, 1);
      let first = 0;
      let last = nz;
      while (first <= nz && plan[first] === plan[first + 1]) first++;
      while (last > first && plan[last] === plan[last + 1]) last--;
      if (first > nz) continue;
      lines.set([i, j, first, last - first + 1], 4 * lineCount++);
      for (let k = first; k <= last; k++) weights[weightCount++] = plan[k] - plan[k + 1];
    }
  }
  return { lines: lines.byteOffset, lineCount, weights: weights.byteOffset, weightCount };
}

/** The field of a model of the whole mesh, by exact prisms in 64 bits. NaN is air. Stations may be anywhere. */
export function prismField(
  pool: Pool,
  kernel: FieldKernel,
  mesh: Mesh,
  model: ArrayLike<number>,
  stations: Points,
): Float64Array {
  return pool.withArena((arena) => {
    const field = arena.copy(Float64Array, kernel);
    const positions = arena.copy(Float64Array, interleave(stations));
    const edges = copyEdges(arena, mesh);
    const { lines, lineCount, weights, weightCount } = nodeWeights(arena, mesh, model);
    const scratch = arena.scratch(8 * (mesh.dz.length + 2));
    const out = arena.array(Float64Array, stations.x.length);
    inSlices(pool, out.length, weightCount, (first, count) => {
      const results = out.byteOffset + 8 * first;
      arena.run(
        'sumPrisms',
        count,
        field,
        positions + 24 * first,
        ...edges,
        lines,
        lineCount,
        weights,
        scratch,
        results,
      );
    });
    return out.slice();
  });
}
