// Writes a display list as SVG.
import { colourIn, flatMarks, type Mark, type Marks, type Pixel, type Style } from '#main/figures/display-list';
import { escaped, oneLine } from '#main/formats/text/markup';
import { INK, TEXT_WIDTH, type Drawing } from '../blocks';
import { encodePng } from './png';

/** Raster pixels per CSS pixel, which gives 240 dpi. */
export const RASTER_SCALE = 2.5;

const PALETTE = { strong: INK.text, text: INK.muted, frame: INK.muted, surface: '#fff' };
const HALO = { fill: '#fff', stroke: '#fff', 'stroke-width': 2.6, 'aria-hidden': 'true' };

const rounded = (value: number) => Math.round(100 * value) / 100;

function element(name: string, attributes: Record<string, string | number | undefined>, content = ''): string {
  const given = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? rounded(value) : value}"`,
  );
  return `<${name}${given.join('')}>${content}</${name}>`;
}

const attributesOf = ({ fill = 'none', stroke, lineWidth, dashes, opacity }: Style) => ({
  fill: colourIn(PALETTE, fill),
  stroke: stroke && colourIn(PALETTE, stroke),
  'stroke-width': lineWidth,
  'stroke-dasharray': dashes?.join(' '),
  'stroke-opacity': opacity,
  'fill-opacity': opacity,
});

const isGap = (point?: Pixel) => !point || Number.isNaN(point[0] + point[1]);
const pathData = (points: readonly Pixel[]) =>
  points.map((to, at) => (isGap(to) ? '' : (isGap(points[at - 1]) ? 'M' : 'L') + to.map(rounded).join(' '))).join('');

function markSvg(mark: Mark): string {
  switch (mark.kind) {
    case 'path':
      return element('path', { d: mark.lines.map(pathData).join(''), ...attributesOf(mark) });
    case 'dots': {
      const circles = mark.points.map(([cx, cy]) => element('circle', { cx, cy, r: mark.radius }));
      return element('g', attributesOf(mark), circles.join(''));
    }
    case 'text': {
      const [x, y] = mark.at.map(rounded);
      const attributes = {
        ...{ x, y, 'font-size': mark.size, fill: colourIn(PALETTE, mark.colour) },
        'text-anchor': mark.align === 'center' ? 'middle' : mark.align,
        transform: mark.angle ? `rotate(${rounded(mark.angle)} ${x} ${y})` : undefined,
      };
      const words = escaped(oneLine(mark.text));
      return (
        (mark.hasHalo ? element('text', { ...attributes, ...HALO }, words) : '') + element('text', attributes, words)
      );
    }
    case 'image': {
      const { width, height, pixels } = mark.raster;
      const href = `data:image/png;base64,${encodePng(width, height, pixels).toString('base64')}`;
      return element('image', { ...mark.rect, preserveAspectRatio: 'none', href });
    }
    case 'clip': {
      const { x, y, width, height } = mark.rect;
      const viewBox = [x, y, width, height].map(rounded).join(' ');
      return element('svg', { x, y, width, height, viewBox }, marksSvg(mark.marks));
    }
  }
}

const marksSvg = (marks: Marks) => flatMarks(marks).map(markSvg).join('');

/** A figure as wide as the report's text. */
export function drawing(givenHeight: number, marks: Marks): Drawing {
  const [width, height] = [TEXT_WIDTH, Math.ceil(givenHeight)];
  const attributes = {
    ...{ xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` },
    ...{ 'font-family': 'Inter, sans-serif', 'stroke-linejoin': 'round' },
  };
  return { svg: element('svg', attributes, marksSvg(marks)), width, height };
}
