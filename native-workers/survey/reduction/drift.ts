import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { meanOf } from '#engine/base/statistics';
import { counted } from '#engine/base/wording';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import { mergeReadings } from '../quality/repeats';
import { requireLabels, requireTimes } from '../requirements';
import type { StepDefinition } from '../step';
import { inMgal, pickReadings, canonicalName, type SurveyData } from '../survey-data';
import { adjustNetwork, type Adjustment, type Occupation } from './drift-network';

const HOUR = 3_600_000;
/** After a longer pause, readings at the same station are a new occupation. */
const MAX_PAUSE = HOUR / 2;
/** In mGal: several times what a working meter repeats to. */
const POOR_CLOSURE = 0.05;

/** `stations` lists the readings of each station. The readings are in order of time. */
function occupationsOf(data: SurveyData, stations: number[][], loopGap: number): Occupation[] {
  const times = requireTimes(data);
  const stationOf = new Int32Array(times.length);
  stations.forEach((readings, station) => readings.forEach((i) => (stationOf[i] = station)));
  const occupations: Occupation[] = [];
  for (let first = 0, end = 1, loop = 0; first < times.length; end++) {
    const pause = times[end] - times[end - 1];
    if (stationOf[end] === stationOf[first] && pause <= Math.min(MAX_PAUSE, loopGap)) continue;
    const mean = (column: Float64Array) => meanOf(column.subarray(first, end));
    occupations.push({ station: stationOf[first], loop, time: mean(times), value: mean(data.values) });
    if (pause > loopGap) loop++;
    first = end;
  }
  return occupations;
}

function describeClosure({ residuals, redundancy }: Adjustment): string {
  if (redundancy <= 0) return 'There are no redundant repeats to give a closure error.';
  const deviation = inMgal(norm(residuals) / Math.sqrt(redundancy));
  return `The closure error is ${deviation} (standard deviation), and ${inMgal(peakOf(residuals))} at worst.`;
}

function warningsOf({ degrees, networkCount, residuals }: Adjustment, degree: number): string[] {
  const warnings: string[] = [];
  const uncorrected = degrees.filter((fitted) => fitted === 0).length;
  const lowered = degrees.filter((fitted) => fitted > 0 && fitted < degree).length;
  if (uncorrected > 0) warnings.push(`Drift is left in ${counted(uncorrected, 'loop')} with no repeated station.`);
  if (lowered > 0) warnings.push(`A lower degree was used in ${counted(lowered, 'loop')} with too few repeats.`);
  if (networkCount > 1) {
    warnings.push(`The loops form ${networkCount} sets with no station in common, so drift between the sets remains.`);
  }
  if (peakOf(residuals) > POOR_CLOSURE) {
    warnings.push(
      `Repeats disagree by up to ${inMgal(peakOf(residuals))}. ` +
        'Look for a tare, a missing tide correction, or one name used for two stations.',
    );
  }
  return warnings;
}

export const drift: StepDefinition<{ degree: number; gap: number; perLine: boolean }> = {
  label: 'Drift correction',
  only: 'gz',
  help: "Fits the gravimeter's drift in each loop to repeated stations, by a least-squares network adjustment, and leaves one reading per station. Correct the tide first.",
  fields: [
    { key: 'degree', label: 'Degree of the drift polynomial', type: 'integer', min: 1, max: 3, default: 1 },
    { key: 'gap', label: 'New loop after a gap of', type: 'number', unit: 'hours', min: 0.1, default: 6 },
    { key: 'perLine', label: 'Each line numbers its own stations', type: 'switch', default: false },
  ],
  apply(unordered, { degree, gap, perLine }) {
    const times = requireTimes(unordered);
    const byTime = Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
    const data = pickReadings(unordered, byTime);
    const labels = requireLabels(data, 'station');
    const names = labels.names.map(canonicalName);
    const lines = perLine ? requireLabels(data, 'line').indices : undefined;
    const stations = groupsBy(times.length, (i) => `${lines?.[i] ?? ''}/${names[labels.indices[i]]}`);
    const occupations = occupationsOf(data, stations, gap * HOUR);
    const adjustment = adjustNetwork(occupations, degree);
    if (!adjustment.degrees.some(Boolean)) {
      throw new InputError(
        'No loop returns to a station, so the drift cannot be found. Lengthen the gap between loops, or switch this step off.',
      );
    }
    return {
      data: { ...mergeReadings(data, stations), values: adjustment.stationValues },
      note:
        `Reduced ${counted(occupations.length, 'occupation')} in ${counted(adjustment.drifts.length, 'loop')} to ` +
        `${counted(stations.length, 'station')}, with up to ${inMgal(peakOf(adjustment.drifts))} of drift in a loop. ` +
        describeClosure(adjustment),
      warnings: warningsOf(adjustment, degree),
    };
  },
};
