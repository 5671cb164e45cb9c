import { rangeOf } from '#engine/geometry/points';
import { COMPONENTS } from '#main/contract/quantities';
import { normalizedResiduals } from '#main/figures/fit-verdict';
import { histogramOf } from '#main/figures/model-values';
import type { Dataset, Stations } from '#window/state/dataset';
import type { Axis, Series } from '#window/views/charts/xy-option';
import type { Drawable } from '#window/views/data/drawable';

interface Chart {
  readonly label: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

const MAX_DOTS = 1500;
const BINS = 24;

/** Observed as dots and predicted as a line, against elevation. */
const holeChart = ({ z, observed, predicted }: Required<Stations>, rows: readonly number[], name: string): Chart => ({
  label: 'Observed and predicted down the hole',
  x: { name: `${name}: observed ● predicted —` },
  y: { name: 'Elevation, m' },
  series: [
    { as: 'line', tone: 'warning', data: rows.map((i) => [predicted[i], z[i]]) },
    { as: 'dots', size: 4, data: rows.map((i) => [observed[i], z[i]]) },
  ],
});

function dataCharts({ observed, predicted, sd }: Required<Stations>, unit: string): Chart[] {
  const residuals = normalizedResiduals({ observed, predicted, sd });
  const reach = 2 * Math.max(2, Math.ceil(Math.max(...rangeOf(residuals).map(Math.abs)) / 2));
  const width = (2 * reach) / BINS;
  const normal = Array.from({ length: 81 }, (_, i) => (i - 40) / 10).map((z) => [
    z,
    (observed.length * width * Math.exp(-(z ** 2) / 2)) / Math.sqrt(2 * Math.PI),
  ]);
  const step = Math.ceil(observed.length / MAX_DOTS);
  const pairs = Array.from({ length: Math.ceil(observed.length / step) }, (_, i) => [
    observed[i * step],
    predicted[i * step],
  ]);
  return [
    {
      label: 'Residuals against the normal curve',
      x: { name: 'Normalized residual', min: -reach, max: reach, interval: reach / 2 },
      y: { name: 'Stations', min: 0 },
      series: [
        {
          as: 'bars',
          data: histogramOf(residuals, [-reach, reach], BINS).map((count, bin) => [(bin + 0.5) * width - reach, count]),
        },
        { as: 'line', tone: 'warning', data: normal },
      ],
    },
    {
      label: 'Predicted against observed',
      x: { name: `Observed, ${unit}` },
      y: { name: `Predicted, ${unit}` },
      series: [
        { as: 'dots', data: pairs, size: 3 },
        { as: 'dashes', tone: 'warning', data: rangeOf(observed).map((value) => [value, value]) },
      ],
    },
  ];
}

function methodCharts({ history = [], summary }: Dataset): Chart[] {
  const alphas = history.flatMap(({ alpha }, i) => (alpha ? [[i + 1, alpha]] : []));
  const { rule, spectrum } = summary?.curves ?? {};
  const charts: Chart[] = [];
  if (alphas.length > 0) {
    const x = { name: 'Iteration', min: 1, max: Math.max(2, history.length), minInterval: 1 };
    charts.push({
      label: 'α by iteration',
      x,
      y: { name: 'α', isLog: true },
      series: [{ as: 'line and dots', data: alphas }],
    });
  }
  if (rule) {
    const curve = rule.alphas.map((alpha, i) => [alpha, rule.values[i]]);
    const [, chosen] = curve.reduce((best, point) =>
      Math.abs(Math.log(point[0] / rule.chosen)) < Math.abs(Math.log(best[0] / rule.chosen)) ? point : best,
    );
    const series: Series[] = [
      { as: 'line', data: curve },
      { as: 'dots', tone: 'warning', size: 8, data: [[rule.chosen, chosen]], label: 'chosen' },
    ];
    charts.push({
      label: 'Parameter-choice curve',
      x: { name: 'α', isLog: true },
      y: { name: rule.name.toUpperCase() },
      series,
    });
  }
  if (spectrum) {
    const series: Series[] = [
      { as: 'line', data: spectrum.flatMap((value, i) => (value > 0 ? [[i + 1, value]] : [])) },
    ];
    charts.push({
      label: 'Projected spectrum',
      x: { name: 'Index', min: 0 },
      y: { name: 'Singular value', isLog: true },
      series,
    });
  }
  return charts;
}

/** The charts of the chosen survey and of one of its boreholes, then those of the method. */
export function fitCharts({ dataset, survey, stations, holeRows }: Drawable, hole: number): Chart[] {
  if (!survey || !stations?.predicted) return methodCharts(dataset);
  const [fitted, { unit }] = [stations as Required<Stations>, COMPONENTS[survey.component]];
  return [
    ...(holeRows[hole] ? [holeChart(fitted, holeRows[hole], unit)] : []),
    ...dataCharts(fitted, unit),
    ...methodCharts(dataset),
  ];
}
