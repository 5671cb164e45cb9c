import type { CellVector } from '#engine/numerics/linalg/operator';
import type { Pool } from '#engine/numerics/simd/pool';
import { fillPrismRows } from './prism-rows';
import {
  nodeCount,
  SECONDS_PER_BYTE,
  SECONDS_PER_CELL,
  SECONDS_PER_CORNER,
  type Layout,
  type OperatorDesign,
  type Sensitivity,
} from './sensitivity';
import { pointsWithin } from './stack';

const toLanes = (count: number) => 4 * Math.ceil(count / 4);

/** Consecutive rows of the matrix, in one memory. */
function denseShard(pool: Pool, layout: Layout, first: number, count: number) {
  const arena = pool.arena();
  const columns = layout.domain.count;
  const rows = toLanes(count);
  const rowBytes = 4 * toLanes(columns);
  // Wide strips stream best, up to what the first-level cache holds, but there must be enough for every thread.
  const stripBytes = 2 ** Math.min(15, Math.max(11, Math.floor(Math.log2(rowBytes / 16))));
  const matrix = arena.reserve(rows * rowBytes);
  const stations = pointsWithin(layout.stations, { start: first, end: first + count });
  fillPrismRows(pool, arena, { ...layout, stations }, matrix, rowBytes);
  const [cells, partial] = [0, 0].map(() => arena.array(Float32Array, toLanes(columns)));
  const [total, gramWeights] = [0, 0].map(() => arena.array(Float64Array, toLanes(columns)));
  const data = arena.array(Float32Array, rows);
  const wideData = arena.array(Float64Array, rows);
  let gram: Float64Array | undefined;
  return {
    release: () => arena.release(),
    apply(x: CellVector, out: Float64Array) {
      cells.set(x);
      arena.run('denseApply', rows / 4, matrix, rowBytes, cells.byteOffset, wideData.byteOffset);
      out.set(wideData.subarray(0, count), first);
    },
    transposed(y: Float64Array) {
      data.set(y.subarray(first, first + count));
      const vectors = [data.byteOffset, partial.byteOffset, total.byteOffset, cells.byteOffset] as const;
      arena.run(
        'denseApplyTranspose',
        Math.ceil(rowBytes / stripBytes),
        matrix,
        rowBytes,
        rows,
        stripBytes,
        ...vectors,
      );
      return cells.subarray(0, columns);
    },
    weightedGram(weights: Float64Array) {
      const lower = (gram ??= arena.array(Float64Array, rows * rows));
      gramWeights.set(weights);
      arena.run('denseGram', count, matrix, rowBytes, rows, gramWeights.byteOffset, lower.byteOffset);
      const whole = new Float64Array(count * count);
      for (let i = 0; i < count; i++) {
        for (let j = 0; j <= i; j++) whole[i * count + j] = whole[j * count + i] = lower[i * rows + j];
      }
      return whole;
    },
  };
}

function buildDense(pool: Pool, layout: Layout): Sensitivity {
  const rows = layout.stations.x.length;
  const columns = layout.domain.count;
  const rowsPerShard = Math.max(4, 4 * Math.floor(pool.shardBytes / (16 * toLanes(columns))));
  const shards = Array.from({ length: Math.ceil(rows / rowsPerShard) }, (_, i) =>
    denseShard(pool, layout, i * rowsPerShard, Math.min(rowsPerShard, rows - i * rowsPerShard)),
  );
  return {
    rows,
    columns,
    storedBytes: 4 * rows * columns,
    apply: (x, out) => shards.forEach((shard) => shard.apply(x, out)),
    applyTranspose(y, out) {
      out.set(shards[0].transposed(y));
      for (let i = 1; i < shards.length; i++) shards[i].transposed(y).forEach((value, j) => (out[j] += value));
    },
    weightedGram: shards.length === 1 ? shards[0].weightedGram : undefined,
    release: () => shards.forEach((shard) => shard.release()),
  };
}

/** The full sensitivity matrix, in single precision. */
export const dense: OperatorDesign = {
  errors: [2e-7],
  cost({ stations, domain }) {
    const bytes = 4 * stations.x.length * domain.count;
    return {
      bytes,
      buildSeconds: stations.x.length * nodeCount(domain) * SECONDS_PER_CORNER,
      productSeconds: bytes * SECONDS_PER_BYTE + domain.count * SECONDS_PER_CELL,
    };
  },
  build: buildDense,
};
