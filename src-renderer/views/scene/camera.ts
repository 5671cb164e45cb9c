import type { Extent } from '#main/figures/mesh-window';
import type { Pose } from '#window/state/viewpoints';

export type Vector = [number, number, number];

/** Room for the axes' labels, in pixels. */
const MARGIN = [56, 34];

const dot = (a: readonly number[], b: readonly number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Points are true metres about the middle of the extent. The camera's own vectors are in the exaggerated space. */
export function lensFor(
  { bearing, tilt, zoom, shift }: Pose,
  extent: Extent,
  exaggeration: number,
  { width, height }: { width: number; height: number },
) {
  const [turn, rise] = [bearing, tilt].map((degrees) => (degrees * Math.PI) / 180);
  const toward: Vector = [Math.sin(turn) * Math.cos(rise), Math.cos(turn) * Math.cos(rise), Math.sin(rise)];
  const right: Vector = [-Math.cos(turn), Math.sin(turn), 0];
  const up: Vector = [-Math.sin(turn) * Math.sin(rise), -Math.cos(turn) * Math.sin(rise), Math.cos(rise)];
  const half = extent.map(([low, high]) => (high - low) / 2);
  // The fit leaves out the bearing, so that the picture keeps its size as it turns.
  const across = Math.hypot(half[0], half[1]);
  const tall = across * Math.abs(Math.sin(rise)) + exaggeration * half[2] * Math.cos(rise);
  const perMetre =
    zoom * Math.min(Math.max(20, width / 2 - MARGIN[0]) / across, Math.max(20, height / 2 - MARGIN[1]) / tall);
  const onScreen = (x: number, y: number) =>
    right.map(
      (part, axis) => (part * (x - width / 2 - shift[0]) - up[axis] * (y - height / 2 - shift[1])) / perMetre,
    ) as Vector;
  const scaled = ([x, y, z]: readonly number[], factor: number): Vector => [x, y, z * factor];
  return {
    width,
    height,
    toward,
    right,
    up,
    half,
    exaggeration,
    radius: Math.hypot(...scaled(half, exaggeration)),
    halfHeight: height / 2 / perMetre,
    focus: onScreen(width / 2, height / 2),
    toScreen: (point: readonly number[]) =>
      [
        width / 2 + shift[0] + perMetre * dot(point, right),
        height / 2 + shift[1] - perMetre * dot(scaled(point, exaggeration), up),
      ] as const,
    /** The line of sight through a pixel, in true metres. */
    rayAt: (x: number, y: number) => ({
      through: scaled(onScreen(x, y), 1 / exaggeration),
      toward: scaled(toward, 1 / exaggeration),
    }),
  };
}

export type Lens = ReturnType<typeof lensFor>;
