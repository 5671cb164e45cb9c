import { cellCount, edgesOf, type Mesh } from './mesh';

/** For each cell of one axis, the source cells that overlap it and the share of its width that each covers. */
function overlaps(target: Float64Array, source: Float64Array): { index: number; share: number }[][] {
  const sign = Math.sign(target[1] - target[0]);
  return Array.from(target.subarray(1), (end, cell) => {
    const [low, high] = [sign * target[cell], sign * end];
    const shares = Array.from(source.subarray(1), (edge, index) => ({
      index,
      share: (Math.min(high, sign * edge) - Math.max(low, sign * source[index])) / (high - low),
    }));
    return shares.filter(({ share }) => share > 0);
  });
}

/** A model carried to another mesh by volume averaging, which keeps its mass. Air and the outside count as zero. */
export function resample(from: Mesh, values: ArrayLike<number>, to: Mesh): Float64Array {
  const [source, target] = [edgesOf(from), edgesOf(to)];
  const [east, north, down] = (['east', 'north', 'elevation'] as const).map((axis) =>
    overlaps(target[axis], source[axis]),
  );
  const result = new Float64Array(cellCount(to));
  north.forEach((rows, j) =>
    east.forEach((columns, i) => {
      for (const row of rows) {
        for (const column of columns) {
          const start = (row.index * from.dx.length + column.index) * from.dz.length;
          down.forEach((layers, k) => {
            for (const { index, share } of layers) {
              result[(j * east.length + i) * down.length + k] +=
                row.share * column.share * share * (values[start + index] || 0);
            }
          });
        }
      }
    }),
  );
  return result;
}
