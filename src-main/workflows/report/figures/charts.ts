// The report's charts: convergence, residuals, tonnage curves, the cross-plot and downhole logs.
import { quantileOf } from '#engine/base/statistics';
import { rangeOf, type Range } from '#engine/geometry/points';
import { signName } from '#main/contract/cell-properties';
import type { BodyInventory } from '#main/contract/run-outputs';
import type { PlannedHole } from '#main/contract/drill-plan';
import { PROPERTIES } from '#main/contract/quantities';
import type { HoleResult, Summary } from '#main/contract/records';
import { bottomAxis, curve, leftAxis, legend, padded, plotIn, ticksOver, type Plot } from '#main/figures/axes';
import { cutOffCurve, metresText } from '#main/figures/body-text';
import { pairCounts } from '#main/figures/cross-plot';
import { box, clip, dots, label, line, segment, text, type Marks, type Style } from '#main/figures/display-list';
import type { HoleLog } from '#main/figures/hole-log';
import { rangeWithin, windowOn } from '#main/figures/mesh-window';
import { histogramOf } from '#main/figures/model-values';
import type { FinishedRun, Readings } from '#main/workflows/export/finished-run';
import { INK, TEXT_WIDTH, type Drawing } from '../blocks';
import { drawing } from './svg';

const [LEFT, TOP, BELOW, HEIGHT] = [52, 18, 34, 140];
const CURVE = { stroke: INK.accent, lineWidth: 1.6 };
const MEASURED = { lineWidth: 1.2 };
const MODELLED = { stroke: '#d9730d', lineWidth: 1.6 };
const GUIDE = { stroke: '#d9730d', lineWidth: 1.2, dashes: [4, 3] };

/** The plot at `index` in a grid of so many columns. */
function subplot(index: number, columns: number, xRange: Range, yRange: Range, height = HEIGHT): Plot {
  const width = TEXT_WIDTH / columns;
  const y = TOP + Math.floor(index / columns) * (height + TOP + BELOW);
  return plotIn({ x: (index % columns) * width + LEFT, y, width: width - LEFT - 12, height }, xRange, yRange);
}

const verticalLine = ({ toPixel, yRange }: Plot, x: number, style: Style = GUIDE) =>
  segment(toPixel(x, yRange[0]), toPixel(x, yRange[1]), style);

/** `ys` runs from the top of the page down. */
export function bar({ toPixel }: Plot, xs: Range, ys: Range, style: Style) {
  const [[x, y], [right, bottom]] = [toPixel(xs[0], ys[0]), toPixel(xs[1], ys[1])];
  return box({ x, y, width: right - x, height: bottom - y }, style);
}

/** `ticks` takes the place of those that the axes would choose. */
const chart = (
  plot: Plot,
  [title, xTitle, yTitle]: readonly string[],
  marks: Marks,
  ticks: { x?: number[]; y?: number[] } = {},
): Marks => [
  clip(plot.rect, marks),
  box(plot.rect),
  text([plot.rect.x, plot.rect.y - 6], title),
  bottomAxis(plot, xTitle, ticks.x ?? ticksOver(plot.xRange, plot.rect.width, 50)),
  leftAxis(plot, yTitle, ticks.y),
];

function convergence({ history, target }: Summary): Marks {
  const points = history.map(({ chiSquared }, at) => [at + 1, Math.max(chiSquared / target, 1e-3)]);
  const [low, high] = padded(rangeOf([-0.3, 0.3, ...points.map(([, ratio]) => Math.log10(ratio))]));
  const linear = subplot(0, 2, [0.5, history.length + 0.5], [low, high]);
  const plot = { ...linear, toPixel: (x: number, ratio: number) => linear.toPixel(x, Math.log10(ratio)) };
  const ticks = {
    x: ticksOver(plot.xRange, plot.rect.width, 40).filter(Number.isInteger),
    y: Array.from({ length: 20 }, (_, at) => (high - low > 2.2 ? [1] : [1, 2, 5]).map((one) => +`${one}e${at - 3}`))
      .flat()
      .filter((ratio) => Math.log10(ratio) >= low && Math.log10(ratio) <= high),
  };
  const places = points.map(([x, y]) => plot.toPixel(x, y));
  const [start, end] = plot.xRange.map((x) => plot.toPixel(x, 1));
  const marks = [
    [line([start, end], GUIDE), label([end[0] - 4, end[1] - 4], 'Target', { align: 'end' })],
    [curve(plot, points, CURVE), dots(places, 2, { fill: INK.accent })],
  ];
  return chart(plot, ['Convergence', 'Iteration', 'χ² ÷ target'], marks, ticks);
}

