import { colourIndex, type ColourScale } from '../../figures/colour-scale';
import { escaped, oneLine } from '../../formats/markup';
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

/** With a white rim, so that it can be read over anything. A long name is cut short. */
export function label(at: Pixel, name: string, style: Style = MIDDLE): string {
  const shown = name.length > 26 ? `${name.slice(0, 25)}…` : name;
  const rim = { fill: '#fff', stroke: '#fff', 'stroke-width': 2.6, 'stroke-linejoin': 'round', 'aria-hidden': 'true' };
  return text(at, shown, { ...style, ...rim }) + text(at, shown, style);
}

/** Labels for those that do not cover an earlier one. */
export function labels(wanted: readonly { readonly at: Pixel; readonly name: string }[]): string[] {
  const halfWidth = (name: string) => 3.3 * Math.min(26, name.length);
  const placed: (typeof wanted)[number][] = [];
  for (const next of wanted) {
    const covers = ({ at, name }: typeof next) =>
      Math.abs(at[1] - next.at[1]) < 11 && Math.abs(at[0] - next.at[0]) < halfWidth(name) + halfWidth(next.name);
    if (!placed.some(covers)) placed.push(next);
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
