import type { Grid } from '#engine/geometry/grid';
import { gridOver, type GridShape } from '#engine/geometry/level-grid';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { boxAround } from '#engine/geometry/north-aligned';
import type { Points, Range } from '#engine/geometry/points';
import { sampleIndices } from '#engine/survey/field/coverage';
import type { OutlinedBody } from '#main/contract/delivery';
import { onMap } from '#main/figures/arrows';
import { windowOn } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { INK, TEXT_WIDTH, type Drawing } from '../blocks';
import { bodyNames, modelMarks, type Colouring, type DressedModel } from './dressed-model';
import {
  BAR_ROOM,
  bottomAxis,
  colourBar,
  leftAxis,
  northArrow,
  plotIn,
  scaleBar,
  ticksOver,
  tickText,
  type Plot,
} from './furniture';
import {
  box,
  clippedTo,
  colouredImage,
  cutTo,
  dots,
  drawing,
  labels,
  line,
  RASTER_SCALE,
  text,
  type Marks,
  type Name,
  type Style,
} from './svg';
import { traceMarks, type Trace } from './traces';

export interface MapPanel {
  /** It may have a second line. */
  readonly title?: string;
  grid?(shape: GridShape): Grid;
  /** In place of a grid. */
  readonly slice?: { readonly model: DressedModel; readonly elevation: number };
  marks?(plot: Plot): Marks;
  /** Drawn in plan. */
  readonly traces?: readonly Trace[];
  names?(plot: Plot): Name[];
}

/** With no title for it, there is no colour bar. */
export interface MapFigure extends Colouring {
  /** East and north. */
  readonly box: readonly Range[];
  readonly panels: readonly MapPanel[];
  readonly maxHeight: number;
}

const [AXIS_ROOM, GAP, TITLE_ROOM] = [36, 12, 12];
const MOST_DOTS = 2500;

/** A long, thin area gets more ground on its narrow sides. */
function roomy(box: readonly Range[]): Range[] {
  const least = 0.45 * Math.max(...box.map(([low, high]) => high - low));
  return box.map(([low, high]) =>
    high - low >= least ? [low, high] : [(low + high - least) / 2, (low + high + least) / 2],
  );
}

/** Those whose numbers fit within the map's side. */
function innerTicks([low, high]: Range, pixels: number): number[] {
  const margin = (20 * (high - low)) / pixels;
  const isRoomy = ([first, second]: number[]) =>
    ((second - first) * pixels) / (high - low) > 5.6 * tickText(second).length;
  const within = (apart: number) =>
    ticksOver([low, high], pixels, apart).filter((tick) => tick > low + margin && tick < high - margin);
  return [85, 60, 45].map(within).find((ticks) => ticks.length > 1 && isRoomy(ticks)) ?? within(85);
}

function raster({ rect, across, up, toPixel }: Plot, panel: MapPanel, colouring: Colouring): [Marks, Name[]] {
  if (panel.slice) {
    const { model, elevation } = panel.slice;
    const { cellAt } = probeOf(windowOn(model.mesh, true), model.values);
    const cellOnPage = (u: number, v: number) =>
      cellAt(across[0] + u * (across[1] - across[0]), up[1] - v * (up[1] - up[0]), elevation);
    return [modelMarks(rect, model, colouring, cellOnPage, onMap), bodyNames(rect, model, cellOnPage)];
  }
  if (!panel.grid) return ['', []];
  const metres = (across[1] - across[0]) / Math.round(rect.width * RASTER_SCALE);
  const { columns, rows, values } = panel.grid(gridOver([across, up], metres));
  const fromNorth = new Float32Array(values.length);
  for (let row = 0; row < rows; row++)
    fromNorth.set(values.subarray(row * columns, (row + 1) * columns), (rows - 1 - row) * columns);
  const [, y] = toPixel(0, up[0] + rows * metres);
  return [colouredImage({ ...rect, y, height: rect.y + rect.height - y }, columns, fromNorth, colouring.scale), []];
}

/** One map, or two of the same ground side by side, with one colour bar. */
export function drawMaps(figure: MapFigure): Drawing {
  const { panels } = figure;
  const [east, north] = roomy(figure.box);
  const abreast = panels.length;
  const aspect = (north[1] - north[0]) / (east[1] - east[0]);
  const width = Math.min(
    (TEXT_WIDTH - AXIS_ROOM - BAR_ROOM - GAP * (abreast - 1)) / abreast,
    figure.maxHeight / aspect,
  );
  const titles = panels.map(({ title }) => title?.split('\n', 2) ?? []);
  const [height, above] = [width * aspect, 5 + TITLE_ROOM * Math.max(...titles.map(({ length }) => length))];
  const blockWidth = abreast * (width + GAP) - GAP;
  const left = AXIS_ROOM + (TEXT_WIDTH - AXIS_ROOM - BAR_ROOM - blockWidth) / 2;

  const maps = panels.map((panel, index) => {
    const rect = { x: left + index * (width + GAP), y: above, width, height };
    const plot = plotIn(rect, east, north);
    const [picture, names] = raster(plot, panel, figure);
    const holes = traceMarks(panel.traces ?? [], ([x, y]) => plot.toPixel(x, y));
    return [
      clippedTo(rect, [
        [picture, panel.marks?.(plot) ?? '', holes.marks],
        labels([...names, ...(panel.names?.(plot) ?? []), ...holes.names], rect),
      ]),
      box(rect),
      bottomAxis(plot, 'Easting (m)', innerTicks(east, width)),
      leftAxis(plot, index === 0 ? 'Northing (m)' : undefined, true, innerTicks(north, height)),
      titles[index].map((title, row) => text([rect.x, TITLE_ROOM * (row + 1)], cutTo(title, width / 4.8))),
      index === 0 ? [scaleBar(plot), northArrow([rect.x + width - 14, rect.y + 28])] : '',
    ];
  });
  const block = { x: left, y: above, width: blockWidth, height };
  return drawing(above + height + 32, [maps, figure.barTitle && colourBar(block, figure.scale, figure.barTitle)]);
}

/** Of very many stations, an even sample. */
export const shownStations = ({ x }: Points, most = MOST_DOTS) => [...sampleIndices(x.length, most)];

export function stationDots({ toPixel, rect }: Plot, stations: Points, fill = INK.text): string {
  const shown = shownStations(stations);
  const radius = Math.min(1.2, (0.09 * rect.width) / Math.sqrt(shown.length));
  return dots(
    shown.map((i) => toPixel(stations.x[i], stations.y[i])),
    radius,
    { fill, 'fill-opacity': 0.75 },
  );
}

export const outline = ({ toPixel }: Plot, corners: readonly PlanPoint[], style?: Style) =>
  line(
    [...corners, corners[0]].map((corner) => toPixel(...corner)),
    style,
  );

/** North of each body's outline, so that the name hides none of it. */
export const footprintNames = ({ toPixel }: Plot, bodies: readonly OutlinedBody[]) =>
  bodies.map(({ name, footprint }): Name => {
    const [[left, right], [top]] = boxAround(footprint.map((corner) => toPixel(...corner)));
    return { name, at: [(left + right) / 2, top - 4] };
  });
