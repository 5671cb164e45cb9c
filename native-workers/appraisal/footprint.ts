import { contours } from 'd3-contour';
import { indicesOf } from '#engine/geometry/cell-model';
import { edgesOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf, type PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf } from '#engine/geometry/points';

/** The closed outline on the map of a connected group of cells, seen from above. It cuts across their corners. */
export function footprintOf(mesh: Mesh, cells: Int32Array): PlanPoint[] {
  const [across, along] = [0, 1].map((axis) => cells.map((cell) => indicesOf(mesh, cell)[axis]));
  const [[left, right], [bottom, top]] = [rangeOf(across), rangeOf(along)];
  const [width, height] = [right - left + 1, top - bottom + 1];
  const covered = Array<number>(width * height).fill(0);
  across.forEach((i, at) => (covered[(along[at] - bottom) * width + i - left] = 1));

  const [[outline]] = contours().size([width, height]).smooth(false).contour(covered, 0.5).coordinates;
  const { east, north } = edgesOf(mesh);
  const { toMap } = frameOf(mesh);
  const between = (edges: Float64Array, index: number) => (edges[Math.floor(index)] + edges[Math.ceil(index)]) / 2;
  return outline.map(([i, j]) => toMap(between(east, left + i), between(north, bottom + j)));
}
