import { coreMesh, cornersOf, type CellModel } from './cell-model';
import { cellAt, cellCount, edgesOf, type Mesh } from './mesh';
import { frameOf, type PlanPoint } from './mesh-frame';
import { medianOf, rangeOf, type Range } from './points';

const PADDING_GROWTH = 1.3;
/** A long, oblique core fills little of the box around it, so cells grow rather than pass this many to each of its own. */
const MOST_COLUMNS_PER_COLUMN = 4;

export const isRotated = ({ rotation = 0 }: Mesh) => rotation % 360 !== 0;

export const boxAround = (corners: readonly PlanPoint[]) =>
  [0, 1].map((axis) => rangeOf(corners.map((corner) => corner[axis])));

/** Even cells over the core, and growing ones out to the whole extent. */
function axisOver(core: Range, whole: Range, width: number): { start: number; widths: number[] } {
  const padding = (distance: number) => {
    const widths: number[] = [];
    for (let covered = 0; covered < distance - 1e-6; covered += widths.at(-1)!)
      widths.push(Number((width * PADDING_GROWTH ** (widths.length + 1)).toPrecision(4)));
    return widths;
  };
  const count = Math.max(1, Math.ceil((core[1] - core[0]) / width - 1e-6));
  const before = padding(core[0] - whole[0]);
  return {
    start: before.reduce((edge, step) => edge - step, core[0]),
    widths: [
      ...before.toReversed(),
      ...Array<number>(count).fill(width),
      ...padding(whole[1] - core[0] - count * width),
    ],
  };
}

function meshAround(mesh: Mesh): Mesh {
  const core = coreMesh(mesh);
  const [inner, outer] = [boxAround(cornersOf(core)), boxAround(cornersOf(mesh))];
  const area = (inner[0][1] - inner[0][0]) * (inner[1][1] - inner[1][0]);
  const finest = Math.sqrt(area / (MOST_COLUMNS_PER_COLUMN * core.dx.length * core.dy.length));
  const width = Math.max(Math.min(medianOf(core.dx), medianOf(core.dy)), Number(finest.toPrecision(3)));
  const [across, along] = [0, 1].map((axis) => axisOver(inner[axis], outer[axis], width));
  return { origin: [across.start, along.start, mesh.origin[2]], dx: across.widths, dy: along.widths, dz: mesh.dz };
}

/** The part of a convex shape that lies within a range of one coordinate. */
function clipped(shape: readonly PlanPoint[], axis: number, low: number, high: number): PlanPoint[] {
  const cut = (corners: readonly PlanPoint[], limit: number, side: number) =>
    corners.flatMap((from, at): PlanPoint[] => {
      const to = corners[(at + 1) % corners.length];
      const [a, b] = [side * (from[axis] - limit), side * (to[axis] - limit)];
      const kept = a >= 0 ? [from] : [];
      if (a * b >= 0) return kept;
      const share = a / (a - b);
      return [...kept, [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]];
    });
  return cut(cut(shape, low, 1), high, -1);
}

function areaOf(shape: readonly PlanPoint[]): number {
  let twice = 0;
  for (let at = 2; at < shape.length; at++) {
    const [a, b, c] = [shape[0], shape[at - 1], shape[at]];
    twice += (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
  }
  return Math.abs(twice) / 2;
}

/**
 * A rotated model on a mesh that is not, with the same layers. Each new cell is the mean of the rock that it overlaps,
 * which keeps a buried body's mass. One that is less than half rock is air.
 */
export function northAligned(model: CellModel): CellModel {
  if (!isRotated(model.mesh)) return model;
  const mesh = meshAround(model.mesh);
  const [source, target] = [edgesOf(model.mesh), edgesOf(mesh)];
  const { toMesh } = frameOf(model.mesh);
  const layers = mesh.dz.length;
  const values = new Float32Array(cellCount(mesh));
  const [sums, areas] = [new Float64Array(layers), new Float64Array(layers)];
  const spanned = (shape: readonly PlanPoint[], axis: number, edges: Float64Array) =>
    rangeOf(shape.map((corner) => corner[axis])).map((end) => cellAt(edges, end));

  function gather(shape: readonly PlanPoint[]): void {
    const [firstRow, lastRow] = spanned(shape, 1, source.north);
    for (let row = firstRow; row <= lastRow; row++) {
      const strip = clipped(shape, 1, source.north[row], source.north[row + 1]);
      const [first, last] = spanned(strip, 0, source.east);
      for (let column = first; column <= last && strip.length > 0; column++) {
        const area = areaOf(clipped(strip, 0, source.east[column], source.east[column + 1]));
        for (let k = 0, cell = (row * model.mesh.dx.length + column) * layers; k < layers; k++, cell++) {
          if (Number.isNaN(model.values[cell])) continue;
          sums[k] += area * model.values[cell];
          areas[k] += area;
        }
      }
    }
  }

  mesh.dy.forEach((length, j) =>
    mesh.dx.forEach((width, i) => {
      sums.fill(0);
      areas.fill(0);
      gather([0, 1, 3, 2].map((corner) => toMesh(target.east[i + (corner & 1)], target.north[j + (corner >> 1)])));
      for (let k = 0, cell = (j * mesh.dx.length + i) * layers; k < layers; k++, cell++)
        values[cell] = areas[k] >= (width * length) / 2 ? sums[k] / areas[k] : NaN;
    }),
  );
  return { mesh, values };
}
