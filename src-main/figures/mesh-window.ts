import { coreOf, edgesOf, type IndexRange, type Mesh } from '#engine/geometry/mesh';
import { frameOf, type PlanPoint } from '#engine/geometry/mesh-frame';
import { boxAround } from '#engine/geometry/north-aligned';
import type { Range } from '#engine/geometry/points';

/** The columns of a mesh that a view shows. */
export interface MeshWindow {
  readonly mesh: Mesh;
  readonly columns: IndexRange;
  readonly rows: IndexRange;
}

/** East, north and elevation. */
export type Extent = readonly [Range, Range, Range];

export function windowOn(mesh: Mesh, withPadding: boolean): MeshWindow {
  const along = (widths: readonly number[]): IndexRange => (withPadding ? [0, widths.length] : coreOf(widths));
  return { mesh, columns: along(mesh.dx), rows: along(mesh.dy) };
}

/** In the mesh's own frame. */
export function extentOf({ mesh, columns, rows }: MeshWindow): Extent {
  const { east, north, elevation } = edgesOf(mesh);
  return [
    [east[columns[0]], east[columns[1]]],
    [north[rows[0]], north[rows[1]]],
    [elevation[mesh.dz.length], elevation[0]],
  ];
}

/** On the map, anticlockwise from the mesh's south-west. */
export function cornersOf(window: MeshWindow): PlanPoint[] {
  const [east, north] = extentOf(window);
  return [0, 1, 3, 2].map((bits) => frameOf(window.mesh).toMap(east[bits & 1], north[bits >> 1]));
}

/** The north-aligned box that holds it. */
export function mapExtentOf(window: MeshWindow): Extent {
  const [east, north] = boxAround(cornersOf(window));
  return [east, north, extentOf(window)[2]];
}

/** The least and greatest value in the window, which always take in zero. */
export function rangeWithin({ mesh, columns, rows }: MeshWindow, values: Float32Array): Range {
  let [low, high] = [0, 0];
  for (let j = rows[0]; j < rows[1]; j++) {
    const [start, end] = columns.map((i) => (j * mesh.dx.length + i) * mesh.dz.length);
    for (let cell = start; cell < end; cell++) {
      if (values[cell] < low) low = values[cell];
      if (values[cell] > high) high = values[cell];
    }
  }
  return [low, high];
}
