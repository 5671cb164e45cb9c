import type { Domain } from '#engine/geometry/domain';
import { edgesOf } from '#engine/geometry/mesh';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Address } from '#engine/numerics/simd/kernels';

/** A domain laid out as `assembly/cell-grid.ts` reads it. Its kernels take one row of columns in each task. */
export class CellGrid {
  readonly address: Address;
  readonly rows: number;
  private readonly peaks: Float32Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly arena: Arena,
    { mesh, topLayers, columnStarts }: Domain,
  ) {
    const [widths, { elevation }] = [[mesh.dx, mesh.dy, mesh.dz], edgesOf(mesh)];
    this.address = arena.copy(Int32Array, [
      ...widths.map(({ length }) => length),
      ...[topLayers, columnStarts].map((values) => arena.copy(Int32Array, values)),
      ...[...widths, elevation.map((top) => elevation[0] - top)].map((values) => arena.copy(Float32Array, values)),
    ]);
    this.rows = mesh.dy.length;
    this.peaks = arena.array(Float32Array, topLayers.length);
    this.sums = arena.array(Float64Array, 2 * this.rows);
  }

  /** Of a model in the arena: each column's greatest magnitude, which the next call overwrites, and `meanDepthOf`. */
  measure(model: Float32Array): { peaks: Float32Array; meanDepth: number } {
    const { peaks, sums } = this;
    this.arena.run('measureRow', this.rows, this.address, model.byteOffset, peaks.byteOffset, sums.byteOffset);
    const [weight, moment] = columnTotals(sums, 2);
    return { peaks, meanDepth: moment / weight || 0 };
  }
}

/** Of a table with `count` values in each row. */
export function columnTotals(table: Float32Array | Float64Array, count: number): Float64Array {
  const totals = new Float64Array(count);
  for (let at = 0; at < table.length; at++) totals[at % count] += table[at];
  return totals;
}
