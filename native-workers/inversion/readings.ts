import { medianOf, rangeOf, spanOf, type Points } from '../geometry/points';
import type { Surface } from '../geometry/surface';
import { InputError } from '../input-error';
import { COMPONENTS } from '../physics/quantities';
import type { Survey } from './inputs';
import { errorFor } from './property-settings';
import type { Settings } from './settings';

export interface Readings {
  readonly stations: Points;
  readonly observed: Float64Array;
  readonly deviations: Float64Array;
}

const DEFAULT_PERCENT = 2;
const DEFAULT_SHARE_OF_RANGE = 0.01;
/** No anomaly on Earth is near this many mGal, and absolute gravity is far above it. */
export const GREATEST_ANOMALY = 1e4;
/** In nT. The Earth's field is stronger everywhere, and no survey's median anomaly is. */
const LEAST_TOTAL_FIELD = 15_000;

export function elevationsOf(
  { name, stations, clearance: own }: Pick<Survey, 'name' | 'stations' | 'clearance'>,
  settings: Settings,
  terrain?: Surface,
): Float64Array {
  const { x, y, z } = stations;
  const { elevation } = settings;
  const clearance = own ?? settings.clearance;
  if (!Number.isNaN(z[0])) return z;
  if (elevation !== null) return z.map(() => elevation);
  if (terrain && clearance !== null) return z.map((_, i) => terrain(x[i], y[i]) + clearance);
  throw new InputError(
    `${name}: no column of station elevations (z) was found. Add one, or give their level (--elevation), or terrain and a clearance.`,
  );
}

function deviationsOf(
  { name, component, values, deviations, stations }: Survey,
  error: Settings['error'],
  warnings: string[],
): Float64Array {
  if (!error && deviations) return deviations;
  const { percent, floor } = error ?? {
    percent: DEFAULT_PERCENT,
    floor: DEFAULT_SHARE_OF_RANGE * spanOf(values),
  };
  const result = values.map((value) => (percent / 100) * Math.abs(value) + floor);
  const zero = result.indexOf(0);
  if (zero >= 0) {
    throw new InputError(
      `${name}: the reading at ${stations.x[zero]}, ${stations.y[zero]} is zero, so its standard deviation would be too. Give a floor, as in --error 2%+0.05.`,
    );
  }
  if (!error) {
    warnings.push(
      `${name} has no standard deviations. Assumed ${percent}% of each reading plus ${Number(floor.toPrecision(3))} ${COMPONENTS[component].unit}, which is 1% of their range.`,
    );
  }
  return result;
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** The surveys one after another, each reading with an elevation and a standard deviation. */
export function gatherReadings(
  surveys: readonly Survey[],
  settings: Settings,
  terrain: Surface | undefined,
  warnings: string[],
): Readings {
  for (const { name, component, values, stations } of surveys) {
    if (Number.isNaN(stations.x[0]))
      throw new InputError(`${name} has no positions. Add a positions step, with a table of its stations.`);
    const [low, high] = rangeOf(values);
    if (component === 'tmi' && medianOf(values) > LEAST_TOTAL_FIELD) {
      throw new InputError(
        `${name}: its values, ${low} to ${high} nT, are the whole field and not an anomaly. Add the step igrf to remove the main field.`,
      );
    }
    if (COMPONENTS[component].unit === 'mGal' && Math.max(-low, high) > GREATEST_ANOMALY) {
      throw new InputError(
        `${name}: its values, ${low} to ${high}, are too large for an anomaly in mGal. If they are absolute gravity, add the steps normal-gravity, free-air and bouguer. If not, check the unit.`,
      );
    }
  }
  const all = (part: (survey: Survey) => Float64Array) => joined(surveys.map(part));
  return {
    stations: {
      x: all(({ stations }) => stations.x),
      y: all(({ stations }) => stations.y),
      z: all((survey) => elevationsOf(survey, settings, terrain)),
    },
    observed: all(({ values }) => values),
    deviations: all((survey) => deviationsOf(survey, errorFor(survey, surveys, settings), warnings)),
  };
}
