// A slice or section through a model as an image, with unconstrained cells greyed and bodies outlined.
import { colourIndex, type ColourScale } from './colour-scale';

export interface Outline {
  readonly values: Float32Array;
  /** The line is drawn on this side of where it changes. */
  isInside(value: number): boolean;
  readonly colour: readonly number[];
}

export interface Overlays {
  /** How well the data constrain each cell: 1 is drawn in full colour, and 0 in grey. */
  readonly clarity?: Float32Array;
  readonly outlines?: readonly Outline[];
}

/** Not the colour of zero, since an unconstrained cell is not known to be empty. */
const UNCONSTRAINED_GREY = { light: [160, 166, 171], dark: [98, 105, 111] };
const MAX_GREYING = 0.8;

/** Gold, for a second property's outline. No model's colour scale has it. */
export const SECOND_COLOUR = [226, 164, 0];

/** One channel of a colour, from 0 to 255, blended toward grey. */
export const faded = (level: number, channel: number, clarity = 1, onDark = false) =>
  clarity < 1
    ? level +
      MAX_GREYING * (1 - Math.max(0, clarity)) * (UNCONSTRAINED_GREY[onDark ? 'dark' : 'light'][channel] - level)
    : level;

/** Around the rock, so that it shows beside a line of the first property's that follows the same faces. */
export const secondOutline = (values: Float32Array, isRock: (value: number) => boolean): Outline => ({
  values,
  isInside: (value) => !isRock(value),
  colour: SECOND_COLOUR,
});

/** Just inside the rock, in the colour of text. */
export const bodyOutline = (values: Float32Array, isInside: Outline['isInside'], onDark = false): Outline => ({
  values,
  isInside,
  colour: onDark ? [236, 239, 242] : [28, 32, 38],
});

function drawOutline({ width, pixels }: Raster, cells: Int32Array, outline: Outline, thickness: number): void {
  const inside = new Uint8Array(cells.length);
  for (let at = 0; at < cells.length; at++)
    inside[at] = cells[at] === cells[at - 1] ? inside[at - 1] : Number(outline.isInside(outline.values[cells[at]]));
  const rows = thickness * width;
  for (let at = 0; at < cells.length; at++) {
    if (!inside[at] || pixels[4 * at + 3] === 0) continue;
    const column = at % width;
    const isRim =
      (column >= thickness && !inside[at - thickness]) ||
      (column < width - thickness && !inside[at + thickness]) ||
      (at >= rows && !inside[at - rows]) ||
      (at + rows < cells.length && !inside[at + rows]);
    if (isRim) pixels.set(outline.colour, 4 * at);
  }
}

/**
 * `cellAt` is given a pixel's centre as fractions of the width and height, and gives −1 outside the model. That and air
 * are left clear. `thickness` is that of outlines, in pixels.
 */
export function modelRaster(
  { width, height, thickness = 2 }: { width: number; height: number; thickness?: number },
  { values, clarity, outlines = [] }: Overlays & { readonly values: Float32Array },
  scale: ColourScale,
  cellAt: (u: number, v: number) => number,
): Raster {
  const pixels = new Uint8ClampedArray(4 * width * height);
  const words = new Uint32Array(pixels.buffer);
  const cells = new Int32Array(width * height);
  for (let row = 0, at = 0, last = -1; row < height; row++) {
    for (let column = 0; column < width; column++, at++) {
      const cell = (cells[at] = cellAt((column + 0.5) / width, (row + 0.5) / height));
      if (cell === last && at > 0) words[at] = words[at - 1];
      else if (cell >= 0 && !Number.isNaN(values[cell])) {
        const colour = colourIndex(scale, values[cell]);
        for (let channel = 0; channel < 3; channel++)
          pixels[4 * at + channel] = faded(scale.table[colour + channel], channel, clarity?.[cell], scale.onDark);
        pixels[4 * at + 3] = 255;
      }
      last = cell;
    }
  }
  const raster = { width, height, pixels };
  for (const outline of outlines) drawOutline(raster, cells, outline, Math.max(1, Math.round(thickness)));
  return raster;
}

/** Red, green, blue and opacity, row by row from the top. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
}
