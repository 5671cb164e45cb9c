// Tie-line levelling: a robust least-squares adjustment of the misties at crossovers, where mistie = traverse line's
// error − tie line's error. A line's error is a constant, with an optional linear drift.
import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { meanOf, robustDeviation } from '#engine/base/statistics';
import { counted, listed } from '#engine/base/wording';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import { requireLabels, requirePositions } from '../requirements';
import type { FieldValues, StepDefinition } from '../step';
import { inUnitOf, canonicalName, type SurveyData } from '../survey-data';
import { crossovers, linesAcross, valueAt, type Line } from './crossovers';

const PASSES = 60;
/**
 * The Cauchy weight halves at this many robust standard deviations. It downweights crossovers on steep gradients, where
 * errors in height and position dominate.
 */
const HALF_WEIGHT = 2.4;
/** Through two crossings a drift would fit their noise exactly. */
const MIN_CROSSOVERS_FOR_DRIFT = 3;

interface Mistie {
  readonly flown: number;
  readonly tie: number;
  /** Metres along the flown line. */
  readonly distance: number;
  /** The flown line's value less the tie's. */
  readonly difference: number;
}

/** A line's error: a level at a distance along it, and a slope that holds between its outermost crossings. */
interface LineError {
  readonly level: number;
  readonly slope: number;
  readonly centre: number;
  readonly reach: readonly [number, number];
}

const NO_ERROR: LineError = { level: 0, slope: 0, centre: 0, reach: [0, 0] };
const errorAt = ({ level, slope, centre, reach }: LineError, distance: number) =>
  level + slope * (Math.max(reach[0], Math.min(reach[1], distance)) - centre);

function distancesAlong({ x, y }: SurveyData, lines: readonly Line[]): Float64Array {
  const distances = new Float64Array(x.length);
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) {
      const [from, to] = [line[k - 1], line[k]];
      distances[to] = distances[from] + Math.hypot(x[to] - x[from], y[to] - y[from]);
    }
  }
  return distances;
}

/** Fits the ties to the lines and the lines to the ties in turn. Drifts are fitted last, to ties that no longer move. */
function adjust(misties: readonly Mistie[], lineCount: number, fitsDrift: boolean) {
  const errors = Array<LineError>(lineCount).fill(NO_ERROR);
  const residualOf = ({ flown, tie, distance, difference }: Mistie) =>
    difference - errorAt(errors[flown], distance) + errors[tie].level;
  const [byTie, byLine] = (['tie', 'flown'] as const).map((key) => groupsBy(misties.length, (i) => misties[i][key]));
  let weights = new Float64Array(misties.length).fill(1);
  const mean = (group: readonly number[], of: (mistie: Mistie) => number) =>
    group.reduce((sum, i) => sum + weights[i] * of(misties[i]), 0) / group.reduce((sum, i) => sum + weights[i], 0);

  for (let pass = 0; pass < (fitsDrift ? 2 : 1) * PASSES; pass++) {
    const withDrift = pass >= PASSES;
    if (pass === PASSES) weights.fill(1);
    for (const group of byLine) {
      const own = ({ tie, difference }: Mistie) => difference + errors[tie].level;
      const [level, centre] = [mean(group, own), mean(group, ({ distance }) => distance)];
      const spread = mean(group, ({ distance }) => (distance - centre) ** 2);
      const hasDrift = withDrift && group.length >= MIN_CROSSOVERS_FOR_DRIFT && spread > 0;
      const slope = hasDrift ? mean(group, (one) => (one.distance - centre) * (own(one) - level)) / spread : 0;
      const distances = group.map((i) => misties[i].distance);
      errors[misties[group[0]].flown] = {
        level,
        slope,
        centre,
        reach: [Math.min(...distances), Math.max(...distances)],
      };
    }
    for (const group of withDrift ? [] : byTie) {
      const { tie } = misties[group[0]];
      errors[tie] = { ...NO_ERROR, level: errors[tie].level - mean(group, residualOf) };
    }
    const residuals = Float64Array.from(misties, residualOf);
    const scale = HALF_WEIGHT * Math.max(robustDeviation(residuals), 1e-6 * peakOf(residuals)) || 1;
    weights = residuals.map((residual) => 1 / (1 + (residual / scale) ** 2));
  }
  return { errors, residuals: Float64Array.from(misties, residualOf) };
}

export const tieLines: StepDefinition<{ ties: FieldValues['names'] | null; drift: boolean }> = {
  label: 'Tie-line levelling',
  aboveGround: true,
  help: 'Shifts each line to minimize the misties at crossovers with the tie lines. Put it before any decimation or cropping.',
  fields: [
    { key: 'ties', label: 'Tie lines', type: 'names', automatic: 'Those that run across the rest' },
    { key: 'drift', label: 'Also remove a linear drift along each line', type: 'switch', default: false },
  ],
  apply(data, { ties, drift }) {
    requirePositions(data);
    const labels = requireLabels(data, 'line');
    const lines = groupsBy(data.values.length, (i) => labels.indices[i]);
    const names = lines.map(([first]) => canonicalName(labels.names[labels.indices[first]]));
    const wanted = ties && new Set(ties.map(canonicalName));
    const unknown = [...(wanted ?? [])].filter((name) => !names.includes(name));
    if (unknown.length > 0) throw new InputError(`The survey has no line named ${listed(unknown)}.`);
    const isTie = wanted ? names.map((name) => wanted.has(name)) : linesAcross(data, lines);

    const distances = distancesAlong(data, lines);
    const misties = crossovers(data, lines, isTie).map(({ flown, tie }): Mistie => ({
      flown: flown.line,
      tie: tie.line,
      distance: valueAt(distances, flown),
      difference: valueAt(data.values, flown) - valueAt(data.values, tie),
    }));
    if (misties.length === 0)
      throw new InputError('No line crosses a tie line. Check the column of lines, or name the ties.');
    const { errors, residuals } = adjust(misties, lines.length, drift);

    // Crossings say nothing of the survey's overall level, so that is kept.
    const crossed = new Set(misties.flatMap(({ flown, tie }) => [flown, tie]));
    const datum = meanOf([...crossed].filter((line) => !isTie[line]).map((line) => errors[line].level));
    const corrections = new Float64Array(distances.length);
    for (const line of crossed)
      for (const i of lines[line]) corrections[i] = errorAt(errors[line], distances[i]) - datum;

    const before = Float64Array.from(misties, ({ difference }) => difference);
    const [typical, rms] = [robustDeviation, (all: Float64Array) => norm(all) / Math.sqrt(all.length)].map(
      (measure) => `from ${inUnitOf(data, measure(before))} to ${inUnitOf(data, measure(residuals))}`,
    );
    const tieCount = [...crossed].filter((line) => isTie[line]).length;
    const missed = names.filter((_, line) => !crossed.has(line));
    return {
      data: { ...data, values: data.values.map((value, i) => value - corrections[i]) },
      note:
        `Levelled ${counted(crossed.size - tieCount, 'line')} and ${counted(tieCount, 'tie line')} at ${counted(misties.length, 'crossover')}, by up to ${inUnitOf(data, peakOf(corrections))}. ` +
        `The typical mistie went ${typical}, and its root mean square ${rms}.`,
      warnings: [
        ...(missed.length > 0 ? [`These lines cross no other, and were left as they are: ${listed(missed)}.`] : []),
        ...(misties.length < crossed.size
          ? ['There are too few crossovers for any redundancy, so their noise went into the corrections.']
          : []),
      ],
    };
  },
};
