import { nodeAt, type Grid } from '#engine/geometry/grid';
import { rangeOf } from '#engine/geometry/points';
import { cssColour, type ColourScale } from '#main/figures/colour-scale';
import { contourLabels, contoursOf, gridRaster } from '#main/figures/map-grid';
import { numberText } from '#main/figures/number-text';
import type { Ink } from '#window/state/theme';
import { canvasOf, dot, stroke, write, type Context } from '../canvas/canvas';
import type { Viewport } from './viewport';

export interface MapPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly values: Float64Array;
}

/** More would only cover one another. */
const MAX_DRAWN = 25_000;

/** Does the costly part once, and gives what paints it. */
export function gridPainter(
  grid: Grid,
  scale: ColourScale,
  { shading, contours }: { shading: boolean; contours: boolean },
) {
  const image = canvasOf(gridRaster(grid, scale, shading));
  const sets = contours ? contoursOf(grid, scale) : [];
  return (context: Context, { toScreen }: Pick<Viewport, 'toScreen'>, ink?: Ink) => {
    const [[left, top], [right, bottom]] = [
      toScreen(nodeAt(grid, -0.5, grid.rows - 0.5)),
      toScreen(nodeAt(grid, grid.columns - 0.5, -0.5)),
    ];
    context.drawImage(image, left, top, right - left, bottom - top);
    stroke(
      context,
      sets.flatMap(({ lines }) => lines.map((line) => line.map(toScreen))),
      '#00000055',
      0.7,
    );
    if (!ink) return;
    for (const { level, at } of contourLabels(sets, toScreen))
      write(context, { ...ink, surface: '#fff' }, numberText(level, 9), at, { colour: '#111' });
  };
}

/** With no scale they are plain marks, for over a grid. */
export function paintStations(
  context: Context,
  { toScreen, toMap, perMetre, box }: Viewport,
  { x, y, values }: MapPoints,
  scale?: ColourScale,
): void {
  const [east, north] = [rangeOf(x), rangeOf(y)];
  const spacing =
    perMetre *
    Math.max(
      Math.sqrt(((east[1] - east[0]) * (north[1] - north[0])) / x.length),
      Math.hypot(east[1] - east[0], north[1] - north[0]) / x.length,
    );
  if (!scale && spacing < 2.5) return;
  const radius = scale ? Math.min(6, Math.max(1.2, 0.45 * spacing || 6)) : Math.min(2, 0.09 * spacing);
  const [[west, top], [right, south]] = [
    toMap([box.left - 6, box.top - 6]),
    toMap([box.left + box.width + 6, box.top + box.height + 6]),
  ];
  const inView: number[] = [];
  for (let i = 0; i < x.length; i++) if (x[i] >= west && x[i] <= right && y[i] >= south && y[i] <= top) inView.push(i);
  for (let at = 0; at < inView.length; at += Math.ceil(inView.length / MAX_DRAWN)) {
    const i = inView[at];
    // A rim keeps pale points visible on a pale ground.
    dot(
      context,
      toScreen([x[i], y[i]]),
      radius,
      scale ? cssColour(scale, values[i]) : '#00000090',
      scale ? (radius > 3 ? '#8888' : undefined) : '#ffffffb0',
    );
  }
}

/** The point within a few pixels of a place, or −1. */
export function stationNear(
  { x, y }: Pick<MapPoints, 'x' | 'y'>,
  [east, north]: readonly number[],
  perMetre: number,
): number {
  let [nearest, least] = [-1, (7 / perMetre) ** 2];
  for (let i = 0; i < x.length; i++) {
    const distance = (x[i] - east) ** 2 + (y[i] - north) ** 2;
    if (distance < least) [nearest, least] = [i, distance];
  }
  return nearest;
}
