import { rangeOf, type Range } from '#engine/geometry/points';
import { signName } from '#main/contract/cell-properties';
import type { Appraisal } from '#main/contract/delivery';
import { PROPERTIES } from '#main/contract/quantities';
import type { HoleResult, Summary } from '#main/contract/records';
import { cutOffCurve, metresText } from '#main/figures/body-text';
import { pairCounts } from '#main/figures/cross-plot';
import { rangeWithin, windowOn } from '#main/figures/mesh-window';
import type { FinishedRun, Readings } from '#main/workflows/export/finished-run';
import { INK, TEXT_WIDTH, type Drawing } from '../blocks';
import { bottomAxis, key, leftAxis, plotIn, ticksOver, widened, type Plot } from './furniture';
import { box, clippedTo, dots, drawing, END, label, line, text, type Marks, type Pixel, type Style } from './svg';

export const [LEFT, TOP, BELOW, HEIGHT] = [52, 18, 34, 140];
const CURVE = { stroke: INK.accent, 'stroke-width': 1.6 };
export const GUIDE = { stroke: '#d9730d', 'stroke-width': 1.2, 'stroke-dasharray': '4 3' };

/** The plot in one of a row's equal slots. */
export function slot(index: number, abreast: number, across: Range, up: Range, height = HEIGHT): Plot {
  const share = TEXT_WIDTH / abreast;
  const y = TOP + Math.floor(index / abreast) * (height + TOP + BELOW);
  return plotIn({ x: (index % abreast) * share + LEFT, y, width: share - LEFT - 12, height }, across, up);
}

export const curve = ({ toPixel }: Plot, points: readonly (readonly number[])[], style: Style = CURVE) =>
  line(
    points.map(([x, y]) => toPixel(x, y)),
    style,
  );

export const framed = (plot: Plot, title: string, marks: Marks): Marks => [
  clippedTo(plot.rect, marks),
  box(plot.rect),
  text([plot.rect.x, plot.rect.y - 6], title),
];

