// A figure as plain data, which the window draws on a canvas and the report writes as SVG.
// Positions are CSS pixels, x to the right and y down.
import type { Raster } from './model-raster';

export type Pixel = readonly [x: number, y: number];

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The colours that follow the theme: of text, of tick labels, of frames and ticks, and of the background. */
export type Palette = Readonly<Record<'strong' | 'text' | 'frame' | 'surface', string>>;

/** A colour is a key of the palette, or a CSS colour. */
export const colourIn = (palette: Palette, colour: string) => palette[colour as keyof Palette] ?? colour;

export interface Style {
  readonly stroke?: string;
  readonly fill?: string;
  readonly lineWidth?: number;
  readonly dashes?: readonly number[];
  readonly opacity?: number;
}

export interface TextStyle {
  readonly align?: 'start' | 'center' | 'end';
  /** Degrees clockwise, about the text's position. */
  readonly angle?: number;
  readonly size?: number;
  readonly colour?: string;
  /** An outline in the background colour, which keeps the text legible over an image. */
  readonly hasHalo?: boolean;
}

export type Mark =
  | ({ readonly kind: 'path'; readonly lines: readonly (readonly Pixel[])[] } & Style)
  | ({ readonly kind: 'dots'; readonly points: readonly Pixel[]; readonly radius: number } & Style)
  | ({ readonly kind: 'text'; readonly at: Pixel; readonly text: string } & Required<TextStyle>)
  | { readonly kind: 'image'; readonly rect: Rect; readonly raster: Raster }
  | { readonly kind: 'clip'; readonly rect: Rect; readonly marks: Marks };

/** Drawn in order. Lists may nest, and `false` or `undefined` draws nothing. */
export type Marks = Mark | false | undefined | readonly Marks[];

export const flatMarks = (marks: Marks): Mark[] => (!marks ? [] : 'kind' in marks ? [marks] : marks.flatMap(flatMarks));

/** A point that is NaN breaks its line. */
export const lines = (all: readonly (readonly Pixel[])[], style?: Style): Mark => ({
  kind: 'path',
  lines: all,
  stroke: 'strong',
  lineWidth: 0.7,
  ...style,
});

export const line = (points: readonly Pixel[], style?: Style) => lines([points], style);

export const segment = (from: Pixel, to: Pixel, style?: Style) => line([from, to], style);

/** Over a wider line in the background colour, so that it shows on dark and light images alike. */
export const haloLines = (all: readonly (readonly Pixel[])[], { lineWidth = 1.1, ...style }: Style = {}): Marks => [
  lines(all, { stroke: 'surface', lineWidth: lineWidth + 1.4, opacity: 0.8 }),
  lines(all, { lineWidth, ...style }),
];

export function box({ x, y, width, height }: Rect, style?: Style): Mark {
  const corners = [0, 1, 3, 2, 0].map((bits): Pixel => [x + (bits & 1) * width, y + (bits >> 1) * height]);
  return line(corners, { stroke: 'frame', ...style });
}

export const dots = (points: readonly Pixel[], radius: number, style?: Style): Mark => ({
  kind: 'dots',
  points,
  radius,
  fill: 'strong',
  ...style,
});

/** `at` is on the text's baseline. */
export const text = (at: Pixel, content: string, style?: TextStyle): Mark => ({
  kind: 'text',
  at,
  text: content,
  ...{ align: 'start', angle: 0, size: 10, colour: 'strong', hasHalo: false },
  ...style,
});

export const truncated = (words: string, most: number) =>
  words.length > most ? `${words.slice(0, most - 1)}…` : words;

export const MAX_LABEL_LENGTH = 26;

/** Centred text with a halo. */
export const label = (at: Pixel, name: string, style?: TextStyle) =>
  text(at, truncated(name, MAX_LABEL_LENGTH), { align: 'center', hasHalo: true, ...style });

export const image = (rect: Rect, raster: Raster): Mark => ({ kind: 'image', rect, raster });

export const clip = (rect: Rect, marks: Marks): Mark => ({ kind: 'clip', rect, marks });
