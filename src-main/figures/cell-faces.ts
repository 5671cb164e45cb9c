import { edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { colourIndex, type ColourScale } from './colour-scale';
import { FACES } from './cube-loops';
import type { MeshWindow } from './mesh-window';
import { faded } from './model-raster';

export interface Faces {
  /** Four corners to a face, as east, north and up from the origin that was given. */
  readonly corners: Float32Array;
  /** Red, green and blue at each corner. */
  readonly colours: Uint8Array;
  readonly cellCount: number;
}

/** The outside of the cells that `isShown` picks, each at its true place and size. Air is never drawn. */
export function cellFaces(
  window: MeshWindow,
  values: Float32Array,
  isShown: (value: number, cell: number) => boolean,
  scale: ColourScale,
  origin: readonly number[],
  clarity?: Float32Array,
): Faces {
  const { mesh, columns, rows } = window;
  const { east, north, elevation } = edgesOf(mesh);
  const [nx, nz] = [mesh.dx.length, mesh.dz.length];
  const shownAt = (i: number, j: number, k: number) => {
    if (i < columns[0] || i >= columns[1] || j < rows[0] || j >= rows[1] || k < 0 || k >= nz) return false;
    const cell = (j * nx + i) * nz + k;
    return !Number.isNaN(values[cell]) && isShown(values[cell], cell);
  };

  /** Each face as i, j, k and its side. */
  const faces: number[] = [];
  let cellCount = 0;
  for (let j = rows[0]; j < rows[1]; j++) {
    for (let i = columns[0]; i < columns[1]; i++) {
      for (let k = 0; k < nz; k++) {
        if (!shownAt(i, j, k)) continue;
        cellCount++;
        if (!shownAt(i - 1, j, k)) faces.push(i, j, k, 0);
        if (!shownAt(i + 1, j, k)) faces.push(i, j, k, 1);
        if (!shownAt(i, j - 1, k)) faces.push(i, j, k, 2);
        if (!shownAt(i, j + 1, k)) faces.push(i, j, k, 3);
        if (!shownAt(i, j, k - 1)) faces.push(i, j, k, 4);
        if (!shownAt(i, j, k + 1)) faces.push(i, j, k, 5);
      }
    }
  }

  const { toMap } = frameOf(mesh);
  const corners = new Float32Array(3 * faces.length);
  const colours = new Uint8Array(3 * faces.length);
  for (let face = 0, at = 0; face < faces.length; face += 4) {
    const [i, j, k] = [faces[face], faces[face + 1], faces[face + 2]];
    const cell = (j * nx + i) * nz + k;
    const colour = colourIndex(scale, values[cell]);
    for (const corner of FACES[faces[face + 3]]) {
      const place = toMap(east[i + (corner & 1)], north[j + ((corner >> 1) & 1)]);
      corners[at] = place[0] - origin[0];
      corners[at + 1] = place[1] - origin[1];
      corners[at + 2] = elevation[k + (corner >> 2)] - origin[2];
      for (let channel = 0; channel < 3; channel++)
        colours[at++] = faded(scale.table[colour + channel], channel, clarity?.[cell], scale.onDark);
    }
  }
  return { corners, colours, cellCount };
}
