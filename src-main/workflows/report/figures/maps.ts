import { nodeAt, type Grid } from '#engine/geometry/grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { boxAround } from '#engine/geometry/north-aligned';
import type { Points, Range } from '#engine/geometry/points';
import { sampleIndices } from '#engine/survey/field/coverage';
import type { OutlinedBody } from '#main/contract/run-outputs';
import { onMap } from '#main/figures/arrows';
import { COLOUR_BAR_ROOM, colourBar, mapFrame, plotIn, tickText, type Plot } from '#main/figures/axes';
import { cssColour, type ColourScale } from '#main/figures/colour-scale';
import { clip, dots, image, label, lines, text, truncated, type Marks } from '#main/figures/display-list';
import { contourLabels, contoursOf, gridRaster } from '#main/figures/map-grid';
import { windowOn } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { TEXT_WIDTH, type Drawing } from '../blocks';
import { keyBelow, labels, traceMarks, type Name, type Trace } from './annotations';
import { bodyNames, modelMarks, type Colouring, type DrawnModel } from './model-cut';
import { drawing } from './svg';

export interface MapPanel {
  /** It may have a second line. */
  readonly title?: string;
  readonly slice?: { readonly model: DrawnModel; readonly elevation: number };
  marks?(plot: Plot): Marks;
  /** Drawn in plan. */
  readonly traces?: readonly Trace[];
  names?(plot: Plot): Name[];
}

export interface MapFigure extends Colouring {
  /** East and north. */
  readonly box: readonly Range[];
  readonly panels: readonly MapPanel[];
  readonly maxHeight: number;
}

const [AXIS_ROOM, GAP, TITLE_ROOM] = [36, 12, 12];
const MAX_DOTS = 2500;

/** Widens a long, thin area, so that its map has room for ticks and a scale bar. */
function withMinimumAspect(box: readonly Range[]): Range[] {
  const least = 0.45 * Math.max(...box.map(([low, high]) => high - low));
  return box.map(([low, high]) =>
    high - low >= least ? [low, high] : [(low + high - least) / 2, (low + high + least) / 2],
  );
}

function sliceMarks({ rect, xRange, yRange }: Plot, { slice }: MapPanel, colouring: Colouring): [Marks, Name[]] {
  if (!slice) return [false, []];
  const { model, elevation } = slice;
  const { cellAt } = probeOf(windowOn(model.mesh, true), model.values);
  const cellOnPage = (u: number, v: number) =>
    cellAt(xRange[0] + u * (xRange[1] - xRange[0]), yRange[1] - v * (yRange[1] - yRange[0]), elevation);
  return [modelMarks(rect, model, colouring, cellOnPage, onMap), bodyNames(rect, model, cellOnPage)];
}

/** One map, or two of the same ground side by side, with one colour bar. */
export function drawMaps(figure: MapFigure): Drawing {
  const { panels } = figure;
  const [east, north] = withMinimumAspect(figure.box);
  const columns = panels.length;
  const aspect = (north[1] - north[0]) / (east[1] - east[0]);
  const width = Math.min(
    (TEXT_WIDTH - AXIS_ROOM - COLOUR_BAR_ROOM - GAP * (columns - 1)) / columns,
    figure.maxHeight / aspect,
  );
  const titles = panels.map(({ title }) => title?.split('\n', 2) ?? []);
  const [height, above] = [width * aspect, 5 + TITLE_ROOM * Math.max(...titles.map(({ length }) => length))];
  const blockWidth = columns * (width + GAP) - GAP;
  const left = AXIS_ROOM + (TEXT_WIDTH - AXIS_ROOM - COLOUR_BAR_ROOM - blockWidth) / 2;

  const maps = panels.map((panel, index) => {
    const rect = { x: left + index * (width + GAP), y: above, width, height };
    const plot = plotIn(rect, east, north);
    const [picture, names] = sliceMarks(plot, panel, figure);
    const holes = traceMarks(panel.traces ?? [], ([x, y]) => plot.toPixel(x, y));
    return [
      clip(rect, [
        [picture, panel.marks?.(plot), holes.marks],
        labels([...names, ...(panel.names?.(plot) ?? []), ...holes.names], rect),
      ]),
      mapFrame(plot, { isFirst: index === 0 }),
      titles[index].map((title, row) => text([rect.x, TITLE_ROOM * (row + 1)], truncated(title, width / 4.8))),
    ];
  });
  const block = { x: left, y: above, width: blockWidth, height };
  const key = keyBelow(above + height + 32, figure.key);
  return drawing(key.bottom, [
    maps,
    key.marks,
    figure.barTitle !== '' && colourBar(block, figure.scale, figure.barTitle),
  ]);
}

/** Of very many stations, an even sample. */
export const shownStations = ({ x }: Points, most = MAX_DOTS) => [...sampleIndices(x.length, most)];

export function stationDots({ toPixel, rect }: Plot, stations: Points, fill = 'strong'): Marks {
  const shown = shownStations(stations);
  const radius = Math.min(1.2, (0.09 * rect.width) / Math.sqrt(shown.length));
  const places = shown.map((i) => toPixel(stations.x[i], stations.y[i]));
  return dots(places, radius, { fill, opacity: 0.75 });
}

/** North of each body's outline, so that the name hides none of it. */
export const footprintNames = ({ toPixel }: Plot, bodies: readonly OutlinedBody[]) =>
  bodies.map(({ name, footprint }): Name => {
    const [[left, right], [top]] = boxAround(footprint.map((corner) => toPixel(...corner)));
    return { name, at: [(left + right) / 2, top - 4] };
  });

/** In pixels. A narrower map has no room for numbers on its contours. */
const NUMBERED_WIDTH = 200;

export function colouredStations({ toPixel, rect }: Plot, stations: Points, values: Float64Array, scale: ColourScale) {
  const shown = shownStations(stations);
  const radius = Math.min(3, (0.3 * rect.width) / Math.sqrt(shown.length));
  return shown.map((i) =>
    dots([toPixel(stations.x[i], stations.y[i])], radius, {
      fill: cssColour(scale, values[i]),
      stroke: 'frame',
      lineWidth: radius / 8,
    }),
  );
}

export function gridImage({ toPixel }: Plot, grid: Grid, scale: ColourScale, isShaded: boolean): Marks {
  const [x, y] = toPixel(...nodeAt(grid, -0.5, grid.rows - 0.5));
  const [right, bottom] = toPixel(...nodeAt(grid, grid.columns - 0.5, -0.5));
  return image({ x, y, width: right - x, height: bottom - y }, gridRaster(grid, scale, isShaded));
}

export function contourMarks({ toPixel, rect }: Plot, grid: Grid, scale: ColourScale, isNumbered: boolean): Marks {
  const contours = contoursOf(grid, scale);
  const place = (point: PlanPoint) => toPixel(...point);
  // A grid's nodes are closer than the page can show.
  const thinned = (points: PlanPoint[]) => points.filter((_, at) => at % 3 === 0 || at === points.length - 1);
  const paths = contours.flatMap((contour) => contour.lines.map((points) => thinned(points).map(place)));
  const numbers = isNumbered && rect.width > NUMBERED_WIDTH ? contourLabels(contours, place) : [];
  return [
    lines(paths, { stroke: '#000', opacity: 0.45, lineWidth: 0.35 }),
    numbers.map(({ level, at: [x, y] }) => label([x, y + 2.5], tickText(level), { size: 7.5 })),
  ];
}
