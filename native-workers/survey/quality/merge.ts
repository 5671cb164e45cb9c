import { meanOf } from '#engine/base/statistics';
import { pickReadings, type SurveyData } from '../survey-data';

/**
 * One reading for each group, named after its first. It has no one time, so times, tides and base readings are dropped.
 * Standard deviations are averaged, not reduced: neighbouring readings share most of their error.
 */
export function mergeReadings(data: SurveyData, groups: readonly (readonly number[])[], average = meanOf): SurveyData {
  const merge = (column: Float64Array, difference = (value: number) => value) =>
    Float64Array.from(groups, (group) => {
      const first = column[group[0]];
      if (group.length === 1) return first;
      return first + average(new Float64Array(group.length).map((_, i) => difference(column[group[i]] - first)));
    });
  const shortWayRound = (degrees: number) => degrees - 360 * Math.round(degrees / 360);
  const firsts = groups.map((group) => group[0]);
  const { time, tide, base, ...timeless } = data;
  return {
    ...pickReadings(timeless, firsts),
    x: merge(data.x),
    y: merge(data.y),
    z: merge(data.z),
    values: merge(data.values),
    ...(data.deviations && { deviations: merge(data.deviations) }),
    ...(data.ground && { ground: merge(data.ground) }),
    ...(data.slabGap && { slabGap: merge(data.slabGap) }),
    ...(data.slabWater && { slabWater: merge(data.slabWater) }),
    ...(data.latitude && { latitude: merge(data.latitude) }),
    ...(data.longitude && { longitude: merge(data.longitude, shortWayRound) }),
  };
}
