import { medianOf } from '#engine/base/statistics';
import { coreMesh, cornersOf, type CellModel } from './cell-model';
import { cellCount, type Mesh } from './mesh';
import type { PlanPoint } from './mesh-frame';
import { rangeOf, type Range } from './points';
import { columnOverlaps } from './resample';

const PADDING_GROWTH = 1.3;
/** A long, oblique core fills little of its bounding box, so cells widen rather than multiply by more than this. */
const MAX_COLUMN_RATIO = 4;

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
  const finest = Math.sqrt(area / (MAX_COLUMN_RATIO * core.dx.length * core.dy.length));
  const width = Math.max(Math.min(medianOf(core.dx), medianOf(core.dy)), Number(finest.toPrecision(3)));
  const [across, along] = [0, 1].map((axis) => axisOver(inner[axis], outer[axis], width));
  return { origin: [across.start, along.start, mesh.origin[2]], dx: across.widths, dy: along.widths, dz: mesh.dz };
}

/**
 * Resamples a rotated model onto a north-aligned mesh with the same layers. Each new cell is the volume average of the
 * rock that it overlaps, which conserves a buried body's mass. One that is less than half rock is air.
 */
export function northAligned(model: CellModel): CellModel {
  if (!isRotated(model.mesh)) return model;
  const mesh = meshAround(model.mesh);
  const overlapsOf = columnOverlaps(model.mesh, mesh);
  const layers = mesh.dz.length;
  const values = new Float32Array(cellCount(mesh));
  const [sums, covered] = [new Float64Array(layers), new Float64Array(layers)];
  for (let column = 0; column < mesh.dx.length * mesh.dy.length; column++) {
    sums.fill(0);
    covered.fill(0);
    for (const { index, share } of overlapsOf(column % mesh.dx.length, Math.floor(column / mesh.dx.length))) {
      for (let k = 0, cell = index * layers; k < layers; k++, cell++) {
        if (Number.isNaN(model.values[cell])) continue;
        sums[k] += share * model.values[cell];
        covered[k] += share;
      }
    }
    for (let k = 0; k < layers; k++) values[column * layers + k] = covered[k] >= 0.5 ? sums[k] / covered[k] : NaN;
  }
  return { mesh, values };
}
