import { cellCount, cellsWithin, edgesOf, type Mesh } from './mesh';
import { frameOf, type PlanPoint } from './mesh-frame';
import { rangeOf } from './points';

/** A source cell, and the fraction of a target cell that it covers. */
interface Overlap {
  readonly index: number;
  readonly share: number;
}

/** Less than this is rounding, where two edges should meet. */
const MIN_FRACTION = 1e-9;

function overlaps(source: Float64Array, a: number, b: number): Overlap[] {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const [start, end] = cellsWithin(source, low, high);
  return Array.from({ length: end - start }, (_, i) => {
    const ends = [source[start + i], source[start + i + 1]];
    const length = Math.min(high, Math.max(...ends)) - Math.max(low, Math.min(...ends));
    return { index: start + i, share: length / (high - low) };
  }).filter(({ share }) => share > MIN_FRACTION);
}

/** The part of a convex polygon between two values of one coordinate. */
function clipped(polygon: readonly PlanPoint[], axis: 0 | 1, low: number, high: number): PlanPoint[] {
  const clip = (corners: readonly PlanPoint[], edge: number, sign: number) =>
    corners.flatMap((a, i): PlanPoint[] => {
      const b = corners[(i + 1) % corners.length];
      const [here, next] = [sign * (a[axis] - edge), sign * (b[axis] - edge)];
      const t = here / (here - next);
      const crossing: PlanPoint[] = here * next < 0 ? [[a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]] : [];
      return here >= 0 ? [a, ...crossing] : crossing;
    });
  return clip(clip(polygon, low, 1), high, -1);
}

function areaOf(corners: readonly PlanPoint[]): number {
  let twice = 0;
  for (let i = 2; i < corners.length; i++) {
    const [o, a, b] = [corners[0], corners[i - 1], corners[i]];
    twice += (a[0] - o[0]) * (b[1] - o[1]) - (b[0] - o[0]) * (a[1] - o[1]);
  }
  return Math.abs(twice) / 2;
}

/** The source columns under each target column. */
export function columnOverlaps(from: Mesh, to: Mesh): (i: number, j: number) => Overlap[] {
  const [source, { east, north }] = [edgesOf(from), edgesOf(to)];
  const [{ toMesh }, { toMap }] = [frameOf(from), frameOf(to)];
  const corner = (i: number, j: number) => toMesh(...toMap(east[i], north[j]));
  if ((from.rotation ?? 0) === (to.rotation ?? 0)) {
    const columns = to.dx.map((_, i) => overlaps(source.east, corner(i, 0)[0], corner(i + 1, 0)[0]));
    const rows = to.dy.map((_, j) => overlaps(source.north, corner(0, j)[1], corner(0, j + 1)[1]));
    return (i, j) => {
      const found: Overlap[] = [];
      for (const row of rows[j])
        for (const { index, share } of columns[i])
          found.push({ index: row.index * from.dx.length + index, share: row.share * share });
      return found;
    };
  }
  const reached = (edges: Float64Array, corners: PlanPoint[], axis: 0 | 1) =>
    overlaps(edges, ...rangeOf(corners.map((corner) => corner[axis])));
  return (i, j) => {
    const outline = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
    return reached(source.north, outline, 1).flatMap(({ index: row }) => {
      const strip = clipped(outline, 1, source.north[row], source.north[row + 1]);
      return reached(source.east, strip, 0).map(({ index }) => ({
        index: row * from.dx.length + index,
        share: areaOf(clipped(strip, 0, source.east[index], source.east[index + 1])) / (to.dx[i] * to.dy[j]),
      }));
    });
  };
}

/** A model carried to another mesh by volume averaging, which keeps its mass. Air and the outside count as zero. */
export function resample(from: Mesh, values: ArrayLike<number>, to: Mesh): Float64Array {
  const [source, target] = [edgesOf(from).elevation, edgesOf(to).elevation];
  const down = to.dz.map((_, k) => overlaps(source, target[k], target[k + 1]));
  const under = columnOverlaps(from, to);
  const result = new Float64Array(cellCount(to));
  for (let column = 0; column < to.dx.length * to.dy.length; column++) {
    for (const plan of under(column % to.dx.length, Math.floor(column / to.dx.length))) {
      for (let k = 0; k < down.length; k++) {
        for (const { index, share } of down[k])
          result[column * down.length + k] += plan.share * share * (values[plan.index * from.dz.length + index] || 0);
      }
    }
  }
  return result;
}

/** The mean of the values that are not NaN in each new cell, or NaN where they cover less than half of it. */
export function resampleValued(from: Mesh, values: Float64Array | Float32Array, to: Mesh): Float64Array {
  const covered = resample(
    from,
    values.map((value) => Number(!Number.isNaN(value))),
    to,
  );
  return resample(from, values, to).map((sum, cell) =>
    covered[cell] > 0.5 - MIN_FRACTION ? sum / covered[cell] : NaN,
  );
}
