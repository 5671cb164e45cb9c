import { colourIndex, type ColourScale } from './colour-scale';
import type { Probe } from './model-probe';
import { modelRaster, type Overlays, type Raster } from './model-raster';

export type Vector = readonly [east: number, north: number, up: number];

/** A flat piece of a slice: its top left corner, and its sides to the right and downward. */
export interface Pane {
  readonly corner: Vector;
  readonly right: Vector;
  readonly down: Vector;
}

/** `valueAt` is given a pixel's centre as shares of the width and height. NaN is left clear. */
export function rasterOf(
  width: number,
  height: number,
  scale: ColourScale,
  valueAt: (u: number, v: number) => number,
): Raster {
  const pixels = new Uint8ClampedArray(4 * width * height);
  const { table } = scale;
  for (let row = 0, at = 0, last = NaN, colour = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at += 4) {
      const value = valueAt((column + 0.5) / width, (row + 0.5) / height);
      if (Number.isNaN(value)) continue;
      if (value !== last) colour = colourIndex(scale, (last = value));
      pixels[at] = table[colour];
      pixels[at + 1] = table[colour + 1];
      pixels[at + 2] = table[colour + 2];
      pixels[at + 3] = 255;
    }
  }
  return { width, height, pixels };
}

export function paneRaster(
  { corner, right, down }: Pane,
  width: number,
  height: number,
  { values, cellAt }: Probe,
  scale: ColourScale,
  overlays: Overlays = {},
): Raster {
  const [[x, y, z], [rightX, rightY, rightZ], [downX, downY, downZ]] = [corner, right, down];
  return modelRaster({ width, height }, { ...overlays, values }, scale, (u, v) =>
    cellAt(x + u * rightX + v * downX, y + u * rightY + v * downY, z + u * rightZ + v * downZ),
  );
}

/** A square pane about a point. The plane dips to the right of its strike, which is clockwise from north, in degrees. */
export function dippingPane(centre: Vector, strike: number, dip: number, side: number): Pane {
  const [turn, fall] = [strike, dip].map((degrees) => (degrees * Math.PI) / 180);
  const right: Vector = [side * Math.sin(turn), side * Math.cos(turn), 0];
  const down: Vector = [
    side * Math.cos(turn) * Math.cos(fall),
    -side * Math.sin(turn) * Math.cos(fall),
    -side * Math.sin(fall),
  ];
  const at = (axis: number) => centre[axis] - (right[axis] + down[axis]) / 2;
  return { corner: [at(0), at(1), at(2)], right, down };
}
