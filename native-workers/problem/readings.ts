import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { rangeOf } from '#engine/geometry/points';
import type { Surface } from '#engine/geometry/surface';
import type { Survey } from '#engine/survey/survey';
import type { DataSettings } from './settings';

/** No anomaly on Earth is near this many mGal, and absolute gravity is far above it. */
export const GREATEST_ANOMALY = 1e4;
/** In nT. The Earth's field is stronger everywhere, and no survey's median anomaly is. */
const MIN_TOTAL_FIELD = 15_000;

export function elevationsOf(
  { name, stations, clearance: own }: Pick<Survey, 'name' | 'stations' | 'clearance'>,
  data: DataSettings,
  terrain?: Surface,
): Float64Array {
  const { x, y, z } = stations;
  const { elevation } = data;
  const clearance = own ?? data.clearance;
  if (!Number.isNaN(z[0])) return z;
  if (elevation !== null) return z.map(() => elevation);
  if (terrain && clearance !== null) return z.map((_, i) => terrain(x[i], y[i]) + clearance);
  throw new InputError(
    `${name}: no column of station elevations (z) was found. Add one, or give their level (--elevation), or terrain and a clearance.`,
  );
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** The surveys one after another, each reading with an elevation. */
export function gatherReadings(surveys: readonly Survey[], data: DataSettings, terrain?: Surface) {
  for (const { name, component, values, stations } of surveys) {
    if (Number.isNaN(stations.x[0]))
      throw new InputError(`${name} has no positions. Add a positions step, with a table of its stations.`);
    const [low, high] = rangeOf(values);
    if (component === 'tmi' && medianOf(values) > MIN_TOTAL_FIELD) {
      throw new InputError(
        `${name}: its values, ${low} to ${high} nT, are the total field and not an anomaly. Add the step igrf to remove the main field.`,
      );
    }
    if (COMPONENTS[component].unit === 'mGal' && Math.max(-low, high) > GREATEST_ANOMALY) {
      throw new InputError(
        `${name}: its values, ${low} to ${high}, are too large for an anomaly in mGal. If they are absolute gravity, reduce them (--reduce, or the steps normal-gravity, free-air and bouguer). If not, check the unit: they may be in µGal (--gravity-unit uGal).`,
      );
    }
  }
  const all = (part: (survey: Survey) => Float64Array) => joined(surveys.map(part));
  return {
    stations: {
      x: all(({ stations }) => stations.x),
      y: all(({ stations }) => stations.y),
      z: all((survey) => elevationsOf(survey, data, terrain)),
    },
    observed: all(({ values }) => values),
  };
}