/** Against the standard normal distribution. The outermost bins include all that lies beyond them. */
function histogram(residuals: Float64Array): Marks {
  const percentile98 = quantileOf(residuals.map(Math.abs), 0.98);
  const limit = Math.min(12, Math.max(4, Math.ceil(percentile98)));
  const clipped = residuals.map((value) => Math.max(-limit, Math.min(limit, value)));
  const counts = histogramOf(clipped, [-limit, limit], 20);
  const width = (2 * limit) / counts.length;
  const expected = (x: number) => (residuals.length * width * Math.exp(-(x * x) / 2)) / Math.sqrt(2 * Math.PI);
  const plot = subplot(1, 2, [-limit, limit], [0, 1.08 * Math.max(expected(0), ...counts)]);
  const bars = Array.from(counts, (count, bin) =>
    bar(plot, [bin * width - limit, (bin + 1) * width - limit], [count, 0], { fill: '#7fb2bb', stroke: 'surface' }),
  );
  const normal = Array.from({ length: 121 }, (_, at) => (at / 60 - 1) * limit).map((x) => [x, expected(x)]);
  return chart(plot, ['Residuals', 'Residual (standard deviations)', 'Readings'], [bars, curve(plot, normal, GUIDE)]);
}

export const drawFitCharts = (summary: Summary, normalizedResiduals: Float64Array): Drawing =>
  drawing(TOP + HEIGHT + BELOW, [convergence(summary), histogram(normalizedResiduals)]);

/** Tonnage against cut-off, or volume for susceptibility. */
export function drawCutOffCurve(appraisal: BodyInventory): Drawing {
  const { property, cutOff } = appraisal;
  const { title, unit, points } = cutOffCurve(appraisal);
  const plot = subplot(0, 1, [0, points.at(-1)![0] * 1.02], [0, 1.05 * points[0][1]]);
  const titles = [`${signName(property, cutOff)} rock`, `Cut-off (${PROPERTIES[property].unit})`, `${title} (${unit})`];
  return drawing(TOP + HEIGHT + BELOW, chart(plot, titles, [verticalLine(plot, cutOff), curve(plot, points, CURVE)]));
}

/** One dot stands for all the cells in its bin. */
export function drawCrossPlot(runs: readonly [FinishedRun, FinishedRun]): Drawing {
  const [xs, ys] = runs.map(({ model }) => model.values);
  const window = windowOn(runs[0].model.mesh, false);
  const ranges = [xs, ys].map((values) => padded(rangeWithin(window, values), 0.04));
  const rect = { x: 150, y: 4, width: 360, height: 220 };
  const [columns, rows] = [120, 74];
  const { toPixel } = plotIn(rect, [-0.5, columns - 0.5], [-0.5, rows - 0.5]);
  const places = Array.from(pairCounts(window, [xs, ys], ranges, [columns, rows])).flatMap((count, bin) =>
    count > 0 ? [toPixel(bin % columns, Math.floor(bin / columns))] : [],
  );
  const titles = ['', ...runs.map(({ legend }) => `${legend.title} (${legend.unit})`)];
  return drawing(
    rect.y + rect.height + BELOW,
    chart(plotIn(rect, ranges[0], ranges[1]), titles, dots(places, 1.4, { fill: INK.accent, opacity: 0.7 })),
  );
}

interface Log {
  readonly title: string;
  readonly xRange: Range;
  readonly yRange: Range;
  marks(plot: Plot): Marks;
}

