// Axes, colour bars, legends, and a map's frame with its scale bar and north arrow, as display lists.
import type { Range } from '#engine/geometry/points';
import { signedText } from './body-text';
import { scaleTicks, shareOn, valueOn, type ColourScale } from './colour-scale';
import {
  box,
  haloLines,
  image,
  label,
  line,
  lines,
  segment,
  text,
  type Marks,
  type Pixel,
  type Rect,
  type Style,
  type TextStyle,
} from './display-list';
import { lengthText, roundTicks } from './number-text';
import { rasterOf } from './slice-raster';

/** A rectangle on the page, and the values that it spans from left to right and from bottom to top. */
export interface Plot {
  readonly rect: Rect;
  readonly xRange: Range;
  readonly yRange: Range;
  /** Of the tick labels, in pixels. */
  readonly fontSize: number;
  toPixel(x: number, y: number): Pixel;
}

export const plotIn = (rect: Rect, xRange: Range, yRange: Range, fontSize = 9): Plot => ({
  ...{ rect, xRange, yRange, fontSize },
  toPixel: (x, y) => [
    rect.x + (rect.width * (x - xRange[0])) / (xRange[1] - xRange[0]),
    rect.y + (rect.height * (yRange[1] - y)) / (yRange[1] - yRange[0]),
  ],
});

/** A line through points that are given in the plot's own values. */
export const curve = ({ toPixel }: Plot, points: readonly (readonly number[])[], style?: Style) =>
  lines([points.map(([x, y]) => toPixel(x, y))], style);

/** With a margin at each end, as a fraction of its length. An empty range gets a margin of 1. */
export function padded([low, high]: Range, fraction = 0.06): Range {
  const margin = fraction * (high - low) || 1;
  return [low - margin, high + margin];
}

/** Round values about `spacing` pixels apart, on an axis of `length` pixels. */
export const ticksOver = ([a, b]: Range, length: number, spacing: number) =>
  roundTicks(Math.min(a, b), Math.max(a, b), Math.max(2, length / spacing));

export const tickText = (value: number) => signedText(value, 9);

export const tickLabel = (at: Pixel, value: number, style?: TextStyle) =>
  text(at, tickText(value), { colour: 'text', size: 9, align: 'center', ...style });

/** Text cannot be measured without a canvas, so a character is taken to be as wide as Inter's digits: 0.6 em. */
const widthOf = (words: string, fontSize: number) => 0.6 * fontSize * words.length;
const widestOf = (ticks: readonly number[], fontSize: number) =>
  Math.max(0, ...ticks.map((value) => widthOf(tickText(value), fontSize)));

const TICK = { stroke: 'frame' };
export const VERTICAL = { align: 'center', angle: -90 } as const;

export function bottomAxis(plot: Plot, title: string, ticks = ticksOver(plot.xRange, plot.rect.width, 80)): Marks {
  const { rect, fontSize: size } = plot;
  const y = rect.y + rect.height;
  return [
    ticks.map((value) => {
      const [x] = plot.toPixel(value, 0);
      return [segment([x, y], [x, y + 3], TICK), tickLabel([x, y + 4 + size], value, { size })];
    }),
    title !== '' && text([rect.x + rect.width / 2, y + 3 * size], title, { align: 'center', size: size + 1 }),
  ];
}

/** Long numbers, such as northings, take less room if their labels are `vertical`. */
export function leftAxis(
  plot: Plot,
  title: string,
  ticks = ticksOver(plot.yRange, plot.rect.height, 36),
  labels: 'horizontal' | 'vertical' | 'none' = 'horizontal',
): Marks {
  const { rect, fontSize: size } = plot;
  const width = labels === 'vertical' ? size + 1 : widestOf(ticks, size);
  return [
    ticks.map((value) => {
      const [, y] = plot.toPixel(0, value);
      return [
        segment([rect.x - 3, y], [rect.x, y], TICK),
        labels === 'vertical' && tickLabel([rect.x - 6, y], value, { ...VERTICAL, size }),
        labels === 'horizontal' && tickLabel([rect.x - 5, y + size / 3], value, { align: 'end', size }),
      ];
    }),
    title !== '' && text([rect.x - width - 12, rect.y + rect.height / 2], title, { ...VERTICAL, size: size + 1 }),
  ];
}

