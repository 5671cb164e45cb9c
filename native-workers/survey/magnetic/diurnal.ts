import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { counted, figure } from '#engine/base/wording';
import { cellAt } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { requireTimes } from '../requirements';
import type { BaseReadings, StepDefinition } from '../step';
import { corrected, keepReadings, type SurveyData } from '../survey-data';

const [MINUTE, HOUR] = [60_000, 3_600_000];
/** In nT. The quiet-day variation stays within this, except at the magnetic equator. */
const STORM = 200;

/** The base's field at each time, or NaN where it was not recording. */
function interpolated(record: BaseReadings, times: Float64Array, longestGap: number): Float64Array {
  const base = record.toSorted(([a], [b]) => a - b);
  const recorded = base.map(([time]) => time);
  return times.map((time) => {
    if (time < recorded[0] || time > recorded.at(-1)!) return NaN;
    const before = cellAt(recorded, time);
    const [[start, first], [end, last]] = [base[before], base[before + 1]];
    if (time === start || time === end) return time === start ? first : last;
    return end - start > longestGap ? NaN : first + ((last - first) * (time - start)) / (end - start);
  });
}

function periodOf(times: ArrayLike<number>): string {
  const [from, to] = rangeOf(times).map((time) => new Date(time).toJSON()?.slice(0, 16).replace('T', ' '));
  return `${from} to ${to}`;
}

interface Parameters {
  base: BaseReadings | null;
  datum: number | null;
  shift: number;
  gap: number;
}

function baseFieldOf(data: SurveyData, { base, shift, gap }: Parameters): Float64Array {
  if (!base) {
    if (data.base?.some(Number.isFinite)) return data.base;
    throw new InputError("Choose the base station's file, or a column of its readings, before any step that averages.");
  }
  const times = requireTimes(data);
  const record = base.map(([time, field]) => [time + shift * HOUR, field] as const);
  const fields = interpolated(record, times, gap * MINUTE);
  if (fields.some(Number.isFinite)) return fields;
  throw new InputError(
    `The survey runs from ${periodOf(times)} and the base from ${periodOf(record.map(([time]) => time))}, so no reading has a base reading near it. Check both clocks, and the longest gap.`,
  );
}

export const diurnal: StepDefinition<Parameters> = {
  label: 'Diurnal correction',
  only: 'tmi',
  help: "Subtracts the diurnal variation recorded by a base station magnetometer at each reading's time. Its file has columns date, time and field; without one, the survey's own column of base readings is used.",
  fields: [
    { key: 'base', label: 'Base station readings', type: 'base', automatic: "The survey's own column" },
    {
      key: 'datum',
      label: 'Base station datum',
      type: 'number',
      unit: 'nT',
      automatic: 'Its median during the survey',
    },
    { key: 'shift', label: 'Base station time shift', type: 'number', unit: 'hours', min: -48, max: 48, default: 0 },
    { key: 'gap', label: 'Longest gap to interpolate', type: 'number', unit: 'minutes', min: 0, default: 60 },
  ],
  apply(data, parameters) {
    const fields = baseFieldOf(data, parameters);
    const known = fields.filter(Number.isFinite);
    const datum = parameters.datum ?? medianOf(known);
    const changes = known.map((field) => field - datum);
    const [low, high] = rangeOf(changes);
    const lost = fields.length - known.length;
    // Without the column, a second step cannot take the change out again.
    const { base, ...covered } = lost > 0 ? keepReadings(data, (i) => Number.isFinite(fields[i])) : data;
    return {
      data: corrected(covered, changes, -1),
      note: `Removed a change of ${figure(low)} to ${figure(high)} nT about the base's level of ${figure(datum, 7)} nT.`,
      warnings: [
        ...(lost > 0 ? [`Dropped ${counted(lost, 'reading')} taken while the base was not recording.`] : []),
        ...(high - low > STORM
          ? [`The base changed by ${figure(high - low)} nT. Check it for spikes or a magnetic storm.`]
          : []),
      ],
    };
  },
};
