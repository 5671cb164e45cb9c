import { passesCutOff } from '#engine/geometry/cell-model';
import { edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { CUBE_LOOPS, type Crossing } from './cube-loops';
import type { MeshWindow } from './mesh-window';

export interface Shell {
  /** East, north and elevation of each vertex, in map coordinates. */
  readonly positions: Float64Array;
  /** Three vertices to a triangle, anticlockwise from outside. */
  readonly triangles: Uint32Array;
}

/** For each axis, a bit for each corner at the cube's start along it. */
const STARTS = [0b01010101, 0b00110011, 0b00001111];
/** Keeps vertices off cell centres, where several would coincide. */
const MARGIN = 1e-3;

const isAlikeAlong = (corners: number, axis: number) =>
  (corners & STARTS[axis]) === ((corners >> (1 << axis)) & STARTS[axis]);

/**
 * The closed surface around what lies beyond `level`: above it if it is positive or zero, else below it.
 * Marching cubes between cell centres, but against air and the window's edges it follows the cells' own faces.
 * `cells` has, for each triangle, a cell of the body that it wraps.
 */
export function isosurface(window: MeshWindow, values: Float32Array, level: number): Shell & { cells: Uint32Array } {
  const { mesh, columns, rows } = window;
  const { east, north, elevation } = edgesOf(mesh);
  // There is a cube about each of these edges' meeting points, and its corners are the eight cells that meet there.
  const edges = [east.subarray(columns[0], columns[1] + 1), north.subarray(rows[0], rows[1] + 1), elevation];
  const centres = edges.map((along) => [NaN, ...along.map((edge, at) => (edge + along[at + 1]) / 2)]);
  const [nx, ny, nz] = edges.map((along) => along.length + 1);
  const isInside = passesCutOff(level);

  // The window's cells with a layer of air all round.
  const padded = new Float32Array(nx * ny * nz).fill(NaN);
  const inside = new Uint8Array(padded.length);
  for (let j = 1; j < ny - 1; j++) {
    for (let i = 1; i < nx - 1; i++) {
      const from = ((rows[0] + j - 1) * mesh.dx.length + columns[0] + i - 1) * mesh.dz.length - 1;
      for (let k = 1, to = (j * nx + i) * nz + 1; k < nz - 1; k++, to++) {
        if (isInside((padded[to] = values[from + k]))) inside[to] = 1;
      }
    }
  }
  const offsets = Array.from({ length: 8 }, (_, c) => (c & 1) * nz + ((c >> 1) & 1) * nx * nz + (c >> 2));

  const positions: number[] = [];
  const triangles: number[] = [];
  const cells: number[] = [];
  const cube = [0, 0, 0];
  let [first, air] = [0, 0];
  const add = (coordinate: (axis: number) => number) =>
    positions.push(coordinate(0), coordinate(1), coordinate(2)) / 3 - 1;
  const centreOf = (corner: number, axis: number) => centres[axis][cube[axis] + ((corner >> axis) & 1)];
  const isAir = (corner: number) => ((air >> corner) & 1) === 1;

  function placeAlong({ inside, outside, axis }: Crossing): number {
    if (isAir(outside)) return edges[axis][cube[axis]];
    const [near, far] = [padded[first + offsets[inside]], padded[first + offsets[outside]]];
    const share = Math.min(1 - MARGIN, Math.max(MARGIN, (level - near) / (far - near)));
    return centreOf(inside, axis) + share * (centreOf(outside, axis) - centreOf(inside, axis));
  }

  // Only two rows of cubes can share a vertex, so older ones are overwritten.
  const known = new Int32Array(2 * nx * nz * 3);
  const knownFor = new Int32Array(known.length).fill(-1);
  function vertexOn(crossing: Crossing): number {
    const start = first + offsets[crossing.inside & crossing.outside];
    const slot = (3 * start + crossing.axis) % known.length;
    if (knownFor[slot] !== start) {
      knownFor[slot] = start;
      known[slot] = add((axis) => (axis === crossing.axis ? placeAlong(crossing) : centreOf(crossing.inside, axis)));
    }
    return known[slot];
  }

  /** A bend keeps to the cells' edge, and slides along an axis only where that cannot bring it into air. */
  function bendAlong(axis: number, airCorners: number, crossings: readonly Crossing[]): number {
    const guides = isAlikeAlong(airCorners, axis) ? crossings.filter((crossing) => crossing.axis === axis) : [];
    if (guides.length === 0) return edges[axis][cube[axis]];
    return guides.reduce((sum, guide) => sum + placeAlong(guide), 0) / guides.length;
  }

  /** Bends that the next cube will meet from the other end, by the vertex at which it will start. */
  const bends = new Map<string, number>();
  function outlineBesideAir(loop: readonly Crossing[], vertices: readonly number[]): number[] {
    return loop.flatMap((from, at) => {
      const next = (at + 1) % loop.length;
      const to = loop[next];
      const isFlat = from.axis === to.axis && isAir(from.outside) && isAir(to.outside);
      if (isFlat || !(air & from.face)) return vertices[at];
      const bend =
        bends.get(`${vertices[at]} ${vertices[next]}`) ??
        add((axis) =>
          axis === from.faceAxis ? centreOf(from.inside, axis) : bendAlong(axis, air & from.face, [from, to]),
        );
      bends.set(`${vertices[next]} ${vertices[at]}`, bend);
      return [vertices[at], bend];
    });
  }

  function cover(loop: readonly Crossing[]): void {
    let outline = loop.map(vertexOn);
    let hub = -1;
    if (air) {
      outline = outlineBesideAir(loop, outline);
      const isFlat = outline.length === loop.length && loop.every(({ outside }) => isAir(outside));
      if (!isFlat) hub = add((axis) => bendAlong(axis, air, loop));
    } else if (loop.length > 5) {
      // A diagonal of so long an outline could lie in a face, where the next cube might lay one too.
      hub = add((axis) => outline.reduce((sum, vertex) => sum + positions[3 * vertex + axis], 0) / loop.length);
    }
    if (hub < 0) for (let at = 2; at < outline.length; at++) triangles.push(outline[0], outline[at - 1], outline[at]);
    else outline.forEach((vertex, at) => triangles.push(hub, vertex, outline[(at + 1) % outline.length]));
    const [i, j, k] = cube.map((index, axis) => index + ((loop[0].inside >> axis) & 1) - 1);
    while (3 * cells.length < triangles.length)
      cells.push(((rows[0] + j) * mesh.dx.length + columns[0] + i) * mesh.dz.length + k);
  }

  for (let j = 0; j < ny - 1; j++) {
    for (let i = 0; i < nx - 1; i++) {
      const top = (j * nx + i) * nz;
      for (let k = 0, corners = 0; k < nz - 1; k++) {
        const below = top + k + 1;
        const southern = inside[below] | (inside[below + nz] << 1);
        const northern = inside[below + nx * nz] | (inside[below + nx * nz + nz] << 1);
        corners = (corners >> 4) | (southern << 4) | (northern << 6);
        if (corners === 0 || corners === 255) continue;
        [first, air, cube[0], cube[1], cube[2]] = [top + k, 0, i, j, k];
        for (let corner = 0; corner < 8; corner++)
          if (Number.isNaN(padded[first + offsets[corner]])) air |= 1 << corner;
        CUBE_LOOPS[corners].forEach(cover);
      }
    }
  }

  const { toMap } = frameOf(mesh);
  const onMap = Float64Array.from(positions);
  for (let at = 0; at < onMap.length; at += 3) onMap.set(toMap(onMap[at], onMap[at + 1]), at);
  return { positions: onMap, triangles: Uint32Array.from(triangles), cells: Uint32Array.from(cells) };
}
