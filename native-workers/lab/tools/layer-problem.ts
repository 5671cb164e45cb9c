// The weighted equivalent-layer system that the gridding tools solve.
import { InputError } from '#engine/base/input-error';
import { figure } from '#engine/base/wording';
import { scaleRows } from '#engine/numerics/linalg/operator-algebra';
import { extentOf } from '#engine/survey/field/coverage';
import { detrendedReadings } from '#engine/survey/field/equivalent-sources';
import { sourceLayer } from './source-layer';
import { narrowed, problemOf, type ToolSetup } from './tool-setup';
import type { ToolField } from './tool';

const MIN_READINGS = 10;
/** The matrix is dense, and takes 8 bytes times the square of this. */
const MAX_READINGS = 4000;
const DEPTH_IN_SPACINGS = 3;
/** The square of the η by which Gazzola, Novati and Russo aim above the noise. */
const SAFETY = 1.02 ** 2;

export const SOURCE_DEPTH: ToolField = {
  key: 'sourceDepth',
  label: 'Equivalent source depth',
  help: 'Shallow sources alias the field between stations. Deep ones cannot fit sharp anomalies.',
  automatic: `${DEPTH_IN_SPACINGS} station spacings`,
  type: 'number',
  unit: 'm',
  min: 0.01,
  max: 1e6,
};

/** The survey less a plane, which continuation does not change, with each row divided by its standard deviation. */
export function layerProblem(whole: ToolSetup, sourceDepth?: number) {
  const subject = narrowed(whole, 'survey');
  const problem = problemOf(subject);
  const { mapStations, observed, deviations, channels } = problem;
  if (channels[0].placement === 'borehole')
    throw new InputError(`${channels[0].name} is in boreholes, and cannot be gridded.`);
  if (observed.length < MIN_READINGS || !(extentOf(mapStations) > 0))
    throw new InputError(`Gridding takes at least ${MIN_READINGS} readings that are not at one place.`);
  const survey = { ...mapStations, values: observed, deviations };
  const { plane, readings, blockSize, stationSpacing: spacing } = detrendedReadings(survey, MAX_READINGS);
  const depth = sourceDepth ?? Number((DEPTH_IN_SPACINGS * spacing).toPrecision(2));
  subject.stage('Placing the sources');
  const layer = sourceLayer(readings, depth);
  const weights = readings.deviations.map((deviation) => 1 / deviation);
  const averaging = blockSize
    ? [`The readings were averaged in blocks ${figure(blockSize)} m wide, to keep to ${MAX_READINGS} sources.`]
    : [];
  return {
    ...{ problem, plane, readings, spacing, depth, layer },
    operator: scaleRows(layer.operator, weights),
    b: readings.values.map((value, i) => value * weights[i]),
    goal: SAFETY * weights.length,
    warnings: [...subject.warnings, ...problem.warnings, ...averaging],
  };
}

export type LayerProblem = ReturnType<typeof layerProblem>;
