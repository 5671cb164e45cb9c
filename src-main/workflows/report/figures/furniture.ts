// Axes, colour bars, scale bars, north arrows and keys.
import type { Range } from '#engine/geometry/points';
import { signedText } from '#main/figures/body-text';
import { scaleTicks, shareOn, valueOn, type ColourScale } from '#main/figures/colour-scale';
import { numberText, roundTicks } from '#main/figures/number-text';
import { INK } from '../blocks';
import {
  box,
  colouredImage,
  END,
  label,
  line,
  MIDDLE,
  text,
  uprightText,
  type Marks,
  type Pixel,
  type Rect,
  type Style,
} from './svg';

/** A rectangle on the page, with the values at its left and right, and at its bottom and top. */
export interface Plot {
  readonly rect: Rect;
  readonly across: Range;
  readonly up: Range;
  toPixel(x: number, y: number): Pixel;
}

export const TICK = { fill: INK.muted, 'font-size': 9 };
export const tickText = (value: number) => signedText(value, 9);
const RULE = { stroke: INK.muted };

export const plotIn = (rect: Rect, across: Range, up: Range): Plot => ({
  ...{ rect, across, up },
  toPixel: (x, y) => [
    rect.x + (rect.width * (x - across[0])) / (across[1] - across[0]),
    rect.y + (rect.height * (up[1] - y)) / (up[1] - up[0]),
  ],
});

export const ticksOver = ([a, b]: Range, pixels: number, apart: number) =>
  roundTicks(Math.min(a, b), Math.max(a, b), Math.max(2, pixels / apart));

/** With a margin, and never of no length. */
export function widened([low, high]: Range, share = 0.06): Range {
  const margin = share * (high - low) || 1;
  return [low - margin, high + margin];
}

/** Without a title, it has ticks but no numbers. */
export function bottomAxis(
  { rect, across, toPixel }: Plot,
  title?: string,
  ticks = ticksOver(across, rect.width, 80),
): Marks {
  const y = rect.y + rect.height;
  return [
    ticks.map((value) => {
      const [x] = toPixel(value, 0);
      return [
        line(
          [
            [x, y],
            [x, y + 3],
          ],
          RULE,
        ),
        title ? text([x, y + 13], tickText(value), { ...TICK, ...MIDDLE }) : '',
      ];
    }),
    title ? text([rect.x + rect.width / 2, y + 27], title, MIDDLE) : '',
  ];
}

/** Long numbers, such as northings, are set `upright` along it. */
export function leftAxis(
  { rect, up, toPixel }: Plot,
  title?: string,
  upright = false,
  ticks = ticksOver(up, rect.height, upright ? 80 : 36),
): Marks {
  const widest = upright ? 10 : 5.4 * Math.max(...ticks.map((value) => tickText(value).length));
  return [
    ticks.map((value) => {
      const [, y] = toPixel(0, value);
      const number = upright
        ? uprightText([rect.x - 6, y], tickText(value), TICK)
        : text([rect.x - 5, y + 3], tickText(value), { ...TICK, ...END });
      return [
        line(
          [
            [rect.x - 3, y],
            [rect.x, y],
          ],
          RULE,
        ),
        title ? number : '',
      ];
    }),
    title ? uprightText([rect.x - widest - 12, rect.y + rect.height / 2], title) : '',
  ];
}

/** The room that a colour bar needs to the right of a plot. */
export const BAR_ROOM = 78;

export function colourBar(beside: Rect, scale: ColourScale, title: string): Marks {
  const height = Math.min(beside.height, 220);
  const rect = { x: beside.x + beside.width + 14, y: beside.y + (beside.height - height) / 2, width: 10, height };
  const { toPixel } = plotIn(rect, [0, 1], [0, 1]);
  const ramp = Array.from({ length: 256 }, (_, step) => valueOn(scale, 1 - step / 255));
  const ticks = scaleTicks(scale, Math.max(2, height / (scale.stops ? 18 : 34)));
  const widest = 5.4 * Math.max(...ticks.map((value) => tickText(value).length));
  return [
    colouredImage(rect, 1, ramp, scale),
    box(rect),
    ticks.map((value) => {
      const [x, y] = toPixel(1, shareOn(scale, value));
      return [
        line(
          [
            [x, y],
            [x + 3, y],
          ],
          RULE,
        ),
        text([x + 5, y + 3], tickText(value), TICK),
      ];
    }),
    uprightText([rect.x + widest + 28, rect.y + height / 2], title),
  ];
}

/** In the plot's lower left corner. Its values across are metres. */
export function scaleBar({ rect, across }: Plot): Marks {
  const span = Math.abs(across[1] - across[0]);
  const metres = roundTicks(0, span, 6)[1];
  const [x, y, length] = [rect.x + 10, rect.y + rect.height - 9, (rect.width * metres) / span];
  const bar: Pixel[] = [
    [x, y - 3],
    [x, y],
    [x + length, y],
    [x + length, y - 3],
  ];
  const size = metres < 1000 ? `${numberText(metres)} m` : `${numberText(metres / 1000)} km`;
  return [
    line(bar, { stroke: '#fff', 'stroke-width': 3.2 }),
    line(bar, { 'stroke-width': 1.2 }),
    label([x + length / 2, y - 4], size, { ...MIDDLE, 'font-size': 9 }),
  ];
}

/** `toward` is north's direction on the page. */
export function northArrow([x, y]: Pixel, toward: Pixel = [0, -1]): Marks {
  const [dx, dy] = toward.map((part) => part / Math.hypot(...toward));
  const at = (ahead: number, aside: number): Pixel => [x + ahead * dx - aside * dy, y + ahead * dy + aside * dx];
  const [letterX, letterY] = at(16, 0);
  return [
    line([at(9, 0), at(-7, 4.5), at(-3, 0), at(-7, -4.5), at(9, 0)], { fill: INK.text, stroke: '#fff' }),
    label([letterX, letterY + 3.5], 'N'),
  ];
}

/** Lines and their names, in a row that starts at a point. */
export function key([left, y]: Pixel, entries: Readonly<Record<string, Style>>): Marks {
  let x = left;
  return Object.entries(entries).map(([name, style]) => {
    const marks = [
      line(
        [
          [x, y - 3],
          [x + 18, y - 3],
        ],
        style,
      ),
      text([x + 23, y], name),
    ];
    x += 40 + 5.4 * name.length;
    return marks;
  });
}
