// The steps that a gravimeter's raw readings need before the reductions.
import { groupsBy } from '#engine/base/partition';
import type { Step } from '../step';
import { canonicalName, type SurveyData } from '../survey-data';

export const METER_STEPS = ['positions', 'tide', 'drift', 'tie'];

/** The name of the station that the meter came back to most often, if it came back to any. */
export function baseStationOf({ station }: SurveyData): string | undefined {
  if (!station) return undefined;
  const names = station.names.map(canonicalName);
  const visits = Array.from(station.indices, (index) => names[index]).filter((name, i, all) => name !== all[i - 1]);
  const most = groupsBy(visits.length, (i) => visits[i]).reduce((a, b) => (b.length > a.length ? b : a));
  return most.length > 1 ? visits[most[0]] : undefined;
}

/** The steps that apply to these readings. The user must give the table of positions and the base's gravity. */
export function meterSteps(data: SurveyData): Step[] {
  const { x, z, time, station } = data;
  const base = baseStationOf(data);
  const isUnplaced = Number.isNaN(x[0] + z[0]);
  const hasPlace = isUnplaced || data.latitude !== undefined || data.meterLatitude !== undefined;
  // A meter that logs one typed-in place has not placed its stations.
  const isOnePlace =
    new Set(station?.indices).size > 1 && x.every((east, i) => east === x[0] && data.y[i] === data.y[0]);
  return [
    ...(station && (isUnplaced || isOnePlace) ? [{ type: 'positions' }] : []),
    ...(time && hasPlace ? [{ type: 'tide' }] : []),
    ...(time && base ? [{ type: 'drift' }] : []),
    ...(station ? [{ type: 'tie', station: base ?? canonicalName(station.names[station.indices[0]]) }] : []),
  ];
}
