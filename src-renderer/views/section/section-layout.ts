import type { Range } from '#engine/geometry/points';
import type { Pixel } from '#main/figures/display-list';
import type { SectionLine } from '#main/figures/section-line';
import type { PanZoom } from '#window/state/display';
import type { SpacePoint } from '#window/state/overlays';
import type { Box, Size } from '../canvas/canvas';

const MARGIN = { left: 58.5, right: 12, top: 4.5, bottom: 21, between: 7 };

export interface SectionScaling {
  readonly heights: Range;
  /** The lowest elevation that must be in view. */
  readonly base: number;
  /** Null fills the panel. */
  readonly exaggeration: number | null;
  readonly pose: PanZoom;
}

/** The data above and the model below, on one distance axis. */
export function layOut(
  { width, height }: Size,
  line: SectionLine,
  { heights, base, exaggeration, pose }: SectionScaling,
) {
  const room = { left: MARGIN.left, width: width - MARGIN.left - MARGIN.right };
  const data: Box = { ...room, top: MARGIN.top, height: Math.round(0.25 * height) };
  const top = data.top + data.height + MARGIN.between;
  const model: Box = { ...room, top, height: height - top - MARGIN.bottom + 0.5 };
  const [fitAcross, headroom] = [model.width / line.length, 8];
  const fitUp = (model.height - headroom) / (heights[1] - (exaggeration ? base : heights[0]));
  const across = exaggeration ? Math.min(fitAcross, fitUp / exaggeration) : fitAcross;
  const up = exaggeration ? across * exaggeration : fitUp;
  const perMetre: Pixel = [pose.zoom * across, pose.zoom * up];
  const middle: Pixel = [model.left + model.width / 2, model.top + model.height / 2];
  const centre = [line.length / 2 + pose.shift[0], heights[1] - (model.height / 2 - headroom) / up + pose.shift[1]];
  const xOf = (distance: number) => middle[0] + (distance - centre[0]) * perMetre[0];
  const yOf = (elevation: number) => middle[1] - (elevation - centre[1]) * perMetre[1];
  const distanceAt = (x: number) => centre[0] + (x - middle[0]) / perMetre[0];
  const elevationAt = (y: number) => centre[1] - (y - middle[1]) / perMetre[1];
  const [left, right] = [Math.max(model.left, xOf(0)), Math.min(model.left + model.width, xOf(line.length))];
  const span = { left, width: Math.max(1, right - left) };
  return {
    line,
    data: { ...data, ...span },
    model: { ...model, ...span },
    /** The free pixels to the right of the plots. */
    spare: width - right,
    perMetre,
    middle,
    xOf,
    yOf,
    distanceAt,
    elevationAt,
    locate: ([x, y]: Pixel): SpacePoint => [
      ...line.pointAt(Math.min(line.length, Math.max(0, distanceAt(x)))),
      elevationAt(y),
    ],
    /** NaN for a point farther than `reach` from the line. */
    place([east, north, elevation]: SpacePoint, reach = Infinity): Pixel {
      const { distance, offset } = line.nearest(east, north);
      return [xOf(distance), offset > reach ? NaN : yOf(elevation)];
    },
  };
}

export type SectionLayout = ReturnType<typeof layOut>;
