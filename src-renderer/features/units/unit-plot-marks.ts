import { bottomAxis, curve, leftAxis, type Plot } from '#main/figures/axes';
import { box, clip, dots, haloLines, label, lines, segment, text, type Marks } from '#main/figures/display-list';
import { numberText } from '#main/figures/number-text';
import { AXIS_TITLES, type UnitPlot } from '#main/figures/unit-plot';
import { plotOf, type Size } from '#window/views/canvas/canvas';

/** Of a row of the table, or of −1. */
type ColourOf = (row: number) => string;

const LABEL_ROW = 13;

/** Each name goes above its point, or on the nearest free row. */
function names({ rect }: Plot, named: readonly { name: string; x: number; y: number }[]): Marks {
  const placed: { x: number; y: number; half: number }[] = [];
  return named.map(({ name, x: middle, y: top }) => {
    const half = 3.3 * Math.min(26, name.length) + 2;
    const x = Math.max(rect.x + half, Math.min(rect.x + rect.width - half, middle));
    const rows = [0, -1, 1, -2, 2, 3, 4].map((step) => top + step * LABEL_ROW).filter((y) => y >= rect.y + 11);
    const isFree = (y: number) =>
      placed.every((one) => Math.abs(one.x - x) > one.half + half || Math.abs(one.y - y) >= LABEL_ROW - 1);
    const y = rows.find(isFree);
    if (y === undefined) return false;
    placed.push({ x, y, half });
    return label([x, y], name, { size: 11 });
  });
}

function crossPlot(plot: Plot, { units, samples, cells }: UnitPlot, colourOf: ColourOf): Marks {
  const place = ({ at }: { at: readonly number[] }) => plot.toPixel(at[0], at[1]);
  return [
    // Stronger for each tenfold of cells, since most are of the host.
    cells.map((cell) =>
      dots([place(cell)], 1.8, { fill: colourOf(cell.row), opacity: Math.min(1, 0.6 + 0.2 * Math.log10(cell.count)) }),
    ),
    samples.map((one) => dots([place(one)], 2.8, { fill: colourOf(one.row), stroke: 'strong', lineWidth: 0.6 })),
    units.map((unit) => {
      const [[x, y], colour] = [place(unit), colourOf(unit.row)];
      const arm = (across: number, down: number) =>
        [-5, 5].map((step) => [x + step * across, y + step * down] as const);
      return [
        curve(plot, unit.outline, { fill: colour, stroke: undefined, opacity: 0.14 }),
        curve(plot, unit.outline, { stroke: colour, lineWidth: 1.5 }),
        haloLines([arm(1, 0), arm(0, 1)], { stroke: colour, lineWidth: 2 }),
      ];
    }),
    names(
      plot,
      units.map((unit) => ({
        name: unit.name,
        x: place(unit)[0],
        y: Math.min(place(unit)[1] - 9, plot.toPixel(0, unit.spread[1][1])[1] - 4),
      })),
    ),
  ];
}

/** One count stands this high, and each tenfold adds 1. */
const heightOf = (count: number) => (count > 0 ? 0.4 + Math.log10(count) : 0);

function histogram(plot: Plot, { units, cells, histogram: counts }: UnitPlot, colourOf: ColourOf): Marks {
  const [[low, high], top] = [plot.xRange, plot.yRange[1]];
  const width = (high - low) / counts!.centres.length;
  const bar = (from: number, to: number, height: number) => [
    [from, 0],
    [from, height],
    [to, height],
    [to, 0],
  ];
  const binBar = (value: number, count: number) => {
    const from = low + width * Math.floor((value - low) / width);
    return bar(from + 0.06 * width, from + 0.94 * width, heightOf(count));
  };
  return [
    units.map(({ spread: [ends], row }) =>
      curve(plot, bar(...ends, top), { fill: colourOf(row), stroke: undefined, opacity: 0.14 }),
    ),
    cells
      .toSorted((a, b) => b.count - a.count)
      .map(({ at, count, row }) => curve(plot, binBar(at[0], count), { fill: colourOf(row), stroke: undefined })),
    units.map(({ at: [mean], row }) =>
      haloLines([[plot.toPixel(mean, 0), plot.toPixel(mean, top)]], { stroke: colourOf(row), lineWidth: 1.5 }),
    ),
    lines(
      counts!.samples.flatMap((count, bin) =>
        count > 0 ? [binBar(counts!.centres[bin], count).map(([x, y]) => plot.toPixel(x, y))] : [],
      ),
      { lineWidth: 1.3 },
    ),
    names(
      plot,
      units.map(({ name, at }) => ({ name, x: plot.toPixel(at[0], 0)[0], y: plot.rect.y + 13 })),
    ),
  ];
}

function countAxis(plot: Plot): Marks {
  const { rect, yRange, fontSize: size } = plot;
  const counts = Array.from({ length: Math.floor(yRange[1] - heightOf(1)) + 1 }, (_, power) => 10 ** power);
  return [
    counts.map((count) => {
      const [, y] = plot.toPixel(0, heightOf(count));
      return [
        segment([rect.x - 3, y], [rect.x, y], { stroke: 'frame' }),
        text([rect.x - 5, y + size / 3], numberText(count), { align: 'end', colour: 'text', size }),
      ];
    }),
    text([13, rect.y + rect.height / 2], 'Count', { align: 'center', angle: -90, size: size + 1 }),
  ];
}

export function unitPlotMarks(size: Size, content: UnitPlot, colourOf: ColourOf): Marks {
  const { axes, ranges, histogram: counts } = content;
  const tallest = counts && heightOf(Math.max(1, ...counts.cells, ...counts.samples));
  const room = { left: 68, top: 6, width: size.width - 80, height: size.height - 46 };
  const plot = plotOf(room, ranges[0], tallest ? [0, 1.18 * tallest] : ranges[1]);
  const hasCounts = content.cells.length + content.samples.length > 0;
  return [
    clip(plot.rect, (counts ? histogram : crossPlot)(plot, content, colourOf)),
    box(plot.rect),
    bottomAxis(plot, AXIS_TITLES[axes[0]]),
    counts ? hasCounts && countAxis(plot) : leftAxis(plot, AXIS_TITLES[axes[1]]),
  ];
}