function convergence({ history, target }: Summary): Marks {
  const logs = history.map(({ chiSquared }, at) => [at + 1, Math.log10(Math.max(chiSquared / target, 1e-3))]);
  const [low, high] = rangeOf([-0.3, 0.3, ...logs.map(([, log]) => log)]);
  const plot = slot(0, 2, [0.5, history.length + 0.5], widened([low, high]));
  const isWide = high - low > 2;
  const factors = Array.from({ length: 20 }, (_, at) =>
    (isWide ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${at - 3}`)),
  ).flat();
  const logarithmic = { ...plot, toPixel: (x: number, ratio: number) => plot.toPixel(x, Math.log10(ratio)) };
  const ratios = factors.filter((ratio) => Math.log10(ratio) >= plot.up[0] && Math.log10(ratio) <= plot.up[1]);
  const [right, level] = plot.toPixel(plot.across[1], 0);
  return [
    framed(plot, 'Misfit', [
      curve(
        plot,
        plot.across.map((x) => [x, 0]),
        GUIDE,
      ),
      label([right - 4, level - 4], 'Target', END),
      curve(plot, logs),
      dots(
        logs.map(([x, y]) => plot.toPixel(x, y)),
        2,
        { fill: INK.accent },
      ),
    ]),
    bottomAxis(plot, 'Iteration', ticksOver(plot.across, plot.rect.width, 40).filter(Number.isInteger)),
    leftAxis(logarithmic, 'χ² ÷ target', false, ratios),
  ];
}

/** The outermost bars take in all that lies beyond them. */
function histogram(scaled: Float64Array): Marks {
  const most = scaled.map(Math.abs).sort()[Math.floor(0.98 * scaled.length)];
  const reach = Math.min(12, Math.max(4, Math.ceil(most)));
  const counts = new Float64Array(20);
  const width = (2 * reach) / counts.length;
  for (const value of scaled) counts[Math.max(0, Math.min(counts.length - 1, Math.floor((value + reach) / width)))]++;
  const expected = (x: number) => (scaled.length * width * Math.exp(-(x * x) / 2)) / Math.sqrt(2 * Math.PI);
  const plot = slot(1, 2, [-reach, reach], [0, 1.08 * Math.max(expected(0), ...counts)]);
  const bars = Array.from(counts, (count, bar) => {
    const [[x, y], [right, bottom]] = [
      plot.toPixel(bar * width - reach, count),
      plot.toPixel((bar + 1) * width - reach, 0),
    ];
    return box({ x, y, width: right - x, height: bottom - y }, { fill: '#7fb2bb', stroke: '#fff' });
  });
  const bell = Array.from({ length: 121 }, (_, at) => (at / 60 - 1) * reach).map((x) => [x, expected(x)]);
  return [
    framed(plot, 'Residuals', [bars, curve(plot, bell, GUIDE)]),
    bottomAxis(plot, 'Residual (standard deviations)', ticksOver(plot.across, plot.rect.width, 50)),
    leftAxis(plot, 'Readings'),
  ];
}

export const drawFitCharts = (summary: Summary, scaledResiduals: Float64Array): Drawing =>
  drawing(TOP + HEIGHT + BELOW, [convergence(summary), histogram(scaledResiduals)]);

/** Tonnage against cut-off, or volume for a property that has no mass. */
export function drawCutOffCurve(appraisal: Appraisal): Drawing {
  const { property, cutOff } = appraisal;
  const { title, unit, points } = cutOffCurve(appraisal);
  const up = [0, 1.05 * points[0][1]] as const;
  const plot = slot(0, 1, [0, points.at(-1)![0] * 1.02], up);
  return drawing(TOP + HEIGHT + BELOW, [
    framed(plot, `${signName(property, cutOff)} rock`, [
      curve(
        plot,
        up.map((y) => [cutOff, y]),
        GUIDE,
      ),
      curve(plot, points),
    ]),
    bottomAxis(plot, `Cut-off (${PROPERTIES[property].unit})`, ticksOver(plot.across, plot.rect.width, 55)),
    leftAxis(plot, `${title} (${unit})`),
  ]);
}

const CROSS_PLOT_HEIGHT = 220;

/** One dot stands for all the cells that fall on it. */
export function drawCrossPlot(models: readonly [FinishedRun, FinishedRun]): Drawing {
  const [across, up] = models.map(({ model }) => model.values);
  const window = windowOn(models[0].model.mesh, false);
  const ranges = [across, up].map((values) => widened(rangeWithin(window, values), 0.04));
  const plot = plotIn({ x: 150, y: 4, width: 360, height: CROSS_PLOT_HEIGHT }, ranges[0], ranges[1]);
  const [columns, rows] = [120, 74];
  const places = Array.from(pairCounts(window, [across, up], ranges, [columns, rows])).flatMap((count, bin): Pixel[] =>
    count > 0
      ? [
          [
            plot.rect.x + (plot.rect.width * ((bin % columns) + 0.5)) / columns,
            plot.rect.y + plot.rect.height * (1 - (Math.floor(bin / columns) + 0.5) / rows),
          ],
        ]
      : [],
  );
  const [acrossTitle, upTitle] = models.map(({ legend }) => `${legend.title} (${legend.unit})`);
  return drawing(CROSS_PLOT_HEIGHT + 4 + BELOW, [
    framed(plot, '', dots(places, 1.4, { fill: INK.accent, 'fill-opacity': 0.7 })),
    bottomAxis(plot, acrossTitle),
    leftAxis(plot, upTitle),
  ]);
}

const LOG_HEIGHT = 210;
const MEASURED = { 'stroke-width': 1.2 };
const RECOVERED = { stroke: '#d9730d', 'stroke-width': 1.6 };

/** Measured and recovered contrast down each hole, on one scale. */
export function drawHoleLogs(holes: readonly HoleResult[], axisTitle = 'Contrast (g/cm³)'): Drawing {
  const abreast = Math.max(2, Math.min(4, holes.length));
  const contrasts = holes.flatMap(({ cells }) => cells.flatMap(({ measured, recovered }) => [measured, recovered, 0]));
  const logs = holes.map(({ name, cells, used }, index) => {
    const plot = slot(
      index,
      abreast,
      widened(rangeOf(contrasts)),
      [1.03 * rangeOf(cells.map(({ to }) => to))[1], 0],
      LOG_HEIGHT,
    );
    const steps = (which: 'measured' | 'recovered') =>
      cells.flatMap((cell, at) => [
        ...(at > 0 && cell.from > cells[at - 1].to + 0.01 ? [[NaN, NaN]] : []),
        [cell[which], cell.from],
        [cell[which], cell.to],
      ]);
    return [
      framed(plot, `${name.slice(0, 14)}${used ? '' : ' (not used)'}`, [
        curve(
          plot,
          plot.up.map((depth) => [0, depth]),
          { stroke: INK.rule },
        ),
        curve(plot, steps('recovered'), RECOVERED),
        curve(plot, steps('measured'), MEASURED),
      ]),
      bottomAxis(plot, axisTitle, ticksOver(plot.across, plot.rect.width, 45)),
      leftAxis(plot, 'Depth down the hole (m)'),
    ];
  });
  const bottom = Math.ceil(holes.length / abreast) * (LOG_HEIGHT + TOP + BELOW);
  return drawing(bottom + 16, [
    logs,
    key([TEXT_WIDTH / 2 - 70, bottom + 12], { Measured: MEASURED, Model: RECOVERED }),
  ]);
}

/** Observed and predicted readings against elevation, down each of some holes. */
export function drawBoreholeReadings(holes: readonly Readings[], axisTitle: string): Drawing {
  const abreast = Math.max(2, Math.min(4, holes.length));
  const logs = holes.map(({ x, y, z, observed, predicted }, index) => {
    const plot = slot(index, abreast, widened(rangeOf([...observed, ...predicted])), widened(rangeOf(z)), LOG_HEIGHT);
    const along = (values: Float64Array) => Array.from(values, (value, i) => plot.toPixel(value, z[i]));
    return [
      framed(plot, `${metresText(x[0])}, ${metresText(y[0])}`, [
        line(along(predicted), RECOVERED),
        dots(along(observed), 1.6, { fill: INK.text }),
      ]),
      bottomAxis(plot, axisTitle, ticksOver(plot.across, plot.rect.width, 50)),
      leftAxis(plot, 'Elevation (m)'),
    ];
  });
  return drawing(Math.ceil(holes.length / abreast) * (LOG_HEIGHT + TOP + BELOW), logs);
}
