import { peakOf } from '../../../native-workers/linalg/vectors';
import { residualsOf, type Readings } from '../../delivery/finished-run';
import { divergingScale } from '../../figures/colour-scale';
import { normalizedResiduals, verdictOn } from '../../figures/fit-verdict';
import { numberText } from '../../figures/number-text';
import { plural } from '../../formats/source';
import { figure, paragraph, type Block } from '../blocks';
import { drawFitCharts } from '../figures/charts';
import { drawMaps, type MapPanel } from '../figures/maps';
import type { Study } from '../study';
import { placeText, verdictText } from '../wording';
import { boxOfStations, colouredStations, gravityPanel, gravityScale } from './survey';

function fitMaps(readings: Readings, of: string): Block[] {
  const [box, scale, scaled] = [boxOfStations(readings), gravityScale(readings), normalizedResiduals(readings)];
  const panels = [
    gravityPanel(readings, readings.observed, scale, 'Observed'),
    gravityPanel(readings, readings.predicted, scale, 'Predicted'),
  ];
  const spread = divergingScale(Math.max(3, peakOf(scaled)));
  const residuals: MapPanel = { marks: (plot) => colouredStations(plot, readings, scaled, spread) };
  return [
    figure(
      drawMaps({ box, panels, scale, barTitle: 'Gravity (mGal)', maxHeight: 250 }),
      `Observed and predicted gravity${of}, on one scale.`,
    ),
    figure(
      drawMaps({ box, panels: [residuals], scale: spread, barTitle: 'Residual (standard deviations)', maxHeight: 300 }),
      `Observed less predicted gravity${of}. A good fit stays mostly within ±2 and shows no pattern.`,
    ),
  ];
}

export function fitSection({ run }: Study): Block[] {
  const { readings, summary, surveys } = run;
  const scaled = normalizedResiduals(readings);
  const worst = scaled.reduce((most, value, i) => (Math.abs(value) > Math.abs(scaled[most]) ? i : most), 0);
  const within = (100 * scaled.filter((value) => Math.abs(value) <= 2).length) / scaled.length;
  return [
    paragraph(
      [
        `The misfit χ² is the sum of the squared residuals, each over its standard deviation. Noise alone would give about ${numberText(summary.stations, 12)}, the number of readings.`,
        verdictText(run),
        `Of the residuals, ${Math.round(within)}% lie within two standard deviations, where 95% would be expected.`,
        `The worst is ${numberText(Math.abs(residualsOf(readings)[worst]), 2)} mGal, or ${numberText(Math.abs(scaled[worst]), 2)} standard deviations, at ${placeText([readings.x[worst], readings.y[worst]])}.`,
        verdictOn(readings, run.model, run.result.settings.bounds, summary).find(({ topic }) => topic === 'residuals')
          ?.text,
      ].join(' '),
    ),
    ...surveys.flatMap(({ name, readings }) => fitMaps(readings, surveys.length > 1 ? ` of ${name}` : '')),
    figure(
      drawFitCharts(summary, scaled),
      `The misfit over the run’s ${plural(summary.iterations, 'iteration')}, and the spread of the residuals against that which the stated errors imply (dashed).`,
    ),
  ];
}
