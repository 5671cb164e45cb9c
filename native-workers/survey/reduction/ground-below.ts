// What is under each station: the ground that it stands on, or the land or sea that it is carried over.
import { inMetres } from '#engine/base/wording';
import type { Points } from '#engine/geometry/points';
import { flightLinesOf } from '../placement/flying-height';
import { flownHeight } from '../placement/placement';
import type { BelowSeaLevel, SurveyData } from '../survey-data';
import { isAfloat, seaAround } from './sea';

/** `levels` are the ground's elevations under the stations, or NaN. `onGround` is the user's choice, if any. */
export function groundBelow(
  data: SurveyData,
  levels: Float64Array,
  terrain: Points | undefined,
  { belowSeaLevel, onGround = null }: { belowSeaLevel: BelowSeaLevel | null; onGround?: boolean | null },
) {
  const { x, y, z, placement } = data;
  const sea = seaAround(data, levels, terrain, belowSeaLevel);
  const isOverSea = (i: number) => levels[i] < 0 && sea.floods(x[i], y[i]);
  const heights = z.map((elevation, i) => elevation - (isOverSea(i) ? 0 : levels[i]));
  const seemsFlownAt = onGround === null && !placement ? flownHeight(data, data, heights) : 0;
  const isFlown = onGround === null ? placement === 'airborne' || seemsFlownAt > 0 : !onGround;
  const seemsFlown =
    `The stations are about ${inMetres(seemsFlownAt)} above the ground, so they were taken as airborne. ` +
    'If they are not, check the unit and datum of the elevations, or set the survey as ground, airborne or borehole (--placement).';
  const isCarried = (i: number) => isFlown || (isOverSea(i) && isAfloat(z[i], levels[i]));
  return {
    isFlown,
    sea,
    /** Assumptions that the user should check. */
    warnings: [...(seemsFlownAt > 0 && !flightLinesOf(data, 'gz') ? [seemsFlown] : []), ...sea.warnings],
    /** Whether a station is on an aircraft or a ship. */
    isCarried,
    /** The depth of water on ground at this elevation, under a station. */
    waterOn: (i: number, level: number) =>
      level < 0 && (isCarried(i) ? isOverSea(i) : sea.coversStations) ? -level : 0,
  };
}
