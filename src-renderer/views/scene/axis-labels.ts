import type { Extent } from '#main/figures/mesh-window';
import { numberText, roundTicks } from '#main/figures/number-text';
import { originOf } from '#window/state/camera-pose';
import type { Camera } from './camera';

export interface AxisLabel {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  /** In degrees, clockwise. */
  readonly angle: number;
  readonly isTitle: boolean;
}

const TITLES = ['Easting, m', 'Northing, m', 'Elevation, m'];
const TICK_HEIGHT = 24;
const CORNER_GAP = 10;
const widthOf = (range: readonly number[]) => 6.4 * Math.max(...range.map((end) => numberText(Math.round(end)).length));

/** Map coordinates along the box's outer edges: the lowest on screen for east and north, the leftmost for elevation. */
export function axisLabels({ toScreen, half }: Camera, extent: Extent): AxisLabel[] {
  const origin = originOf(extent);
  const centre = toScreen([0, 0, 0]);
  return [0, 1, 2].flatMap((axis) => {
    const corners = [0, 1, 2, 3].map((bits) =>
      [bits & 1 ? 1 : -1, bits & 2 ? 1 : -1].toSpliced(axis, 0, 0).map((sign, i) => sign * half[i]),
    );
    const [from, to] = [-1, 1].map((sign) => toScreen([0, 0, 0].with(axis, sign * half[axis])));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length < 45) return [];

    let outward = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
    if (Math.abs(outward[1]) > 0.02 ? outward[1] < 0 : outward[0] > 0) outward = outward.map((part) => -part);
    const reach = (point: number[]) =>
      (toScreen(point)[0] - centre[0]) * outward[0] + (toScreen(point)[1] - centre[1]) * outward[1];
    const edge = corners.reduce((best, corner) => (reach(corner) > reach(best) ? corner : best));
    const slope = (Math.atan((to[1] - from[1]) / (to[0] - from[0])) * 180) / Math.PI;
    const angle = Math.abs(slope) > 89 ? -90 : slope;
    // Elevations are written level, which leaves room for more of them.
    const isUpright = axis === 2;
    const width = widthOf(extent[axis]);
    const label = (text: string, along: number, isTitle: boolean) => {
      const [x, y] = toScreen(edge.with(axis, along));
      const gap = isUpright ? (isTitle ? width + 14 : 5 + width / 2) : isTitle ? 26 : 11;
      return {
        text,
        x: x + gap * outward[0],
        y: y + gap * outward[1],
        angle: isUpright && !isTitle ? 0 : angle,
        isTitle,
      };
    };
    const room = isUpright ? TICK_HEIGHT : width + 8;
    const pixelsTo = (tick: number) => (length * (tick - extent[axis][0])) / (2 * half[axis]);
    // A label at a corner would run into the next axis's.
    const all = roundTicks(...extent[axis], Math.max(3, length / room / 1.3)).filter(
      (tick) => Math.min(pixelsTo(tick), length - pixelsTo(tick)) > CORNER_GAP,
    );
    const stride = Math.ceil(room / (pixelsTo(all[1]) - pixelsTo(all[0]))) || 1;
    const ticks = all.filter((_, i) => i % stride === 0);
    return [
      ...ticks.map((tick) => label(numberText(tick, 8), tick - origin[axis], false)),
      label(TITLES[axis], 0, true),
    ];
  });
}