/** Up to four to a row, over one legend. */
function drawLogs(logs: readonly Log[], axisTitles: string[], height: number, styles: Record<string, Style>): Drawing {
  const columns = Math.max(2, Math.min(4, logs.length));
  const charts = logs.map(({ title, xRange, yRange, marks }, index) => {
    // A lone log is centred.
    const plot = subplot(logs.length > 1 ? index : 0.5, columns, xRange, yRange, height);
    return chart(plot, [title, ...axisTitles], marks(plot));
  });
  const bottom = Math.ceil(logs.length / columns) * (height + TOP + BELOW);
  const left = (TEXT_WIDTH + LEFT) / 2 - 40 * Object.keys(styles).length;
  return drawing(bottom + 16, [charts, legend([left, bottom + 12], styles)]);
}

const DOWNHOLE = 'Downhole depth (m)';

/** Measured and modelled contrast down each hole, on one scale. */
export function drawHoleLogs(holes: readonly HoleResult[], xTitle: string): Drawing {
  const contrasts = holes.flatMap(({ cells }) => cells.flatMap(({ measured, recovered }) => [measured, recovered, 0]));
  const logs = holes.map(({ name, cells, used }): Log => {
    const steps = (which: 'measured' | 'recovered') =>
      cells.flatMap((cell, at) => [
        ...(at > 0 && cell.from > cells[at - 1].to + 0.01 ? [[NaN, NaN]] : []),
        [cell[which], cell.from],
        [cell[which], cell.to],
      ]);
    return {
      title: `${name.slice(0, 14)}${used ? '' : ' (not used)'}`,
      xRange: padded(rangeOf(contrasts)),
      yRange: [1.03 * rangeOf(cells.map(({ to }) => to))[1], 0],
      marks: (plot) => [
        verticalLine(plot, 0, { stroke: INK.rule }),
        [curve(plot, steps('recovered'), MODELLED), curve(plot, steps('measured'), MEASURED)],
      ],
    };
  });
  return drawLogs(logs, [xTitle, DOWNHOLE], 210, { Measured: MEASURED, Model: MODELLED });
}

/** Observed and predicted readings against elevation, down each hole. */
export function drawBoreholeReadings(holes: readonly Readings[], xTitle: string): Drawing {
  const logs = holes.map(({ x, y, z, observed, predicted }): Log => {
    const along = ({ toPixel }: Plot, values: Float64Array) => Array.from(values, (value, i) => toPixel(value, z[i]));
    return {
      title: `${metresText(x[0])}, ${metresText(y[0])}`,
      xRange: padded(rangeOf([...observed, ...predicted])),
      yRange: padded(rangeOf(z)),
      marks: (plot) => [line(along(plot, predicted), MODELLED), dots(along(plot, observed), 1.6)],
    };
  });
  return drawLogs(logs, [xTitle, 'Elevation (m)'], 210, {});
}

const BAND = '#c5dde1';

/** The predicted log of each planned hole, over the range of the alternative models, on one scale. */
export function drawPlannedLogs(
  holes: readonly { hole: PlannedHole; log: HoleLog; cutOff: number }[],
  xTitle: string,
): Drawing {
  const values = holes.flatMap(({ log, cutOff }) => [
    cutOff,
    ...log.steps.flatMap(({ value, spread = [] }) => [value, ...spread]),
  ]);
  const logs = holes.map(({ hole, cutOff, log: { steps } }): Log => {
    const points = steps.flatMap(({ from, to, value }) => [from, to].map((depth) => [value, depth]));
    return {
      title: hole.name.slice(0, 14),
      xRange: padded(rangeOf([0, ...values])),
      yRange: [hole.length, 0],
      marks: (plot) => [
        steps.map(
          ({ from, to, spread }) =>
            spread && bar(plot, [spread[0], spread[2]], [from, to], { fill: BAND, lineWidth: 0 }),
        ),
        [verticalLine(plot, cutOff), curve(plot, points, CURVE)],
      ],
    };
  });
  const band = holes[0].log.models > 1 && { 'Range of alternative models': { stroke: BAND, lineWidth: 7 } };
  return drawLogs(logs, [xTitle, DOWNHOLE], 160, { Model: CURVE, 'Cut-off': GUIDE, ...band });
}
