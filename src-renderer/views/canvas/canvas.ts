// Drawing on a 2-D canvas.
import { useElementSize } from '@vueuse/core';
import { computed, watchPostEffect, type Ref } from 'vue';
import type { Range } from '#engine/geometry/points';
import { plotIn } from '#main/figures/axes';
import { colourIn, flatMarks, type Marks, type Pixel } from '#main/figures/display-list';
import type { Raster } from '#main/figures/model-raster';
import { ink, type Ink } from '#window/state/theme';

export type Context = CanvasRenderingContext2D;

export interface Size {
  readonly width: number;
  readonly height: number;
}
export interface Box extends Size {
  readonly left: number;
  readonly top: number;
}

/** Clears a canvas to be painted in CSS pixels. `density` is the device pixels per CSS pixel. */
export function contextOf(
  canvas: HTMLCanvasElement,
  { width, height }: Size,
  density: number,
  { font, text }: Ink,
): Context {
  const size = { width: Math.round(width * density), height: Math.round(height * density) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const context = canvas.getContext('2d')!;
  context.reset();
  context.scale(density, density);
  return Object.assign(context, {
    font: `11px ${font}`,
    fillStyle: text,
    textAlign: 'center',
    textBaseline: 'middle',
    lineJoin: 'round',
  });
}

/** Keeps a canvas painted. `paint` runs again whenever anything that it read changes. */
export function useCanvas(
  canvas: Readonly<Ref<HTMLCanvasElement | null>>,
  paint: (context: Context, ink: Ink) => void,
) {
  const { width, height } = useElementSize(canvas);
  const size = computed((): Size => ({ width: width.value, height: height.value }));
  watchPostEffect(() => {
    if (canvas.value && size.value.width > 80 && size.value.height > 80)
      paint(contextOf(canvas.value, size.value, devicePixelRatio, ink.value), ink.value);
  });
  return size;
}

export function canvasOf({ width, height, pixels }: Raster): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.putImageData(new ImageData(pixels, width, height), 0, 0);
  return canvas;
}

/** Fills a box with a raster, which is made at the canvas's own resolution up to a limit that keeps it quick. */
export function paintRaster(
  context: Context,
  { left, top, width, height }: Box,
  make: (width: number, height: number) => Raster,
): void {
  if (!(width >= 1 && height >= 1)) return;
  const density = context.canvas.isConnected
    ? Math.min(context.getTransform().a, Math.sqrt(6e5 / (width * height)))
    : context.getTransform().a;
  context.imageSmoothingEnabled = false;
  context.drawImage(canvasOf(make(Math.ceil(width * density), Math.ceil(height * density))), left, top, width, height);
  context.imageSmoothingEnabled = true;
}

export function clipped(context: Context, { left, top, width, height }: Box, paint: () => void): void {
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  paint();
  context.restore();
}

/** A point that is not a number breaks its line. */
export function trace(context: Context, lines: Iterable<readonly Pixel[]>): void {
  context.beginPath();
  for (const line of lines)
    line.forEach(([x, y], i) => (i > 0 && !Number.isNaN(line[i - 1][1]) ? context.lineTo(x, y) : context.moveTo(x, y)));
}

export function stroke(
  context: Context,
  lines: Iterable<readonly Pixel[]>,
  colour: string,
  width = 1,
  dashes: number[] = [],
): void {
  trace(context, lines);
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.setLineDash(dashes);
  context.stroke();
  context.setLineDash([]);
}

export function dot(context: Context, [x, y]: Pixel, radius: number, fill: string, rim?: string): void {
  context.fillStyle = fill;
  if (radius < 1.8) return context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  if (!rim) return;
  Object.assign(context, { strokeStyle: rim, lineWidth: 0.8 });
  context.stroke();
}

interface TextStyle {
  readonly align?: CanvasTextAlign;
  /** Degrees clockwise. */
  readonly angle?: number;
  readonly colour?: string;
  readonly isBold?: boolean;
}

/** With a halo, so that it can be read over anything. */
export function write(
  context: Context,
  { surface, text: colour, font }: Ink,
  text: string,
  [x, y]: Pixel,
  style: TextStyle = {},
): void {
  context.save();
  context.translate(x, y);
  context.rotate(((style.angle ?? 0) * Math.PI) / 180);
  Object.assign(context, {
    font: `${style.isBold ? 600 : 400} 11px ${font}`,
    textAlign: style.align ?? 'center',
    fillStyle: style.colour ?? colour,
    strokeStyle: surface,
    lineWidth: 3,
  });
  context.strokeText(text, 0, 0);
  context.fillText(text, 0, 0);
  context.restore();
}

/** Draws a display list, such as the axes and map frames that the report draws too. */
export function paintMarks(context: Context, ink: Ink, marks: Marks): void {
  for (const mark of flatMarks(marks)) {
    context.save();
    if (mark.kind === 'clip') {
      const { x: left, y: top, ...size } = mark.rect;
      clipped(context, { left, top, ...size }, () => paintMarks(context, ink, mark.marks));
    } else if (mark.kind === 'image') {
      context.drawImage(canvasOf(mark.raster), mark.rect.x, mark.rect.y, mark.rect.width, mark.rect.height);
    } else if (mark.kind === 'text') {
      context.translate(...mark.at);
      context.rotate((mark.angle * Math.PI) / 180);
      Object.assign(context, { font: `${mark.size}px ${ink.font}`, textAlign: mark.align, textBaseline: 'alphabetic' });
      Object.assign(context, { fillStyle: colourIn(ink, mark.colour), strokeStyle: ink.surface, lineWidth: 3 });
      if (mark.hasHalo) context.strokeText(mark.text, 0, 0);
      context.fillText(mark.text, 0, 0);
    } else {
      trace(context, mark.kind === 'path' ? mark.lines : []);
      if (mark.kind === 'dots')
        for (const [x, y] of mark.points) {
          context.moveTo(x + mark.radius, y);
          context.arc(x, y, mark.radius, 0, 2 * Math.PI);
        }
      const [fillStyle, strokeStyle] = [mark.fill, mark.stroke].map((colour) => colour && colourIn(ink, colour));
      Object.assign(context, { fillStyle, strokeStyle, lineWidth: mark.lineWidth, globalAlpha: mark.opacity ?? 1 });
      context.setLineDash([...(mark.dashes ?? [])]);
      if (fillStyle) context.fill();
      if (strokeStyle && mark.lineWidth) context.stroke();
    }
    context.restore();
  }
}

/** A box as a plot of these ranges, with the window's size of tick labels. */
export const plotOf = ({ left: x, top: y, width, height }: Box, across: Range, up: Range) =>
  plotIn({ x, y, width, height }, across, up, 11);
