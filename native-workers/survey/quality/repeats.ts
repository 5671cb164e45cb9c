// Averaging of groups of readings, and the step that averages repeats.
import { meanOf } from '#engine/base/statistics';
import { counted } from '#engine/base/wording';
import { Neighbours } from '#engine/geometry/neighbours';
import { requirePositions } from '../requirements';
import type { StepDefinition } from '../step';
import { inUnitOf, pickReadings, type SurveyData } from '../survey-data';

const AVERAGED = ['x', 'y', 'z', 'values', 'deviations', 'ground', 'slabGap', 'slabWater', 'latitude'] as const;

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
    ...Object.fromEntries(AVERAGED.flatMap((key) => (data[key] ? [[key, merge(data[key])]] : []))),
    ...(data.longitude && { longitude: merge(data.longitude, shortWayRound) }),
  };
}

/** Each group is centred on its first reading, so that a closely sampled line does not chain into one. */
function groupsWithin({ x, y, z }: SurveyData, distance: number): number[][] {
  const neighbours = new Neighbours(x, y);
  const taken = new Uint8Array(x.length);
  const groups: number[][] = [];
  for (let first = 0; first < x.length; first++) {
    if (taken[first]) continue;
    const joins = (i: number) => !taken[i] && (Math.abs(z[i] - z[first]) || 0) <= distance;
    const group = neighbours.within(x[first], y[first], distance).filter(joins);
    for (const i of group) taken[i] = 1;
    groups.push(group.sort((a, b) => a - b));
  }
  return groups;
}

export const repeats: StepDefinition<{ distance: number }> = {
  label: 'Average repeats',
  help: 'Averages repeat (duplicate) readings at the same position and height. Their scatter measures the repeatability.',
  fields: [{ key: 'distance', label: 'Position tolerance', type: 'number', unit: 'm', min: 0, default: 1 }],
  apply(data, { distance }) {
    requirePositions(data);
    const groups = groupsWithin(data, distance);
    const extra = data.values.length - groups.length;
    if (extra === 0) return { data, note: `No readings are within ${distance} m of each other.` };
    const merged = mergeReadings(data, groups);
    let squares = 0;
    groups.forEach((group, g) => group.forEach((i) => (squares += (data.values[i] - merged.values[g]) ** 2)));
    const places = groups.filter((group) => group.length > 1).length;
    return {
      data: merged,
      note:
        `Averaged ${counted(places + extra, 'reading')} at ${counted(places, 'place')}. ` +
        `Repeats have a standard deviation of ${inUnitOf(data, Math.sqrt(squares / extra))}.`,
    };
  },
};
