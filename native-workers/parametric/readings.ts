// The readings that a body is fitted to, and where their anomaly is.
import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { medianOf } from '#engine/base/statistics';
import { kernelOf } from '#engine/forward/fields/magnetic';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { Neighbours } from '#engine/geometry/neighbours';
import { picked, pickPoints } from '#engine/geometry/points';
import { magnetismOf } from '#engine/problem/channels';
import type { Inputs } from '#engine/problem/inputs';
import { placedSurveys, scatterOf } from '#engine/problem/placed-surveys';
import { joined } from '#engine/problem/readings';
import { propertySettings, type ProblemSettings } from '#engine/problem/settings';
import { regionalField } from '#engine/survey/regional';
import type { Anomaly } from './contrast';

export const MIN_READINGS = 20;

export type Readings = ReturnType<typeof readingsOf>;

/** Of surveys that all sense one property. Each has its own regional field, by default a plane. */
export function readingsOf(inputs: Inputs, settings: ProblemSettings) {
  const { surveys, ground, notes, warnings } = placedSurveys(inputs, settings.data);
  const { property } = COMPONENTS[surveys[0].survey.component];
  const { bounds, magnetization, demagnetization } = propertySettings(property, [property], settings);
  const count = surveys.reduce((sum, { x }) => sum + x.length, 0);
  if (count < MIN_READINGS)
    throw new InputError(`Fitting a body takes at least ${MIN_READINGS} readings, and there are ${count}.`);
  const magnetism = surveys.map(({ survey }) =>
    survey.component === 'tmi' ? magnetismOf(survey, { field: settings.data.field, magnetization }, notes) : {},
  );
  const all = (part: (survey: (typeof surveys)[number], i: number) => Float64Array) => joined(surveys.map(part));
  const stations = { x: all(({ x }) => x), y: all(({ y }) => y), z: all(({ z }) => z) };
  const [observed, owners] = [all(({ values }) => values), all(({ x }, i) => x.map(() => i))];
  const deviations = all((one) => one.deviations ?? new Float64Array(one.x.length).fill(scatterOf(one) || 1));
  const sensors = surveys.map(({ survey }, i) => magnetism[i].field ?? kernelOf(survey.component));

  function anomalyOf(rows: readonly number[]): Anomaly {
    const own = {
      stations: pickPoints(stations, rows),
      observed: picked(observed, rows),
      deviations: picked(deviations, rows),
    };
    const regional = surveys
      .map((_, i) => ({
        kind: settings.data.regional ?? 'plane',
        rows: [...rows.keys()].filter((at) => owners[rows[at]] === i),
      }))
      .filter((part) => part.rows.length > 0);
    const { projected, residualOf } = regionalField({ ...own, regional });
    return {
      ...own.stations,
      sensors: rows.map((row) => sensors[owners[row]]),
      data: residualOf(),
      weighted(field) {
        for (let i = 0; i < field.length; i++) field[i] /= own.deviations[i];
        return projected(field);
      },
    };
  }
  return {
    ...{ stations, observed, deviations, ground, property, bounds, notes, warnings, anomalyOf },
    ...magnetism[0],
    isVector: magnetization === 'vector',
    isInduced: magnetization === 'induced' || Boolean(surveys[0].survey.atPole),
    demagnetizes: demagnetization !== 'off' && !surveys[0].survey.atPole,
    hasErrors: surveys.every((one) => one.deviations),
    /** The first survey's component, and how many of the readings are its. */
    component: surveys[0].survey.component,
    firstCount: surveys[0].x.length,
  };
}

/** The station where the anomaly is greatest. A lone spike is not taken for it. */
export function peakOf({ stations: { x, y }, firstCount, deviations }: Readings, { data }: Anomaly): number {
  const values = data.subarray(0, firstCount).map((value, i) => value * deviations[i]);
  const [level, neighbours] = [medianOf(values), new Neighbours(x.subarray(0, firstCount), y.subarray(0, firstCount))];
  const strongest = [...values.keys()]
    .sort((a, b) => Math.abs(values[b] - level) - Math.abs(values[a] - level))
    .slice(0, 10);
  const sizes = strongest.map((i) =>
    Math.abs(medianOf(neighbours.nearest(x[i], y[i], 3).map((j) => values[j] - level))),
  );
  return strongest[sizes.indexOf(Math.max(...sizes))];
}

/** At most `count` of the rows, in order, with more of them near a place. `reach` is in metres. */
export function rowsAbout(
  { stations: { x, y } }: Readings,
  [east, north]: readonly number[],
  reach: number,
  count: number,
): number[] {
  if (x.length <= count) return [...x.keys()];
  const random = seededRandom(1);
  const keys = x.map((_, i) => random.uniform() * (1 + ((x[i] - east) ** 2 + (y[i] - north) ** 2) / reach ** 2));
  const limit = keys.toSorted()[count - 1];
  return [...x.keys()].filter((i) => keys[i] <= limit);
}
