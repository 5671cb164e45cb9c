// Surveys with the ground under them and their noise, for the methods that need no mesh.
import { medianOf } from '#engine/base/statistics';
import { inMetres } from '#engine/base/wording';
import { spanOf } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import { fitPatch, patchesOf, pickSample, type PointReadings } from '#engine/survey/placement/patches';
import { rowsIn, spansOf } from '#engine/survey/placement/placement';
import type { Inputs } from './inputs';
import { errorFor, type DataSettings } from './settings';
import { placeReadings } from './site';
import { setErrors } from './survey-errors';

const MAX_PATCHES = 12;
/** No field is modelled more closely than this fraction of its range. */
const LEAST_NOISE = 5e-4;

/** The standard deviation of what neighbouring readings do not share. */
export function scatterOf(sample: PointReadings): number {
  const patches = patchesOf(sample, Array.from(sample.x.keys()));
  const variances = patches
    .filter((_, i) => i % Math.ceil(patches.length / MAX_PATCHES) === 0)
    .map((rows) => pickSample(sample, rows))
    .map((patch) => fitPatch(patch, Math.max(spanOf(patch.x), spanOf(patch.y), spanOf(patch.z)) / 12)?.noise ?? 0);
  return Math.max(Math.sqrt(medianOf(variances)), LEAST_NOISE * spanOf(sample.values));
}

/** Isolated stations and blunders in elevation are left out. `deviations` are those that were set or stated. */
export function placedSurveys(inputs: Pick<Inputs, 'surveys' | 'terrain'>, data: DataSettings) {
  const placed = placeReadings(inputs, data, {});
  const { readings, blocks, inHole, terrain, estimatedHeight } = placed;
  const surveys = spansOf(inputs.surveys).map((span, i) => {
    const survey = inputs.surveys[i];
    const rows = rowsIn(span).filter((row) => blocks[row] >= 0);
    const error = errorFor(survey, inputs.surveys, data);
    const given = error ? setErrors(survey, error) : survey.deviations;
    return {
      survey,
      ...pickSample({ ...readings.stations, values: readings.observed }, rows),
      deviations: given ? Float64Array.from(rows, (row) => given[row - span.start]) : undefined,
      inHole: rows.map((row) => inHole[row] > 0),
    };
  });
  return {
    surveys,
    ground: terrain ?? surfaceThrough(placed.groundPoints),
    notes: [...placed.notes, ...(terrain ? [] : [placed.groundNote])],
    warnings: [
      ...placed.warnings,
      ...(estimatedHeight === undefined
        ? []
        : [
            `Depths below the ground rest on an estimated flying height of ${inMetres(estimatedHeight)}, though elevations do not. Give the terrain or the height (--topography, --clearance).`,
          ]),
    ],
  };
}

export type PlacedSurvey = ReturnType<typeof placedSurveys>['surveys'][number];
