import { cellAt as cellAlong, edgesOf, type IndexRange } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { MeshWindow } from './mesh-window';

/** Finds the cell along ascending edges, or −1 outside. Queries mostly repeat the last cell, which is tried first. */
function locator(edges: Float64Array, [start, end]: IndexRange) {
  let cell = start;
  return (coordinate: number) => {
    if (coordinate >= edges[cell] && coordinate < edges[cell + 1]) return cell;
    if (!(coordinate >= edges[start] && coordinate <= edges[end])) return -1;
    const isNext = cell + 1 < end && coordinate >= edges[cell + 1] && coordinate < edges[cell + 2];
    return (cell = isNext ? cell + 1 : Math.min(end - 1, cellAlong(edges, coordinate)));
  };
}

/** Reads a model at places on the map. Air, and all outside the window, is NaN. */
export function probeOf({ mesh, columns, rows }: MeshWindow, values: Float32Array) {
  const { east, north, elevation } = edgesOf(mesh);
  const [nx, nz] = [mesh.dx.length, mesh.dz.length];
  const [across, along] = [locator(east, columns), locator(north, rows)];
  const down = locator(
    elevation.map((z) => -z),
    [0, nz],
  );
  const { toMesh } = frameOf(mesh);

  function columnAt(x: number, y: number): number {
    if (mesh.rotation) [x, y] = toMesh(x, y);
    const i = across(x);
    const j = along(y);
    return i < 0 || j < 0 ? -1 : j * nx + i;
  }

  /** It is −1 outside the window. */
  function cellAt(x: number, y: number, z: number): number {
    const column = columnAt(x, y);
    const k = down(-z);
    return column < 0 || k < 0 ? -1 : column * nz + k;
  }

  return {
    values,
    cellAt,

    valueAt(x: number, y: number, z: number): number {
      const cell = cellAt(x, y, z);
      return cell < 0 ? NaN : values[cell];
    },

    /** The elevation of the top of the highest rock cell. */
    topAt(x: number, y: number): number {
      const column = columnAt(x, y);
      for (let k = 0; column >= 0 && k < nz; k++) if (!Number.isNaN(values[column * nz + k])) return elevation[k];
      return NaN;
    },
  };
}

export type Probe = ReturnType<typeof probeOf>;
