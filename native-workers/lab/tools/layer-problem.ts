// The weighted equivalent-layer system that the gridding tools solve.
import { InputError } from '#engine/base/input-error';
import { figure } from '#engine/base/wording';
import { Neighbours } from '#engine/geometry/neighbours';
import type { Points } from '#engine/geometry/points';
import { matrixOperator, scaleRows, sparseOperator } from '#engine/numerics/linalg/operator-algebra';
import { dot } from '#engine/numerics/linalg/vectors';
import { extentOf } from '#engine/survey/field/coverage';
import { detrendedReadings } from '#engine/survey/field/equivalent-sources';
import type { ToolField } from './tool';
import { narrowed, problemOf, type ToolSetup } from './tool-setup';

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

// Equivalent sources as one point beneath each station (Dampney 1969, doi:10.1190/1.1439996). The system is square, as
// Arnoldi's and Lanczos's methods need. Source j gives h²·Δz/r³, with h its depth, Δz the height above it and r the
// distance.

const NEIGHBOURS = 4;

/** Each source's field is harmonic, and is 1 at its own station, so it serves any kind of reading. */
export function sourceLayer({ x, y, z }: Points, depth: number) {
  const row = new Float64Array(x.length);
  const rowAt = (east: number, north: number, elevation: number) => {
    for (let j = 0; j < row.length; j++) {
      const above = elevation - z[j] + depth;
      const squared = (east - x[j]) ** 2 + (north - y[j]) ** 2 + above * above;
      row[j] = (depth * depth * above) / (squared * Math.sqrt(squared)) || 0;
    }
    return row;
  };
  return {
    /** From the sources' strengths to the field at the stations. */
    operator: matrixOperator(Array.from(x, (east, i) => rowAt(east, y[i], z[i]).slice())),
    /** The difference in strength between each source and its nearest neighbours. */
    differences() {
      const tree = new Neighbours(x, y);
      const pairs = Array.from(x).flatMap((east, i) => tree.nearest(east, y[i], NEIGHBOURS, i).map((j) => [i, j]));
      return sparseOperator(
        pairs.map((places) => ({ places, weights: [1, -1] })),
        x.length,
      );
    },
    fieldAt: (strengths: Float64Array, ...place: Parameters<typeof rowAt>) => dot(rowAt(...place), strengths),
  };
}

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
