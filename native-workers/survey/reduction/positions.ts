import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { counted, listed } from '#engine/base/wording';
import { requireLabels } from '../requirements';
import type { StationPosition, StepDefinition } from '../step';
import { keepReadings, canonicalName } from '../survey-data';
import { EARTH_RADIUS } from './spherical-cap';

/** Station numbers are compared as numbers, so 1.50 is 1.5. */
const keyOf = (name: string) => canonicalName(name).replace(/^(-?\d+\.\d*[1-9])0+$/, '$1');

/** In kilometres. A place that was typed in for the tide is nearer, and a wrong UTM zone is farther. */
const FARTHEST_FROM_METER = 200;

/** On a great circle. NaN if either place is not known. */
function kilometresFrom(station: StationPosition, latitude = NaN, longitude = NaN): number {
  const [from, to, across] = [station.latitude ?? NaN, latitude, longitude - (station.longitude ?? NaN)].map(
    (degrees) => (degrees * Math.PI) / 180,
  );
  const cosine = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(across);
  return (Math.acos(Math.min(1, cosine)) * EARTH_RADIUS) / 1000;
}

function tableOf(stations: readonly StationPosition[]) {
  const table = new Map<string, StationPosition>();
  const conflicting = new Set<string>();
  for (const row of stations) {
    const key = keyOf(row.station);
    const first = table.get(key);
    if (!first) table.set(key, row);
    else if (first.x !== row.x || first.y !== row.y || first.z !== row.z) conflicting.add(key);
  }
  return { table, conflicting };
}

export const positions: StepDefinition<{ stations: readonly StationPosition[] }> = {
  label: 'Station positions',
  help: 'Gives each reading the position and elevation of its station, matched by name from a table.',
  fields: [
    {
      key: 'stations',
      label: 'Table of stations',
      type: 'positions',
      needed: "Choose the table of the stations' names, positions and elevations, in the Data step.",
    },
  ],
  apply(data, { stations }) {
    const labels = requireLabels(data, 'station');
    const { table, conflicting } = tableOf(stations);
    const names = labels.names.map(keyOf);
    const used = [...new Set(Array.from(labels.indices, (index) => names[index]))];
    const unmatched = used.filter((name) => !table.has(name));
    if (unmatched.length === used.length) {
      throw new InputError(`The table has none of the stations ${listed(used)}. Check its column of names.`);
    }
    // Degrees from a meter's header are one typed-in point, and would hide the change of gravity with latitude.
    const { latitude, longitude, ground, ...kept } = keepReadings(data, (i) => table.has(names[labels.indices[i]]));
    const { meterLatitude = latitude, meterLongitude = longitude } = kept;
    const rows = Array.from(kept.station!.indices, (index) => table.get(names[index])!);
    const column = (key: Exclude<keyof StationPosition, 'station'>) =>
      Float64Array.from(rows, (row) => row[key] ?? NaN);
    const hasDegrees = rows.some((row) => row.latitude !== undefined);

    const warnings: string[] = [];
    if (unmatched.length > 0) {
      const dropped = counted(data.values.length - rows.length, 'reading');
      warnings.push(`Dropped ${dropped} at stations that are not in the table: ${listed(unmatched, 30)}.`);
    }
    const ambiguous = used.filter((name) => conflicting.has(name));
    if (ambiguous.length > 0) {
      warnings.push(`The table has more than one position for ${listed(ambiguous)}. The first was used.`);
    }
    const away = medianOf(rows.map((row, i) => kilometresFrom(row, meterLatitude?.[i], meterLongitude?.[i])));
    if (away > FARTHEST_FROM_METER) {
      warnings.push(
        `The stations are ${Math.round(away)} km from the place that the meter gives. Check the table's coordinate system.`,
      );
    }
    return {
      data: {
        ...kept,
        meterLatitude,
        meterLongitude,
        x: column('x'),
        y: column('y'),
        z: column('z'),
        ...(hasDegrees && { latitude: column('latitude'), longitude: column('longitude') }),
      },
      note: `Placed ${counted(rows.length, 'reading')} at ${counted(used.length - unmatched.length, 'station')}.`,
      warnings,
    };
  },
};
