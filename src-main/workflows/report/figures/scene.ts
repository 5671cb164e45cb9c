import { least } from 'd3-array';
import type { MapPoint } from '#engine/geometry/cell-model';
import { pickPoints, rangeOf, type Points, type Range } from '#engine/geometry/points';
import { spacedArrows } from '#main/figures/arrows';
import { northArrow, tickLabel, ticksOver, VERTICAL } from '#main/figures/axes';
import { dots, haloLines, image, line, text, type Marks, type Pixel } from '#main/figures/display-list';
import { TEXT_WIDTH, type Drawing } from '../blocks';
import { halfWidth, labels, traceMarks, type Name, type Trace } from './annotations';
import { shownStations } from './maps';
import { shade, type ColouredShell } from './shade';
import { drawing, RASTER_SCALE } from './svg';

export interface SceneFigure {
  /** East, north and elevation. */
  readonly extent: readonly Range[];
  readonly shells: readonly ColouredShell[];
  readonly stations: Points;
  /** Each body's name, and the centres of its cells. */
  readonly names: readonly { readonly name: string; readonly points: readonly MapPoint[] }[];
  readonly traces: readonly Trace[];
  /** Each vector is east, north and down. */
  readonly arrows?: readonly { readonly place: MapPoint; readonly vector: readonly number[] }[];
}

const TILT = (24 * Math.PI) / 180;
const MARGINS = { left: 62, right: 40, top: 16, bottom: 36 };
const MAX_HEIGHT = 330;

/** An orthographic view with no vertical exaggeration, looking down toward a bearing in degrees. */
export function drawScene(
  { extent, shells, stations, names, traces, arrows = [] }: SceneFigure,
  bearing: number,
): Drawing {
  const [sin, cos] = [Math.sin((bearing * Math.PI) / 180), Math.cos((bearing * Math.PI) / 180)];
  const view = (east: number, north: number, elevation: number) => {
    const [x, y, z] = [east - extent[0][0], north - extent[1][0], elevation - extent[2][0]];
    const ahead = x * sin + y * cos;
    return [
      x * cos - y * sin,
      -ahead * Math.sin(TILT) - z * Math.cos(TILT),
      ahead * Math.cos(TILT) - z * Math.sin(TILT),
    ];
  };
  const corners = extent[0].flatMap((x) => extent[1].flatMap((y) => extent[2].map((z) => view(x, y, z))));
  const [across, down] = [0, 1].map((axis) => rangeOf(corners.map((corner) => corner[axis])));
  const room = TEXT_WIDTH - MARGINS.left - MARGINS.right;
  const zoom = Math.min(room / (across[1] - across[0]), MAX_HEIGHT / (down[1] - down[0]));
  const [width, height] = [across, down].map(([low, high]) => zoom * (high - low));
  const rect = { x: MARGINS.left + (room - width) / 2, y: MARGINS.top, width, height };
  const within = (...point: MapPoint) =>
    view(...point).map((part, axis) => zoom * (part - [across[0], down[0], 0][axis]));
  const toPixel = (point: readonly number[]): Pixel => {
    const [x, y] = within(point[0], point[1], point[2]);
    return [rect.x + x, rect.y + y];
  };

  // The floor and the two far walls, ruled at the ticks.
  const far = [extent[0][sin > 0 ? 1 : 0], extent[1][cos > 0 ? 1 : 0], extent[2][0]];
  const near = far.map((end, axis) => extent[axis][0] + extent[axis][1] - end);
  const ticks = extent.map((range, axis) => {
    const [from, to] = range.map((end) => toPixel(far.with(axis, end)));
    return ticksOver(range, Math.hypot(to[0] - from[0], to[1] - from[1]), axis === 2 ? 32 : 70);
  });
  const ring = (axis: number, value: number) => {
    const [start, others] = [far.with(axis, value), [0, 1, 2].filter((other) => other !== axis)];
    return [start.with(others[0], near[others[0]]), start, start.with(others[1], near[others[1]])].map(toPixel);
  };
  const walls = extent.map((range, axis) => [
    ticks[axis].map((value) => line(ring(axis, value), { stroke: '#e1e6e9' })),
    range.map((end) => line(ring(axis, end), { stroke: '#9aa6ad' })),
  ]);

  const front = near.with(2, far[2]);
  const floorAxis = (axis: number, title: string): Marks => {
    const [from, to] = [toPixel(front), toPixel(front.with(axis, far[axis]))];
    const turn = Math.atan((to[1] - from[1]) / (to[0] - from[0]));
    const along = { align: 'center', angle: (turn * 180) / Math.PI } as const;
    const below = ([x, y]: Pixel, offset: number): Pixel => [x - offset * Math.sin(turn), y + offset * Math.cos(turn)];
    const isClear = ([x]: Pixel) => Math.min(Math.abs(x - from[0]), Math.abs(x - to[0])) > 16;
    return [
      ticks[axis].map((value) => {
        const at = toPixel(front.with(axis, value));
        return isClear(at) && tickLabel(below(at, 12), value, along);
      }),
      text(below([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2], 27), title, along),
    ];
  };
  const [leftmost] = [0, 1].map((axis) => front.with(axis, far[axis])).sort((a, b) => toPixel(a)[0] - toPixel(b)[0]);
  const heightOf = (elevation: number) => toPixel(leftmost.with(2, elevation))[1];

  const [columns, rows] = [width, height].map((pixels) => Math.ceil(pixels * RASTER_SCALE));
  const shaded = shade(shells, columns, rows, (...point) => within(...point).map((part) => part * RASTER_SCALE));
  const isOver = (point: readonly number[]) =>
    [0, 1].every((axis) => point[axis] >= extent[axis][0] && point[axis] <= extent[axis][1]);
  const over = Array.from(stations.x.keys()).filter((i) => isOver([stations.x[i], stations.y[i]]));
  const above = pickPoints(stations, over);
  const places = shownStations(above, 700).map((i) => [above.x[i], above.y[i], above.z[i]]);
  const holes = traceMarks(
    traces.filter(({ points }) => isOver(points[0])),
    toPixel,
  );
  // To the left of its body, so that it hides none of it.
  const named = names.flatMap(({ name, points }): Name[] => {
    const edge = least(points.filter(isOver).map(toPixel), ([x]) => x);
    return edge ? [{ name, at: [edge[0] - halfWidth(name) - 10, edge[1] + 3] }] : [];
  });
  const arrowOf = ({ place, vector: [east, north, down] }: (typeof arrows)[number]) => {
    const [right, below, away] = view(extent[0][0] + east, extent[1][0] + north, extent[2][0] - down);
    return { at: toPixel(place), vector: [right, below, away] as const };
  };
  return drawing(height + MARGINS.top + MARGINS.bottom, [
    walls,
    image({ ...rect, width: columns / RASTER_SCALE, height: rows / RASTER_SCALE }, shaded),
    dots(places.map(toPixel), 0.8, { opacity: 0.45 }),
    haloLines(spacedArrows(arrows.map(arrowOf), 18)),
    holes.marks,
    labels([...named, ...holes.names]),
    [floorAxis(0, 'Easting (m)'), floorAxis(1, 'Northing (m)')],
    ticks[2].map((value) => tickLabel([rect.x - 4, heightOf(value) + 3], value, { align: 'end' })),
    text([rect.x - 44, heightOf((extent[2][0] + extent[2][1]) / 2)], 'Elevation (m)', VERTICAL),
    northArrow([rect.x + width - 6, rect.y + height + 8], [-sin, -cos * Math.sin(TILT)]),
  ]);
}
