import type { Extent } from '../../src-main/figures/mesh-window';
import type { Viewpoint } from './viewpoints';

export type Vector = [number, number, number];

/** A camera that turns about the vertical and never rolls. Its projection is parallel, so lengths can be read. */
export interface Pose extends Viewpoint {
  /** 1 fits the extent in the view. */
  readonly zoom: number;
  /** How far the picture is dragged, right and down, in pixels. */
  readonly shift: readonly [number, number];
}

/** Room for the axes' labels, in pixels. */
const MARGIN = [62, 34];

const dot = (a: readonly number[], b: readonly number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Points are about the middle of the extent. */
export function lensFor({ bearing, tilt, zoom, shift }: Pose, extent: Extent, width: number, height: number) {
  const [turn, rise] = [bearing, tilt].map((degrees) => (degrees * Math.PI) / 180);
  const toward: Vector = [Math.sin(turn) * Math.cos(rise), Math.cos(turn) * Math.cos(rise), Math.sin(rise)];
  const right: Vector = [-Math.cos(turn), Math.sin(turn), 0];
  const up: Vector = [-Math.sin(turn) * Math.sin(rise), -Math.cos(turn) * Math.sin(rise), Math.cos(rise)];
  const half = extent.map(([low, high]) => (high - low) / 2);
  // The fit leaves out the bearing, so that the picture keeps its size as it turns.
  const across = Math.hypot(half[0], half[1]);
  const tall = across * Math.abs(Math.sin(rise)) + half[2] * Math.cos(rise);
  const perMetre =
    zoom * Math.min(Math.max(20, width / 2 - MARGIN[0] / 2) / across, Math.max(20, height / 2 - MARGIN[1]) / tall);
  return {
    toward,
    up,
    half,
    halfHeight: height / 2 / perMetre,
    focus: right.map((part, axis) => (up[axis] * shift[1] - part * shift[0]) / perMetre) as Vector,
    toScreen: (point: readonly number[]) =>
      [width / 2 + shift[0] + perMetre * dot(point, right), height / 2 + shift[1] - perMetre * dot(point, up)] as const,
  };
}

export type Lens = ReturnType<typeof lensFor>;
