import type { Range } from '#engine/geometry/points';
import type { Pair } from '#main/figures/cross-plot';
import { numberText, roundTicks } from '#main/figures/number-text';
import type { Ink } from '#window/state/theme';
import { clipped, stroke, write, type Box, type Context, type Pixel, type Size } from '#window/views/canvas/canvas';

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
    toScreen: ([x, y]: Pair): Pixel => [
      box.left + (box.width * (x - across[0])) / (across[1] - across[0]),
      box.top + (box.height * (up[1] - y)) / (up[1] - up[0]),
    ],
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
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  for (const tick of roundTicks(...across, box.width / 80)) {
    const [x] = toScreen([tick, 0]);
    stroke(
      context,
      [
        [
          [x, box.top],
          [x, bottom],
        ],
      ],
      tick === 0 ? ink.frame : ink.grid,
    );
    write(context, ink, numberText(tick), [x, bottom + 10]);
  }
  for (const tick of roundTicks(...up, box.height / 45)) {
    const [, y] = toScreen([0, tick]);
    stroke(
      context,
      [
        [
          [box.left, y],
          [right, y],
        ],
      ],
      tick === 0 ? ink.frame : ink.grid,
    );
    write(context, ink, numberText(tick), [box.left - 5, y], { align: 'right' });
  }
  write(context, ink, titles[0], [box.left + box.width / 2, bottom + 27]);
  write(context, ink, titles[1], [11, box.top + box.height / 2], { angle: -90 });
  clipped(context, box, () => {
    context.fillStyle = ink.primary;
    counts.forEach((count, bin) => {
      if (count === 0) return;
      context.globalAlpha = Math.min(1, 0.5 + 0.25 * Math.log10(count));
      context.fillRect(box.left + BIN * (bin % bins[0]), bottom - BIN * (1 + Math.floor(bin / bins[0])), BIN, BIN);
    });
  });
}
