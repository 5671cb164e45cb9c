import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Range } from '#engine/geometry/points';
import type { Pixel } from '#main/figures/display-list';
import type { PanZoom } from '#window/state/display';
import type { Box } from '../canvas/canvas';

export type Bounds = readonly [east: Range, north: Range, ...unknown[]];

/** Where the map falls in a box, at one scale east and north. `margin` is the room left around the bounds, in pixels. */
export function viewportOf(box: Box, [east, north]: Bounds, { zoom, shift }: PanZoom, margin = 14) {
  const perMetre =
    zoom *
    Math.min(
      (box.width - 2 * margin) / (east[1] - east[0] || 100),
      (box.height - 2 * margin) / (north[1] - north[0] || 100),
    );
  const middle: Pixel = [box.left + box.width / 2, box.top + box.height / 2];
  const centre = [(east[0] + east[1]) / 2 + shift[0], (north[0] + north[1]) / 2 + shift[1]];
  return {
    box,
    middle,
    perMetre,
    toScreen: ([x, y]: readonly number[]): Pixel => [
      middle[0] + (x - centre[0]) * perMetre,
      middle[1] - (y - centre[1]) * perMetre,
    ],
    toMap: ([x, y]: Pixel): PlanPoint => [
      centre[0] + (x - middle[0]) / perMetre,
      centre[1] - (y - middle[1]) / perMetre,
    ],
  };
}

export type Viewport = ReturnType<typeof viewportOf>;
