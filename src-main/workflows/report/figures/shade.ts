import type { Shell } from '#main/figures/isosurface';
import { faded, type Raster } from '#main/figures/model-raster';

export interface ColouredShell {
  readonly shell: Shell;
  /** Red, green and blue. */
  readonly colour: ArrayLike<number>;
  /** Of each triangle, from 1 in full colour to 0 in grey. */
  readonly clarity?: ArrayLike<number>;
}

/** Toward the light: right, down and away, as the picture has them. */
const LIGHT = [-0.38, -0.62, -0.69];

function brightnesses(places: Float64Array, triangles: Uint32Array): Float64Array {
  const normals = new Float64Array(places.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const side = (corner: number, axis: number) =>
      places[3 * triangles[at + corner] + (axis % 3)] - places[3 * triangles[at] + (axis % 3)];
    for (let axis = 0; axis < 3; axis++) {
      const part = side(1, axis + 1) * side(2, axis + 2) - side(1, axis + 2) * side(2, axis + 1);
      for (let corner = 0; corner < 3; corner++) normals[3 * triangles[at + corner] + axis] += part;
    }
  }
  return new Float64Array(places.length / 3).map((_, vertex) => {
    const [x, y, z] = normals.subarray(3 * vertex, 3 * vertex + 3);
    return 0.5 + 0.62 * Math.max(0, (x * LIGHT[0] + y * LIGHT[1] + z * LIGHT[2]) / (Math.hypot(x, y, z) || 1));
  });
}

/** Gouraud-shaded surfaces on a transparent background, by a z-buffer. `project` gives right, down and away, all in pixels. */
export function shade(
  shells: readonly ColouredShell[],
  width: number,
  height: number,
  project: (east: number, north: number, elevation: number) => readonly number[],
): Raster {
  const pixels = new Uint8ClampedArray(4 * width * height);
  const depths = new Float32Array(width * height).fill(Infinity);
  for (const { shell, colour, clarity } of shells) {
    const { positions, triangles } = shell;
    const places = new Float64Array(positions.length);
    for (let at = 0; at < places.length; at += 3)
      places.set(project(positions[at], positions[at + 1], positions[at + 2]), at);
    const light = brightnesses(places, triangles);
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
      const [ax, bx, cx, ay, by, cy] = [3 * a, 3 * b, 3 * c, 3 * a + 1, 3 * b + 1, 3 * c + 1].map(
        (part) => places[part],
      );
      const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
      if (area >= 0) continue;
      const [right, bottom] = [Math.min(width - 1, Math.max(ax, bx, cx)), Math.min(height - 1, Math.max(ay, by, cy))];
      for (let y = Math.max(0, Math.ceil(Math.min(ay, by, cy))); y <= bottom; y++) {
        for (let x = Math.max(0, Math.ceil(Math.min(ax, bx, cx))); x <= right; x++) {
          const ofB = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area;
          const ofC = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area;
          const ofA = 1 - ofB - ofC;
          const depth = ofA * places[3 * a + 2] + ofB * places[3 * b + 2] + ofC * places[3 * c + 2];
          const pixel = y * width + x;
          if (Math.min(ofA, ofB, ofC) < -1e-9 || depth >= depths[pixel]) continue;
          depths[pixel] = depth;
          const brightness = ofA * light[a] + ofB * light[b] + ofC * light[c];
          for (let channel = 0; channel < 3; channel++)
            pixels[4 * pixel + channel] = faded(colour[channel], channel, clarity?.[at / 3]) * brightness;
          pixels[4 * pixel + 3] = 255;
        }
      }
    }
  }
  return { width, height, pixels };
}
