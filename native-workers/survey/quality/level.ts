import { InputError } from '#engine/base/input-error';
import { medianOf, robustDeviation } from '#engine/base/statistics';
import { counted, inMetres } from '#engine/base/wording';
import { Neighbours } from '#engine/geometry/neighbours';
import { requirePositions } from '../requirements';
import type { StepDefinition } from '../step';
import { inUnitOf, type SurveyData } from '../survey-data';
import { FIT_NEIGHBOURS, fitLocally } from './local-fit';

/** In metres: readings this close are compared as they are. */
const SAME_PLACE = 1;
/** In variances of one reading. A local fit with more is extrapolating beyond its survey. */
const MAX_VARIANCE = 1;
const FEW_OVERLAPS = 5;
/** In metres. */
const HEIGHT_TOLERANCE = 20;

/** The median distance to the fourth neighbour, which repeats at a station do not bring to zero. */
function spacingOf({ x, y }: SurveyData, neighbours: Neighbours): number {
  const stride = Math.ceil(x.length / 1000);
  const distances = new Float64Array(Math.ceil(x.length / stride)).map((_, sample) => {
    const i = sample * stride;
    const j = neighbours.nearest(x[i], y[i], 4, i).at(-1) ?? i;
    return Math.hypot(x[j] - x[i], y[j] - y[i]);
  });
  return Math.max(SAME_PLACE, medianOf(distances));
}

/** The earlier survey's value and height less this one's, at each of this one's readings that it covers. */
function overlapsWith(earlier: SurveyData, { x, y, z, values }: SurveyData, distance: number | null) {
  const neighbours = new Neighbours(earlier.x, earlier.y);
  const reach = distance ?? spacingOf(earlier, neighbours);
  const overlaps: { difference: number; height: number }[] = [];
  for (let i = 0; i < x.length; i++) {
    const [closest] = neighbours.nearest(x[i], y[i], 1);
    const gap = Math.hypot(earlier.x[closest] - x[i], earlier.y[closest] - y[i]);
    if (!(gap <= reach)) continue;
    const fit =
      gap <= SAME_PLACE
        ? { value: earlier.values[closest], variance: 0 }
        : fitLocally(earlier, neighbours.nearest(x[i], y[i], FIT_NEIGHBOURS), x[i], y[i]);
    if (fit.variance > MAX_VARIANCE) continue;
    overlaps.push({ difference: fit.value - values[i], height: earlier.z[closest] - z[i] || 0 });
  }
  return overlaps;
}

export const level: StepDefinition<{ distance: number | null }> = {
  label: 'Level to earlier surveys',
  aboveGround: true,
  help:
    'Datum shift, for merging surveys: adds a constant so that this survey agrees with the earlier ones where they overlap. ' +
    'They must measure the same component at similar heights, with the same reductions.',
  fields: [
    {
      key: 'distance',
      label: 'Overlap distance',
      type: 'number',
      unit: 'm',
      min: 0,
      automatic: "The earlier survey's station spacing",
    },
  ],
  apply(data, { distance }, context) {
    const earlier = context.earlier.filter(
      ({ component, atPole }) => component === data.component && atPole === data.atPole,
    );
    if (earlier.length === 0) {
      const alike = context.earlier.length > 0 ? ' that measures the same thing' : '';
      throw new InputError(`No survey${alike} comes before this one. Put this step on the second survey instead.`);
    }
    requirePositions(data);
    const overlaps = earlier.flatMap((survey) => overlapsWith(survey, data, distance));
    if (overlaps.length === 0) {
      throw new InputError(
        'No reading lies among those of an earlier survey. Check the coordinates, or tie both surveys to one base.',
      );
    }
    const differences = Float64Array.from(overlaps, ({ difference }) => difference);
    const shift = medianOf(differences);
    const scatter = robustDeviation(differences.map((difference) => difference - shift));
    const height = Math.abs(medianOf(overlaps.map((overlap) => overlap.height)));
    const places = counted(overlaps.length, 'overlapping reading');
    const warnings: string[] = [];
    if (overlaps.length < FEW_OVERLAPS) warnings.push(`The shift rests on only ${places}.`);
    if (height > HEIGHT_TOLERANCE) {
      warnings.push(`The surveys are about ${inMetres(height)} apart in height, so part of the shift may be real.`);
    }
    return {
      data: { ...data, values: data.values.map((value) => value + shift) },
      note: `Added ${inUnitOf(data, shift)}, the median difference at ${places}. The differences scatter by ${inUnitOf(data, scatter)}.`,
      warnings,
    };
  },
};