/** The room that a colour bar needs to the right of a plot, in pixels. */
export const COLOUR_BAR_ROOM = 78;

export function colourBar(beside: Rect, scale: ColourScale, title: string): Marks {
  const height = Math.min(beside.height, 220);
  const rect = { x: beside.x + beside.width + 14, y: beside.y + (beside.height - height) / 2, width: 10, height };
  const { toPixel, fontSize } = plotIn(rect, [0, 1], [0, 1]);
  const ramp = rasterOf(1, 256, scale, (_, v) => valueOn(scale, 1 - v));
  const ticks = scaleTicks(scale, Math.max(2, height / (scale.stops ? 18 : 34)));
  return [
    image(rect, ramp),
    box(rect),
    ticks.map((value) => {
      const [x, y] = toPixel(1, shareOn(scale, value));
      return [segment([x, y], [x + 3, y], TICK), tickLabel([x + 5, y + 3], value, { align: 'start' })];
    }),
    text([rect.x + widestOf(ticks, fontSize) + 28, rect.y + height / 2], title, VERTICAL),
  ];
}

/** Line styles and their names, in a row that starts at a point. */
export function legend([left, y]: Pixel, entries: Readonly<Record<string, Style>>): Marks {
  let x = left;
  return Object.entries(entries).map(([name, style]) => {
    const marks = [segment([x, y - 3], [x + 18, y - 3], style), text([x + 23, y], name)];
    x += 40 + widthOf(name, 9);
    return marks;
  });
}

/** In the lower left corner of a plot whose x is in metres. */
export function scaleBar({ rect, xRange, fontSize }: Plot): Marks {
  const span = Math.abs(xRange[1] - xRange[0]);
  const metres = roundTicks(0, span, 5)[1];
  const [x, y, length] = [rect.x + 10, rect.y + rect.height - 9, (rect.width * metres) / span];
  const bar = [0, 1, 3, 2].map((bits): Pixel => [x + (bits >> 1) * length, bits & 1 ? y : y - 3]);
  return [haloLines([bar], { lineWidth: 1.3 }), label([x + length / 2, y - 4], lengthText(metres), { size: fontSize })];
}

/** `toward` is the direction of grid north on the page. */
export function northArrow([x, y]: Pixel, toward: Pixel = [0, -1]): Marks {
  const [dx, dy] = toward.map((part) => part / Math.hypot(...toward));
  const at = (ahead: number, aside: number): Pixel => [x + ahead * dx - aside * dy, y + ahead * dy + aside * dx];
  const [letterX, letterY] = at(16, 0);
  return [
    line([at(9, 0), at(-7, 4.5), at(-3, 0), at(-7, -4.5), at(9, 0)], { fill: 'strong', stroke: 'surface' }),
    label([letterX, letterY + 3.5], 'N'),
  ];
}

/** The widest-spaced ticks of which two or more have labels that fit within the side, and clear of each other. */
function coordinateTicks([low, high]: Range, length: number, fontSize: number): number[] {
  const perMetre = length / (high - low);
  const margin = (2.2 * fontSize) / perMetre;
  const within = (ems: number) =>
    ticksOver([low, high], length, ems * fontSize).filter((tick) => tick > low + margin && tick < high - margin);
  const fits = (ticks: number[]) => (ticks[1] - ticks[0]) * perMetre > widestOf(ticks, fontSize) + 2;
  return [9.5, 6.5, 5].map(within).find(fits) ?? within(9.5);
}

/**
 * The border, eastings, northings, scale bar and north arrow of a map with grid north up. Of maps side by side, those
 * after the first (`isFirst: false`) have only the border and the eastings.
 */
export function mapFrame(plot: Plot, { hasTitles = true, isFirst = true } = {}): Marks {
  const { rect, xRange, yRange, fontSize } = plot;
  const northings = coordinateTicks(yRange, rect.height, fontSize);
  return [
    box(rect),
    bottomAxis(plot, hasTitles ? 'Easting (m)' : '', coordinateTicks(xRange, rect.width, fontSize)),
    leftAxis(plot, hasTitles && isFirst ? 'Northing (m)' : '', northings, isFirst ? 'vertical' : 'none'),
    isFirst && [scaleBar(plot), northArrow([rect.x + rect.width - 14, rect.y + 28])],
  ];
}
