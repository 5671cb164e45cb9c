// Readings on a map: gridded, shaded and contoured, by the same code as in the window.
import { nodeAt, type Grid } from '#engine/geometry/grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Points } from '#engine/geometry/points';
import { cssColour, type ColourScale } from '#main/figures/colour-scale';
import { contourLabels, contoursOf, gridRaster } from '#main/figures/map-grid';
import { INK } from '../blocks';
import { tickText, type Plot } from './furniture';
import { shownStations } from './maps';
import { dots, gapped, image, label, line, MIDDLE, type Marks } from './svg';

/** In pixels. A narrower map has no room for numbers on its contours. */
const NUMBERED_WIDTH = 200;

export function colouredStations({ toPixel, rect }: Plot, stations: Points, values: Float64Array, scale: ColourScale) {
  const shown = shownStations(stations);
  const radius = Math.min(3, (0.3 * rect.width) / Math.sqrt(shown.length));
  return shown.map((i) =>
    dots([toPixel(stations.x[i], stations.y[i])], radius, {
      fill: cssColour(scale, values[i]),
      stroke: INK.muted,
      'stroke-width': radius / 8,
    }),
  );
}

export function gridImage({ toPixel }: Plot, grid: Grid, scale: ColourScale, isShaded: boolean): Marks {
  const [x, y] = toPixel(...nodeAt(grid, -0.5, grid.rows - 0.5));
  const [right, bottom] = toPixel(...nodeAt(grid, grid.columns - 0.5, -0.5));
  const { width, height, pixels } = gridRaster(grid, scale, isShaded);
  return image({ x, y, width: right - x, height: bottom - y }, width, height, new Uint8Array(pixels.buffer));
}

export function contourMarks({ toPixel, rect }: Plot, grid: Grid, scale: ColourScale, isNumbered: boolean): Marks {
  const contours = contoursOf(grid, scale);
  const place = (point: PlanPoint) => toPixel(...point);
  // A grid's nodes are closer than the page can show.
  const thinned = (points: PlanPoint[]) => points.filter((_, at) => at % 3 === 0 || at === points.length - 1);
  const lines = contours.flatMap((contour) => contour.lines.map((points) => thinned(points).map(place)));
  const numbers = isNumbered && rect.width > NUMBERED_WIDTH ? contourLabels(contours, place) : [];
  return [
    line(gapped(lines), { stroke: '#000', 'stroke-opacity': 0.45, 'stroke-width': 0.35 }),
    numbers.map(({ level, at: [x, y] }) => label([x, y + 2.5], tickText(level), { ...MIDDLE, 'font-size': 7.5 })),
  ];
}
