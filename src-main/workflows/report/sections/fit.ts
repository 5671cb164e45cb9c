import { greatest, maxIndex } from 'd3-array';
import { counted } from '#engine/base/wording';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { divergingScale } from '#main/figures/colour-scale';
import { normalizedResiduals, residualFinding } from '#main/figures/fit-verdict';
import { numberText, sentences } from '#main/figures/number-text';
import { readingsOf, residualsOf, type FinishedRun, type FinishedSurvey } from '#main/workflows/export/finished-run';
import { figure, numberColumn, paragraph, textColumn, type Block } from '../blocks';
import type { ReportInputs } from '../context';
import { drawBoreholeReadings, drawFitCharts } from '../figures/charts';
import { drawMaps } from '../figures/maps';
import { errorsText, placeText, rmsText, unitOf, verdictText } from '../wording';
import {
  barTitleOf,
  boxOfStations,
  dataMarks,
  measureText,
  splitByPlacement,
  scaleOf,
  withoutRegional,
} from './data-maps';

const MAX_HOLES = 8;
/** In standard deviations. A few large residuals would otherwise leave the rest blank. */
const RESIDUAL_CLIP = 4;

function fitMaps(run: FinishedRun, survey: FinishedSurvey): Block[] {
  const mapped = withoutRegional(run, survey);
  const readings = splitByPlacement(mapped).surface;
  const [box, scale, spread] = [boxOfStations(readings), scaleOf(mapped), divergingScale(RESIDUAL_CLIP)];
  const panels = [
    { title: 'Observed', marks: dataMarks(readings, readings.observed, scale, 'contoured') },
    { title: 'Predicted', marks: dataMarks(readings, readings.predicted, scale, 'contoured') },
  ];
  const residuals = { marks: dataMarks(readings, normalizedResiduals(readings), spread, 'plain') };
  return [
    figure(
      drawMaps({ box, panels, scale, barTitle: barTitleOf(mapped), maxHeight: 300 }),
      `Observed and predicted ${measureText(run, mapped)}, on a common colour scale.`,
    ),
    figure(
      drawMaps({ box, panels: [residuals], scale: spread, barTitle: 'Residual (standard deviations)', maxHeight: 270 }),
      `Normalized residuals (observed minus predicted) of the ${measureText(run, survey)}. In a good fit they are mostly within ±2 and spatially random. The colour scale is clipped at ±${RESIDUAL_CLIP}.`,
    ),
  ];
}

function fitFigures(run: FinishedRun, survey: FinishedSurvey): Block[] {
  const { surface, holes } = splitByPlacement(survey);
  const what = measureText(run, survey);
  const maps = surface.x.length > 0 ? fitMaps(run, survey) : [];
  if (holes.length === 0) return maps;
  const which = holes.length > MAX_HOLES ? `the first ${MAX_HOLES} of ${holes.length} holes` : 'each hole';
  const logs = drawBoreholeReadings(holes.slice(0, MAX_HOLES), `${survey.component} (${unitOf(survey)})`);
  const caption = `Observed (dots) and predicted (line) ${what} down ${which}. Each is headed by the easting and northing of its top station.`;
  return [...maps, figure(logs, caption)];
}

function fitTable({ surveys }: FinishedRun): Block[] {
  if (surveys.length < 2) return [];
  return [
    {
      type: 'table',
      caption: 'Misfit of each survey and component. For noise alone, χ² per reading is about 1.',
      columns: [
        ...[textColumn('Survey', 2.4), textColumn('Component', 1)],
        ...['Readings', 'χ² per reading', 'RMS residual'].map((title) => numberColumn(title, 1.1)),
      ],
      rows: surveys.map((survey) => {
        const normalized = normalizedResiduals(survey.readings);
        const chiSquared = normalized.reduce((sum, value) => sum + value ** 2, 0);
        const count = numberText(normalized.length, 12);
        return [survey.source, survey.component, count, (chiSquared / normalized.length).toFixed(2), rmsText([survey])];
      }),
    },
  ];
}

function worstText(run: FinishedRun): string {
  const survey = greatest(run.surveys, ({ readings }) => peakOf(normalizedResiduals(readings)))!;
  const { readings, name } = survey;
  const normalized = normalizedResiduals(readings).map(Math.abs);
  const row = maxIndex(normalized);
  const size = `${numberText(Math.abs(residualsOf(readings)[row]), 2)} ${unitOf(survey)}`;
  return `The largest is ${size}, or ${numberText(normalized[row], 2)} standard deviations, at ${placeText([readings.x[row], readings.y[row]])}${run.surveys.length > 1 ? ` in ${name}` : ''}.`;
}

export function fitSection({ run }: ReportInputs): Block[] {
  const { summary, surveys } = run;
  const normalized = normalizedResiduals(readingsOf(surveys));
  const within = (100 * normalized.filter((value) => Math.abs(value) <= 2).length) / normalized.length;
  return [
    paragraph(
      sentences(
        `The misfit is χ² = Σ((observed − predicted)/σ)², where σ is a reading’s standard deviation. For noise alone its expected value is ${numberText(summary.stations, 12)}, the number of readings.`,
        summary.surveys && 'Each survey must reach its own target.',
        verdictText(run),
        `Of the residuals, ${Math.round(within)}% lie within two standard deviations, where 95% would be expected.`,
        worstText(run),
        residualFinding(surveys).text,
      ),
    ),
    ...fitTable(run),
    ...surveys.flatMap((survey) => fitFigures(run, survey)),
    figure(
      drawFitCharts(summary, normalized),
      `Misfit over the run’s ${counted(summary.iterations, 'iteration')} (left). Histogram of the normalized residuals, against the normal distribution implied by the ${errorsText(run)} (right, dashed).`,
    ),
  ];
}
