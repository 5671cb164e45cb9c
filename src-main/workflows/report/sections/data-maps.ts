// A survey's readings as the report maps them.
import type { Grid } from '#engine/geometry/grid';
import { pickPoints, rangeOf, spanOf, type Points, type Range } from '#engine/geometry/points';
import { blockLabels, blocksAmong } from '#engine/geometry/survey-shape';
import { REGIONALS } from '#engine/survey/regional';
import { padded, type Plot } from '#main/figures/axes';
import { rowsOf, splitHoles } from '#main/figures/borehole-logs';
import { fieldScale, type ColourScale } from '#main/figures/colour-scale';
import { gridForDisplay, regionalTrend } from '#main/figures/map-grid';
import { surveysSensitiveTo, type FinishedRun, type FinishedSurvey } from '#main/workflows/export/finished-run';
import { colouredStations, contourMarks, drawMaps, gridImage, stationDots, type MapPanel } from '../figures/maps';
import { capitalized, measureOf, unitOf } from '../wording';

/** Nodes along a grid's longer side, for print. */
const GRID_SIDE = 480;

/** Isolated stations far from the survey are left off the map. */
export function boxOfStations(stations: Points): Range[] {
  const blocks = blocksAmong(stations);
  return (['x', 'y'] as const).map((axis) => padded(rangeOf(blocks.flatMap((block) => rangeOf(block[axis]))), 0.04));
}

/** Its readings that lie on a surface, and those down each hole. */
export function splitByPlacement({ readings, placement }: FinishedSurvey) {
  const { surface, holes } = splitHoles(readings, placement);
  return {
    surface: holes.length > 0 ? rowsOf(readings, surface) : readings,
    holes: holes.map((rows) => rowsOf(readings, rows)),
  };
}

/** The survey that stands for a property on maps and above sections: the first that is not all down holes. */
export function primarySurvey(run: FinishedRun): FinishedSurvey {
  const own = surveysSensitiveTo(run, run.property);
  return own.find((survey) => splitByPlacement(survey).surface.x.length > 0) ?? own[0];
}

/** A survey as it is mapped. `less` is such as ", less a regional plane", if one was taken from its readings. */
export type MappedSurvey = FinishedSurvey & { readonly less?: string };

/** Less a surface of the kind that the run solved for, if that is large enough to hide the anomaly. */
export function withoutRegional(run: FinishedRun, survey: FinishedSurvey): MappedSurvey {
  const { readings, regional = run.result.settings.regional } = survey;
  const { degree } = REGIONALS[regional ?? 'none'];
  if (degree < 1 || splitByPlacement(survey).holes.length > 0) return survey;
  const trend = regionalTrend({ ...readings, z: readings.observed }, degree);
  const [observed, predicted] = [readings.observed, readings.predicted].map((values) =>
    values.map((value, i) => value - trend[i]),
  );
  if (spanOf(trend) < spanOf(observed) / 2) return survey;
  const less = `, less a fitted regional ${degree === 1 ? 'plane' : 'surface'}`;
  return { ...survey, readings: { ...readings, observed, predicted }, less };
}

export const scaleOf = ({ readings }: FinishedSurvey) => fieldScale(readings.observed, readings.sd);
export const barTitleOf = (survey: MappedSurvey) =>
  `${capitalized(measureOf(survey))}${survey.less ? ' less regional' : ''} (${unitOf(survey)})`;
export const measureText = (run: FinishedRun, survey: MappedSurvey) =>
  `${measureOf(survey)}${run.surveys.some(({ file }) => file !== survey.file) ? ` from ${survey.source}` : ''}${survey.less ?? ''}`;

/** A report maps the same readings several times. */
const grids = new WeakMap<Float64Array, Grid | undefined>();

/** Without stray stations, which would leave few of its nodes on the survey. */
export function gridOf(stations: Points, values: Float64Array): Grid | undefined {
  if (stations.x.length >= 3 && !grids.has(values)) {
    const blocks = blockLabels(stations);
    const kept = Array.from(blocks.keys()).filter((station) => blocks[station] >= 0);
    grids.set(values, gridForDisplay(pickPoints({ ...stations, z: values }, kept), GRID_SIDE));
  }
  return grids.get(values);
}

/**
 * Stations on one line cannot be gridded, so they are drawn as coloured dots. `look` is plain for residuals, whose
 * shading and contours would be noise, and numbered where no other labels compete with the contours'.
 */
export function dataMarks(
  stations: Points,
  values: Float64Array,
  scale: ColourScale,
  look: 'plain' | 'contoured' | 'numbered',
) {
  const grid = gridOf(stations, values);
  return (plot: Plot) =>
    grid
      ? [
          gridImage(plot, grid, scale, look !== 'plain'),
          stationDots(plot, stations),
          look !== 'plain' && contourMarks(plot, grid, scale, look === 'numbered'),
        ]
      : colouredStations(plot, stations, values, scale);
}

/** Readings down holes are points in plan, and the others are gridded. `over` is what else the map shows. */
export function dataMap(
  survey: MappedSurvey,
  maxHeight: number,
  over?: Pick<MapPanel, 'marks' | 'names' | 'traces'>,
  box = boxOfStations(survey.readings),
) {
  const { surface, holes } = splitByPlacement(survey);
  const scale = scaleOf(survey);
  const marks = (plot: Plot) => [
    dataMarks(surface, surface.observed, scale, over ? 'contoured' : 'numbered')(plot),
    holes.map((hole) => colouredStations(plot, hole, hole.observed, scale)),
    over?.marks?.(plot),
  ];
  return drawMaps({ box, panels: [{ ...over, marks }], scale, barTitle: barTitleOf(survey), maxHeight });
}

/** How the readings on a surface are drawn, in sentences. */
export function griddingText(survey: FinishedSurvey): string {
  const { surface } = splitByPlacement(survey);
  const isEqualized = Boolean(scaleOf(survey).stops);
  const colours = ` The colour scale is ${isEqualized ? 'histogram-equalized' : 'linear'}`;
  if (!gridOf(surface, surface.observed)) return `${colours}.`;
  return ` Minimum-curvature grid, sun-shaded from the north-west, with the stations as dots.${colours}${isEqualized ? ', and the contours are unevenly spaced to match' : ''}.`;
}
