import { colourIndex, type ColourScale } from '#main/figures/colour-scale';
import { escaped, oneLine } from '#main/formats/text/markup';
import { INK, TEXT_WIDTH, type Drawing } from '../blocks';
import { encodePng } from './png';

export type Pixel = readonly [x: number, y: number];
export type Style = Readonly<Record<string, string | number>>;
export type Marks = string | readonly Marks[];

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Pixels of a raster to each of the page's, which makes about 240 to the inch. */
export const RASTER_SCALE = 2.5;
export const MIDDLE = { 'text-anchor': 'middle' };
export const END = { 'text-anchor': 'end' };

const rounded = (value: number) => Math.round(100 * value) / 100;
const joined = (marks: Marks): string => (typeof marks === 'string' ? marks : marks.map(joined).join(''));

export function element(name: string, style: Style, children: Marks = ''): string {
  const attributes = Object.entries(style).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : value}"`,
  );
  return `<${name}${attributes.join('')}>${joined(children)}</${name}>`;
}

export const text = ([x, y]: Pixel, content: string, style: Style = {}) =>
  element('text', { x, y, ...style }, escaped(oneLine(content)));

/** Reads upward, centred on its point. */
export const uprightText = ([x, y]: Pixel, content: string, style: Style = {}) =>
  text([x, y], content, { ...MIDDLE, transform: `rotate(-90 ${rounded(x)} ${rounded(y)})`, ...style });

export const cutTo = (words: string, most: number) => (words.length > most ? `${words.slice(0, most - 1)}…` : words);

/** With a white rim, so that it can be read over anything. A long name is cut short. */
export function label(at: Pixel, name: string, style: Style = MIDDLE): string {
  const shown = cutTo(name, 26);
  const rim = { fill: '#fff', stroke: '#fff', 'stroke-width': 2.6, 'stroke-linejoin': 'round', 'aria-hidden': 'true' };
  return text(at, shown, { ...style, ...rim }) + text(at, shown, style);
}

export interface Name {
  readonly name: string;
  readonly at: Pixel;
}

/** Each is moved up or down until it covers no earlier one, and into the rectangle. One far outside it is left off. */
export function labels(wanted: readonly Name[], within?: Rect): string[] {
  const halfWidth = (name: string) => 3 * Math.min(26, name.length) + 2;
  const between = (value: number, start: number, length: number, before: number, after: number) =>
    Math.max(start + before, Math.min(start + length - after, value));
  const kept = ([x, y]: Pixel, half: number): Pixel =>
    within ? [between(x, within.x, within.width, half, half), between(y, within.y, within.height, 11, 4)] : [x, y];
  const placed: Name[] = [];
  for (const { name, at } of wanted) {
    if (Math.hypot(...kept(at, 0).map((part, axis) => part - at[axis])) > 24) continue;
    const isClear = ([x, y]: Pixel) =>
      placed.every(
        (other) =>
          Math.abs(other.at[1] - y) >= 11 || Math.abs(other.at[0] - x) >= halfWidth(name) + halfWidth(other.name),
      );
    const clear = [0, 11, -11, 22, -22].map((down) => kept([at[0], at[1] + down], halfWidth(name))).find(isClear);
    if (clear) placed.push({ name, at: clear });
  }
  return placed.map(({ at, name }) => label(at, name));
}

/** It breaks at any point that is NaN. */
export function line(points: readonly Pixel[], style: Style = {}): string {
  const isGap = (point?: Pixel) => !point || Number.isNaN(point[0] + point[1]);
  const steps = points.map((point, at) =>
    isGap(point) ? '' : `${isGap(points[at - 1]) ? 'M' : 'L'}${point.map(rounded).join(' ')}`,
  );
  return element('path', {
    d: steps.join(''),
    fill: 'none',
    stroke: INK.text,
    'stroke-width': 0.7,
    'stroke-linejoin': 'round',
    ...style,
  });
}

/** With a white rim, so that it shows over dark colours too. */
export const rimmedLine = (points: readonly Pixel[]) =>
  line(points, { stroke: '#fff', 'stroke-width': 2.4, 'stroke-opacity': 0.8 }) + line(points, { 'stroke-width': 1.1 });

/** Many lines as one. */
export const gapped = (lines: readonly (readonly Pixel[])[]) => lines.flatMap((one): Pixel[] => [...one, [NaN, NaN]]);

export const dots = (points: readonly Pixel[], radius: number, style: Style = {}) =>
  element(
    'g',
    style,
    points.map(([cx, cy]) => element('circle', { cx, cy, r: radius })),
  );

export const box = (rect: Rect, style: Style = {}) =>
  element('rect', { ...rect, fill: 'none', stroke: INK.muted, 'stroke-width': 0.7, ...style });

export const clippedTo = (rect: Rect, marks: Marks) =>
  element('svg', { ...rect, viewBox: [rect.x, rect.y, rect.width, rect.height].map(rounded).join(' ') }, marks);

export const image = (rect: Rect, width: number, height: number, pixels: Uint8Array) =>
  element('image', {
    ...rect,
    preserveAspectRatio: 'none',
    href: `data:image/png;base64,${encodePng(width, height, pixels).toString('base64')}`,
  });

/** Values in colour, row by row from the top, with NaN left clear. */
export function colouredImage(rect: Rect, width: number, values: ArrayLike<number>, scale: ColourScale): string {
  const pixels = new Uint8Array(4 * values.length);
  for (let at = 0; at < values.length; at++) {
    if (Number.isNaN(values[at])) continue;
    const colour = colourIndex(scale, values[at]);
    for (let channel = 0; channel < 3; channel++) pixels[4 * at + channel] = scale.table[colour + channel];
    pixels[4 * at + 3] = 255;
  }
  return image(rect, width, values.length / width, pixels);
}

export function drawing(givenHeight: number, marks: Marks): Drawing {
  const [width, height] = [TEXT_WIDTH, Math.ceil(givenHeight)];
  const style = { 'font-family': 'Inter, sans-serif', 'font-size': 10, fill: INK.text };
  const svg = element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, ...style },
    marks,
  );
  return { svg, width, height };
}
