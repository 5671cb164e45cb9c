// The standard deviation of every reading: as set, else the file's, else estimated.
import { InputError } from '#engine/base/input-error';
import { membersOf } from '#engine/base/partition';
import { medianOf } from '#engine/base/statistics';
import type { ErrorModel } from '#engine/base/typed-values';
import { figure } from '#engine/base/wording';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { rangeOf } from '#engine/geometry/points';
import { within } from '#engine/numerics/linalg/operator';
import { pickSample } from '#engine/survey/placement/patches';
import { rowsIn, spansOf } from '#engine/survey/placement/placement';
import type { Survey } from '#engine/survey/survey';
import type { ErrorSource } from './channels';
import { estimateErrors, fallbackErrors } from './error-estimate';
import { errorFor, type DataSettings } from './settings';
import type { Site } from './site';

/** Files whose noise differs by less than this ratio may be parts of one survey. */
const MAX_NOISE_RATIO = 3;
/** If pooling files raises the errors of this many readings, the files have a level shift where they meet. */
const MIN_SEAM_READINGS = 8;

export function setErrors({ name, values, stations }: Survey, { percent, floor }: ErrorModel) {
  const deviations = values.map((value) => (percent / 100) * Math.abs(value) + floor);
  const zero = deviations.indexOf(0);
  if (zero >= 0) {
    throw new InputError(
      `${name}: the reading at ${stations.x[zero]}, ${stations.y[zero]} is zero, so its standard deviation would be too. Give a floor, as in 2%+0.05 (--error).`,
    );
  }
  return deviations;
}

/** Writes the deviations of some rows, block by block, and returns their noise. */
function estimateInto(deviations: Float64Array, rows: readonly number[], name: string, site: Site): number {
  const { stations, observed } = site.readings;
  const { dx, dy } = site.domain.mesh;
  const height = Math.max(0, medianOf(rows.map((row) => site.heights[row])));
  const resolution = { cell: Math.min(...dx, ...dy), height };
  const estimates = membersOf(Int32Array.from(rows, (row) => site.blocks[row])).flatMap((places) => {
    const own = places.map((place) => rows[place]);
    const estimate = estimateErrors(pickSample({ ...stations, values: observed }, own), resolution);
    return estimate ? { ...estimate, own } : [];
  });
  const first = estimates.at(0) ?? fallbackErrors(pickSample({ ...stations, values: observed }, rows));
  if (!first) {
    throw new InputError(
      `${name} has no standard deviations, and none can be estimated, since its readings are all the same. Give them, as in 2%+0.05 (--error).`,
    );
  }
  const usual = medianOf(first.deviations);
  for (const row of rows) deviations[row] = usual;
  for (const { own, deviations: found } of estimates) own.forEach((row, i) => (deviations[row] = found[i]));
  return first.noise;
}

/**
 * `pools` gives, for each survey, the first with the same component, placement and source of errors, and similar noise.
 * Pooled files are estimated together, so that the result does not depend on how a survey was split.
 * `wholes` gives the first with which it shares a target misfit.
 */
export function errorsOf(surveys: readonly Survey[], settings: DataSettings, site: Site) {
  const spans = spansOf(surveys);
  const deviations = new Float64Array(site.readings.observed.length);
  const sources = surveys.map((survey): ErrorSource =>
    errorFor(survey, surveys, settings) ? 'set' : survey.deviations ? 'stated' : 'estimated',
  );
  const noises = surveys.map((survey, i) => {
    if (sources[i] === 'estimated') return estimateInto(deviations, rowsIn(spans[i]), survey.name, site);
    const error = errorFor(survey, surveys, settings);
    deviations.set(error ? setErrors(survey, error) : survey.deviations!, spans[i].start);
    return 1;
  });
  const medians = spans.map((span) => medianOf(within(deviations, span)));
  const kindOf = ({ component, field, atPole }: Survey, i: number) =>
    [component, site.placements[i], sources[i], Math.round(field?.inclination ?? 0), atPole].join();
  const kinds = surveys.map(kindOf);
  const pools: number[] = [];
  kinds.forEach((kind, i) => {
    const isAlike = (j: number) =>
      sources[i] !== 'estimated' || Math.abs(Math.log(medians[i] / medians[j])) < Math.log(MAX_NOISE_RATIO);
    const earlier = pools.find((pool) => kinds[pool] === kind && isAlike(pool));
    pools.push(earlier ?? i);
  });

  // A file with given errors continues the one before it if their errors are alike and they cover different ground.
  const covers = ({ stations: outer }: Survey, { stations: inner }: Survey) =>
    (['x', 'y'] as const).every((axis) => {
      const [[low, high], middle] = [rangeOf(outer[axis]), medianOf(inner[axis])];
      return middle >= low && middle <= high;
    });
  const wholes: number[] = [];
  surveys.forEach((survey, i) => {
    const continues =
      pools[i] === pools[i - 1] &&
      Math.abs(Math.log(medians[i] / medians[i - 1])) < Math.log(MAX_NOISE_RATIO) &&
      !covers(survey, surveys[i - 1]) &&
      !covers(surveys[i - 1], survey);
    wholes.push(sources[i] === 'estimated' ? pools[i] : continues ? wholes[i - 1] : i);
  });

  const notes = membersOf(Int32Array.from(pools)).flatMap((members) => {
    const [first] = members;
    if (sources[first] !== 'estimated') return [];
    const name = members.map((i) => surveys[i].name).join(' and ');
    const rows = members.flatMap((i) => rowsIn(spans[i]));
    let noise = Math.max(...members.map((i) => noises[i]));
    if (members.length > 1) {
      const pooled = deviations.slice();
      const together = estimateInto(pooled, rows, name, site);
      // Where files overlap or adjoin, a difference in their levels would pass for noise.
      const raised = rows.filter((row) => pooled[row] > MAX_NOISE_RATIO * deviations[row]);
      if (together < MAX_NOISE_RATIO * noise && raised.length < MIN_SEAM_READINGS) {
        deviations.set(pooled);
        noise = together;
      }
    }
    const { unit } = COMPONENTS[surveys[first].component];
    const [low, high] = rangeOf(rows.map((row) => deviations[row])).map((end) => figure(end, 2));
    const range = low === high ? low : `${low} to ${high}`;
    return `The errors of ${name} are estimated as ${range} ${unit}, since none are given: from a scatter of ${figure(noise, 2)} ${unit} between neighbouring readings, and from detail finer than the cells.`;
  });
  return { deviations, sources, pools, wholes, notes };
}
