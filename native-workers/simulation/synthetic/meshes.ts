import { growingWidths, type Mesh } from '#engine/geometry/mesh';

const even = (count: number, width: number) => Array<number>(count).fill(width);

/** Cubes, with the top south-west corner at the origin. */
export function cubicMesh(east: number, north: number, down: number, size: number): Mesh {
  return { origin: [0, 0, 0], dx: even(east, size), dy: even(north, size), dz: even(down, size) };
}

/** A square core of 25 × 25 × 20 m cells from `corner`, with six cells of padding around it and four below. */
export function paddedMesh([east, north, top]: Mesh['origin'], columns: number, layers: number): Mesh {
  const padding = growingWidths(25, 1.4, 6);
  const reach = Math.round(100 * padding.reduce((sum, width) => sum + width)) / 100;
  const widths = [...padding.toReversed(), ...even(columns, 25), ...padding];
  return {
    origin: [east - reach, north - reach, top],
    dx: widths,
    dy: widths,
    dz: [...even(layers, 20), ...padding.slice(0, 4)],
  };
}
