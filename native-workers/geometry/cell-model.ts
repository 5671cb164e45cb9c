import { cellAt, coreOf, edgesOf, type Mesh } from './mesh';
import { frameOf } from './mesh-frame';

/** A value for each cell of a mesh, in its order. NaN is air. */
export interface CellModel {
  readonly mesh: Mesh;
  readonly values: Float32Array;
  /** The elevation of the ground itself over each column, with east fastest, if it is not the top of the rock. */
  readonly ground?: Float32Array;
}

export type MapPoint = readonly [east: number, north: number, elevation: number];

export function indicesOf({ dx, dz }: Mesh, cell: number): [i: number, j: number, k: number] {
  const column = Math.floor(cell / dz.length);
  return [column % dx.length, Math.floor(column / dx.length), cell % dz.length];
}

/** Visits the cells that share a face with `cell`. */
export function forEachNeighbour({ dx, dy, dz }: Mesh, cell: number, visit: (other: number) => void): void {
  const [nz, row] = [dz.length, dx.length * dz.length];
  const k = cell % nz;
  const inRow = cell % row;
  if (k > 0) visit(cell - 1);
  if (k < nz - 1) visit(cell + 1);
  if (inRow >= nz) visit(cell - nz);
  if (inRow < row - nz) visit(cell + nz);
  if (cell >= row) visit(cell - row);
  if (cell < row * (dy.length - 1)) visit(cell + row);
}

export function forEachRockCell(
  { mesh: { dx, dy, dz }, values }: CellModel,
  visit: (value: number, volume: number, cell: number) => void,
): void {
  for (let j = 0, cell = 0; j < dy.length; j++) {
    for (let i = 0; i < dx.length; i++) {
      for (let k = 0; k < dz.length; k++, cell++) {
        if (!Number.isNaN(values[cell])) visit(values[cell], dx[i] * dy[j] * dz[k], cell);
      }
    }
  }
}

const isOutside = (edges: Float64Array, at: number) => !((at - edges[0]) * (at - edges[edges.length - 1]) <= 0);

/** Finds the column of cells at a place on the map, counted with east fastest. It is -1 outside the mesh. */
export function columnFinder(mesh: Mesh): (east: number, north: number) => number {
  const { east, north } = edgesOf(mesh);
  const { toMesh } = frameOf(mesh);
  return (mapEast, mapNorth) => {
    const place = toMesh(mapEast, mapNorth);
    if (isOutside(east, place[0]) || isOutside(north, place[1])) return -1;
    return cellAt(north, place[1]) * mesh.dx.length + cellAt(east, place[0]);
  };
}

/** Finds the cell at a place, which is -1 outside the mesh. */
export function cellFinder(mesh: Mesh): (...point: MapPoint) => number {
  const [columnAt, { elevation }] = [columnFinder(mesh), edgesOf(mesh)];
  return (east, north, z) => {
    const column = columnAt(east, north);
    return column < 0 || isOutside(elevation, z) ? -1 : column * mesh.dz.length + cellAt(elevation, z);
  };
}

/** The map's east and north at the mesh's four corners, anticlockwise from its origin. */
export function cornersOf(mesh: Mesh): [number, number][] {
  const { east, north } = edgesOf(mesh);
  const { toMap } = frameOf(mesh);
  const [right, top] = [east.at(-1)!, north.at(-1)!];
  return [toMap(east[0], north[0]), toMap(right, north[0]), toMap(right, top), toMap(east[0], top)];
}

export function coreMesh(mesh: Mesh): Mesh {
  const [columns, rows] = [coreOf(mesh.dx), coreOf(mesh.dy)];
  const { east, north } = edgesOf(mesh);
  return {
    ...mesh,
    origin: [...frameOf(mesh).toMap(east[columns[0]], north[rows[0]]), mesh.origin[2]],
    dx: mesh.dx.slice(...columns),
    dy: mesh.dy.slice(...rows),
  };
}

export function withoutPadding({ mesh, values }: CellModel): CellModel {
  const core = coreMesh(mesh);
  const [[firstColumn], [firstRow]] = [coreOf(mesh.dx), coreOf(mesh.dy)];
  const rowLength = core.dx.length * mesh.dz.length;
  const kept = new Float32Array(core.dy.length * rowLength);
  core.dy.forEach((_, row) => {
    const start = ((firstRow + row) * mesh.dx.length + firstColumn) * mesh.dz.length;
    kept.set(values.subarray(start, start + rowLength), row * rowLength);
  });
  return { mesh: core, values: kept };
}

/** Whether a value reaches a cut-off: upward from one that is positive or zero, downward from a negative one. */
export function passesCutOff(cutOff: number): (value: number) => boolean {
  // Models are kept in 32 bits, and a cell held at a bound must reach a cut-off typed as that bound.
  const level = Math.fround(cutOff);
  return cutOff < 0 ? (value) => value <= level : (value) => value >= level && value > 0;
}
