import { peakOf } from '#engine/numerics/linalg/vectors';
import { divergingScale } from '#main/figures/colour-scale';
import { normalizedResiduals, residualFinding } from '#main/figures/fit-verdict';
import { numberText } from '#main/figures/number-text';
import { plural } from '#main/formats/source';
import { readingsOf, residualsOf, type FinishedRun, type FinishedSurvey } from '#main/workflows/export/finished-run';
import { figure, numberColumn, paragraph, textColumn, type Block } from '../blocks';
import { drawBoreholeReadings, drawFitCharts } from '../figures/charts';
import { drawMaps } from '../figures/maps';
import type { Study } from '../study';
import { errorsText, placeText, rmsText, unitOf, verdictText } from '../wording';
import { barTitleOf, boxOfStations, dataMarks, measureText, partsOf, scaleOf, withoutRegional } from './data-maps';

const MOST_HOLES = 8;
/** In standard deviations. A few large residuals would otherwise leave the rest blank. */
const RESIDUAL_REACH = 4;

function fitMaps(run: FinishedRun, survey: FinishedSurvey): Block[] {
  const mapped = withoutRegional(run, survey);
  const readings = partsOf(mapped).surface;
  const [box, scale, spread] = [boxOfStations(readings), scaleOf(mapped), divergingScale(RESIDUAL_REACH)];
  const panels = [
    { title: 'Observed', marks: dataMarks(readings, readings.observed, scale, 'contoured') },
    { title: 'Predicted', marks: dataMarks(readings, readings.predicted, scale, 'contoured') },
  ];
  const residuals = { marks: dataMarks(readings, normalizedResiduals(readings), spread, 'plain') };
  return [
    figure(
      drawMaps({ box, panels, scale, barTitle: barTitleOf(mapped), maxHeight: 300 }),
      `Observed and predicted ${measureText(run, mapped)}, on one scale.`,
    ),
    figure(
      drawMaps({ box, panels: [residuals], scale: spread, barTitle: 'Residual (standard deviations)', maxHeight: 270 }),
      `Observed less predicted ${measureText(run, survey)}. A good fit stays mostly within ±2 and shows no pattern. Residuals beyond ±${RESIDUAL_REACH} take the end colours.`,
    ),
  ];
}

function fitFigures(run: FinishedRun, survey: FinishedSurvey): Block[] {
  const { surface, holes } = partsOf(survey);
  const what = measureText(run, survey);
  const which = holes.length > MOST_HOLES ? `the first ${MOST_HOLES} of ${holes.length} holes` : 'each hole';
  return [
    ...(surface.x.length > 0 ? fitMaps(run, survey) : []),
    ...(holes.length > 0
      ? [
          figure(
            drawBoreholeReadings(holes.slice(0, MOST_HOLES), `${survey.component} (${unitOf(survey)})`),
            `Observed (dots) and predicted (line) ${what} down ${which}. Above each is the easting and northing of its top station.`,
          ),
        ]
      : []),
  ];
}

function fitTable({ surveys }: FinishedRun): Block[] {
  if (surveys.length < 2) return [];
  return [
    {
      type: 'table',
      caption:
        'The fit of each survey and component, over all its readings. Noise alone gives a χ² of about 1 for each reading.',
      columns: [
        ...[textColumn('Survey', 2.4), textColumn('Component', 1)],
        ...['Readings', 'χ² per reading', 'Rms residual'].map((title) => numberColumn(title, 1.1)),
      ],
      rows: surveys.map((survey) => {
        const scaled = normalizedResiduals(survey.readings);
        const chiSquared = scaled.reduce((sum, value) => sum + value ** 2, 0);
        const count = numberText(scaled.length, 12);
        return [survey.source, survey.component, count, (chiSquared / scaled.length).toFixed(2), rmsText([survey])];
      }),
    },
  ];
}

function worstText(run: FinishedRun): string {
  const [{ survey, scaled, row }] = run.surveys
    .map((survey) => {
      const scaled = normalizedResiduals(survey.readings).map(Math.abs);
      return { survey, scaled, row: scaled.indexOf(peakOf(scaled)) };
    })
    .sort((a, b) => b.scaled[b.row] - a.scaled[a.row]);
  const { readings, name } = survey;
  const size = `${numberText(Math.abs(residualsOf(readings)[row]), 2)} ${unitOf(survey)}`;
  return `The worst is ${size}, or ${numberText(scaled[row], 2)} standard deviations, at ${placeText([readings.x[row], readings.y[row]])}${run.surveys.length > 1 ? ` in ${name}` : ''}.`;
}

export function fitSection({ run }: Study): Block[] {
  const { summary, surveys } = run;
  const scaled = normalizedResiduals(readingsOf(surveys));
  const within = (100 * scaled.filter((value) => Math.abs(value) <= 2).length) / scaled.length;
  return [
    paragraph(
      [
        `The misfit χ² is the sum of the squared residuals, each over its standard deviation. Noise alone would give about ${numberText(summary.stations, 12)}, the number of readings.`,
        ...(summary.surveys ? ['Each survey must reach its own target.'] : []),
        verdictText(run),
        `Of the residuals, ${Math.round(within)}% lie within two standard deviations, where 95% would be expected.`,
        worstText(run),
        residualFinding(surveys).text,
      ].join(' '),
    ),
    ...fitTable(run),
    ...surveys.flatMap((survey) => fitFigures(run, survey)),
    figure(
      drawFitCharts(summary, scaled),
      `The misfit over the run’s ${plural(summary.iterations, 'iteration')}, and the spread of the residuals against that which the ${errorsText(run)} imply (dashed).`,
    ),
  ];
}
