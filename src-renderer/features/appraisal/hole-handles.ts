import { columnFinder, type CellModel } from '#engine/geometry/cell-model';
import { alongHole } from '#engine/geometry/desurvey';
import { edgesOf } from '#engine/geometry/mesh';
import type { PlannedHole } from '#main/contract/drill-plan';
import type { Handle } from '#window/state/overlays';
import { draggedHole } from './use-planned-holes';

const DEGREES = 180 / Math.PI;

/** The top of the highest active cell, which stands in for the ground during a drag. */
function rockTop({ mesh, values }: CellModel, east: number, north: number): number | undefined {
  const [column, layers] = [columnFinder(mesh)(east, north), mesh.dz.length];
  if (column < 0) return undefined;
  return edgesOf(mesh).elevation[values.subarray(column * layers, (column + 1) * layers).findIndex(Number.isFinite)];
}

/** The collar moves the whole hole. The end swings it about the collar, and keeps its depth. */
export function handlesOf(hole: PlannedHole, model: CellModel, drop: (hasCollarMoved: boolean) => void): Handle[] {
  const [x, y, z] = hole.collar;
  const [endEast, endNorth, endElevation] = alongHole(hole)(hole.length);
  const collar: Handle = {
    at: [x, y],
    move: ([east, north]) =>
      (draggedHole.value = {
        ...hole,
        collar: [Math.round(east), Math.round(north), rockTop(model, east, north) ?? z],
      }),
    drop: () => drop(true),
  };
  const end: Handle = {
    at: [endEast, endNorth],
    move([east, north]) {
      const [level, down] = [Math.hypot(east - x, north - y), z - endElevation];
      draggedHole.value = {
        ...hole,
        azimuth: (Math.round(DEGREES * Math.atan2(east - x, north - y)) + 360) % 360,
        dip: -Math.round(DEGREES * Math.atan2(down, level)),
        length: Math.max(1, Math.round(Math.hypot(level, down))),
      };
    },
    drop: () => drop(false),
  };
  return [collar, end];
}
