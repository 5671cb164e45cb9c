import type { Range } from '#engine/geometry/points';
import { bottomAxis, leftAxis } from '#main/figures/axes';
import type { Pair } from '#main/figures/cross-plot';
import { box as frameMark, clip, lines, type Pixel } from '#main/figures/display-list';
import type { Ink } from '#window/state/theme';
import { clipped, paintMarks, plotOf, type Box, type Context, type Size } from '#window/views/canvas/canvas';

/** Pixels across each bin. */
const BIN = 3;

/** Where values fall on a canvas. Its plot holds a whole number of bins. */
export function plotOn({ width, height }: Size, [across, up]: readonly Range[]) {
  const bins: Pair = [width - 78, height - 46].map((pixels) => Math.max(1, Math.floor(pixels / BIN))) as [
    number,
    number,
  ];
  const box: Box = { left: 64, top: 6, width: BIN * bins[0], height: BIN * bins[1] };
  return {
    ...{ box, bins, across, up },
    toScreen: ([x, y]: Pair) => plotOf(box, across, up).toPixel(x, y),
    toValues: ([x, y]: Pixel): Pair => [
      across[0] + ((x - box.left) * (across[1] - across[0])) / box.width,
      up[1] - ((y - box.top) * (up[1] - up[0])) / box.height,
    ],
  };
}

export type Plot = ReturnType<typeof plotOn>;

/** A bin is darker for each tenfold of cells, since most lie near zero. */
export function paintCrossPlot(
  context: Context,
  ink: Ink,
  plot: Plot,
  counts: Uint32Array,
  titles: readonly string[],
): void {
  const { box, bins, across, up, toScreen } = plot;
  const [bottom, axes] = [box.top + box.height, plotOf(box, across, up)];
  const zeroLines = [
    [toScreen([0, up[0]]), toScreen([0, up[1]])],
    [toScreen([across[0], 0]), toScreen([across[1], 0])],
  ];
  paintMarks(context, ink, [
    frameMark(axes.rect),
    clip(axes.rect, lines(zeroLines, { stroke: 'frame' })),
    bottomAxis(axes, titles[0]),
    leftAxis(axes, titles[1]),
  ]);
  clipped(context, box, () => {
    context.fillStyle = ink.primary;
    counts.forEach((count, bin) => {
      if (count === 0) return;
      context.globalAlpha = Math.min(1, 0.5 + 0.25 * Math.log10(count));
      context.fillRect(box.left + BIN * (bin % bins[0]), bottom - BIN * (1 + Math.floor(bin / bins[0])), BIN, BIN);
    });
  });
}
