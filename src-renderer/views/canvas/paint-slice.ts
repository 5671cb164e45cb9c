// A slice of the model on the map or a section, with its fading, body outlines and magnetization arrows.
import { arrowsOnCut, type Cut } from '#main/figures/arrows';
import type { Pixel } from '#main/figures/display-list';
import { modelRaster } from '#main/figures/model-raster';
import { display } from '#window/state/display';
import type { Ink } from '#window/state/theme';
import type { Drawable } from '../data/drawable';
import type { LinkedViews } from '../data/linked-views';
import { paintRaster, stroke, type Box, type Context } from './canvas';

const ARROW_STEP = 20;

export function paintArrows(context: Context, ink: Ink, lines: readonly (readonly Pixel[])[]): void {
  context.lineCap = 'round';
  stroke(context, lines, `${ink.surface}c0`, 3.2);
  stroke(context, lines, ink.strong, 1.3);
  context.lineCap = 'butt';
}

/** `cellAt` is given fractions of the box's width and height. */
export function paintModelSlice(
  context: Context,
  ink: Ink,
  { box, drawable, linked }: { box: Box; drawable: Drawable; linked: LinkedViews },
  cellAt: (u: number, v: number) => number,
  onPage: Cut['onPage'],
): void {
  const model = {
    values: linked.geology.withoutHidden(drawable.model!.values),
    clarity: linked.clarityOf(drawable),
    outlines: linked.outlinesOf(drawable),
  };
  paintRaster(context, box, (width, height) =>
    modelRaster({ width, height, thickness: (2 * width) / box.width }, model, linked.scale, cellAt),
  );
  if (!drawable.magnetization || !display.arrows) return;
  const cut: Cut = {
    ...{ ...box, step: ARROW_STEP, onPage },
    cellAt: (x, y) => cellAt((x - box.left) / box.width, (y - box.top) / box.height),
  };
  paintArrows(context, ink, arrowsOnCut(cut, drawable.magnetization, drawable.invertedRange[1]));
}
