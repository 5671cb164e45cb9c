// A cut through the model on a flat view: its colours, what fades and outlines it, and its arrows.
import { arrowsOnCut, type Cut } from '#main/figures/arrows';
import { modelRaster } from '#main/figures/model-raster';
import { display } from '#window/state/display';
import type { Ink } from '#window/state/theme';
import { paintRaster, stroke, type Box, type Context, type Pixel } from './canvas';
import type { Look } from './use-look';
import type { Subject } from './use-subject';

const ARROW_STEP = 20;

export function paintArrows(context: Context, ink: Ink, lines: readonly (readonly Pixel[])[]): void {
  context.lineCap = 'round';
  stroke(context, lines, `${ink.surface}c0`, 3.2);
  stroke(context, lines, ink.strong, 1.3);
  context.lineCap = 'butt';
}

/** `cellAt` is given shares of the box's width and height. */
export function paintCut(
  context: Context,
  ink: Ink,
  { box, subject, look }: { box: Box; subject: Subject; look: Look },
  cellAt: (u: number, v: number) => number,
  onPage: Cut['onPage'],
): void {
  const model = { values: subject.model!.values, clarity: look.clarityOf(subject), outlines: look.outlinesOf(subject) };
  paintRaster(context, box, (width, height) =>
    modelRaster({ width, height, thickness: (2 * width) / box.width }, model, look.scale, cellAt),
  );
  if (!subject.magnetization || !display.arrows) return;
  const cut: Cut = {
    ...{ ...box, step: ARROW_STEP, onPage },
    cellAt: (x, y) => cellAt((x - box.left) / box.width, (y - box.top) / box.height),
  };
  paintArrows(context, ink, arrowsOnCut(cut, subject.magnetization, subject.invertedRange[1]));
}
