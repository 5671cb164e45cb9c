import type { Grid } from '../../../native-workers/geometry/grid';
import { gridOver, type GridShape } from '../../../native-workers/geometry/level-grid';
import type { PlanPoint } from '../../../native-workers/geometry/mesh-frame';
import { boxAround } from '../../../native-workers/geometry/north-aligned';
import type { Points, Range } from '../../../native-workers/geometry/points';
import { sampleIndices } from '../../../native-workers/processing/field/coverage';
import type { OutlinedBody } from '../../api/delivery';
import { onMap } from '../../figures/arrows';
import { windowOn } from '../../figures/mesh-window';
import { probeOf } from '../../figures/model-probe';
import { INK, TEXT_WIDTH, type Drawing } from '../blocks';
import { modelMarks, type Colouring, type DressedModel } from './dressed-model';
import {
  BAR_ROOM,
  bottomAxis,
  colourBar,
  leftAxis,
  northArrow,
  plotIn,
  scaleBar,
  ticksOver,
  type Plot,
} from './furniture';
import {
  box,
  clippedTo,
  colouredImage,
  dots,
  drawing,
  labels,
  line,
  RASTER_SCALE,
  text,
  type Marks,
  type Style,
} from './svg';

export interface MapPanel {
  readonly title?: string;
  grid?(shape: GridShape): Grid;
  /** In place of a grid. */
  readonly slice?: { readonly model: DressedModel; readonly elevation: number };
  marks?(plot: Plot): Marks;
}

export interface MapFigure extends Colouring {
  /** East and north. */
  readonly box: readonly Range[];
  readonly panels: readonly MapPanel[];
  readonly maxHeight: number;
}

const [AXIS_ROOM, GAP, TITLE_ROOM] = [36, 12, 18];
const MOST_DOTS = 2500;
const SMALL_BODY = 44;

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
  const within = (apart: number) =>
    ticksOver([low, high], pixels, apart).filter((tick) => tick > low + margin && tick < high - margin);
  return within(75).length > 1 ? within(75) : within(45);
}

function raster({ rect, across, up, toPixel }: Plot, panel: MapPanel, colouring: Colouring): Marks {
  if (panel.slice) {
    const { model, elevation } = panel.slice;
    const { cellAt } = probeOf(windowOn(model.mesh, true), model.values);
    const cellOnPage = (u: number, v: number) =>
      cellAt(across[0] + u * (across[1] - across[0]), up[1] - v * (up[1] - up[0]), elevation);
    return modelMarks(rect, model, colouring, cellOnPage, onMap);
  }
  if (!panel.grid) return '';
  const metres = (across[1] - across[0]) / Math.round(rect.width * RASTER_SCALE);
  const { columns, rows, values } = panel.grid(gridOver([across, up], metres));
  const fromNorth = new Float32Array(values.length);
  for (let row = 0; row < rows; row++)
    fromNorth.set(values.subarray(row * columns, (row + 1) * columns), (rows - 1 - row) * columns);
  const [, y] = toPixel(0, up[0] + rows * metres);
  return colouredImage({ ...rect, y, height: rect.y + rect.height - y }, columns, fromNorth, colouring.scale);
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
  const [height, above] = [width * aspect, panels[0].title ? TITLE_ROOM : 4];
  const blockWidth = abreast * (width + GAP) - GAP;
  const left = AXIS_ROOM + (TEXT_WIDTH - AXIS_ROOM - BAR_ROOM - blockWidth) / 2;

  const maps = panels.map((panel, index) => {
    const rect = { x: left + index * (width + GAP), y: above, width, height };
    const plot = plotIn(rect, east, north);
    return [
      clippedTo(rect, [raster(plot, panel, figure), panel.marks?.(plot) ?? '']),
      box(rect),
      bottomAxis(plot, 'Easting (m)', innerTicks(east, width)),
      leftAxis(plot, index === 0 ? 'Northing (m)' : undefined, true, innerTicks(north, height)),
      panel.title ? text([rect.x, rect.y - 5], panel.title.slice(0, Math.floor(width / 4.8))) : '',
      index === 0 ? [scaleBar(plot), northArrow([rect.x + width - 14, rect.y + 28])] : '',
    ];
  });
  const block = { x: left, y: above, width: blockWidth, height };
  return drawing(above + height + 32, [maps, colourBar(block, figure.scale, figure.barTitle)]);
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

/** A name goes over its body's strongest cell, or north of a body so small that it would be hidden. */
export const bodyLabels = ({ toPixel }: Plot, bodies: readonly OutlinedBody[]) =>
  labels(
    bodies.map(({ name, anchor, footprint }) => {
      const [[left, right], [top]] = boxAround(footprint.map((corner) => toPixel(...corner)));
      return {
        name,
        at: right - left < SMALL_BODY ? [(left + right) / 2, Math.max(14, top - 3)] : toPixel(anchor[0], anchor[1]),
      };
    }),
  );
