// What drill holes say of rock units: their measurements by logged rock, and a table of units made from them.
import { bisector, deviation, mean, sum } from 'd3-array';
import { InputError } from '#engine/base/input-error';
import { listed } from '#engine/base/wording';
import { holeForProperty, type Hole } from '#engine/problem/constraints/constraint';
import type { PackedArrays } from '#main/contract/packed-array';
import { PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import type { RunInput } from '#main/contract/records';
import { MAX_UNITS, unitKey, type RockSample, type RockUnit, type UnitsRead } from '#main/contract/rock-units';
import { holesOf } from './stored-constraints';
import { restoreFiles } from './stored-inputs';

export interface HoleInputs {
  readonly inputs: readonly RunInput[];
  readonly arrays: PackedArrays;
}

interface Interval {
  readonly from: number;
  readonly to: number;
}

const MAX_SAMPLES = 3000;
/** Fewer measurements give no standard deviation. */
const MIN_FOR_SD = 3;
/** Intervals seldom overlap, so only this many above a depth are tried. */
const MAX_OVERLAPS = 8;
const byTop = bisector((interval: Interval) => interval.from);

/** The one of some intervals, in order of depth, that holds the middle of another. */
function around<T extends Interval>(intervals: readonly T[], { from, to }: Interval): T | undefined {
  const middle = (from + to) / 2;
  const end = byTop.right(intervals, middle);
  return intervals.slice(Math.max(0, end - MAX_OVERLAPS), end).findLast((interval) => interval.to >= middle);
}

function usedHoles({ inputs, arrays }: HoleInputs): Hole[] {
  const files = restoreFiles(
    inputs.filter(({ data }) => data.kind === 'holes'),
    arrays,
  );
  return files.flatMap(holesOf).filter(({ used }) => used);
}

/** A sample with a range is a rock type's usual value, and was not measured. */
const measuredIn = (hole: Hole, property: PropertyName) =>
  holeForProperty(property, hole).samples.filter(({ range }) => !range);

/** A density and a susceptibility are one sample if either's interval holds the middle of the other's. */
function samplesIn(hole: Hole): RockSample[] {
  const [densities, susceptibilities] = PROPERTY_NAMES.map((property) => measuredIn(hole, property));
  const rockAt = (interval: Interval) => around(hole.lithology ?? [], interval)?.rock ?? null;
  const pairs = densities.map((density) => [density, around(susceptibilities, density)] as const);
  const paired = new Set(pairs.map(([, susceptibility]) => susceptibility));
  const rest = susceptibilities.filter((one) => !paired.has(one)).map((one) => [around(densities, one), one] as const);
  const repeated = new Set(rest.map(([density]) => density));
  return [...pairs.filter(([density, other]) => other ?? !repeated.has(density)), ...rest].map(([density, other]) => ({
    density: density?.value ?? null,
    susceptibility: other?.value ?? null,
    rock: rockAt(density ?? other!),
  }));
}

export function rockSamplesOf(request: HoleInputs): RockSample[] {
  const samples = usedHoles(request).flatMap(samplesIn);
  const step = Math.ceil(samples.length / MAX_SAMPLES);
  return samples.filter((_, at) => at % step === 0);
}

const rounded = (value: number | undefined, digits: number) =>
  value === undefined ? null : Number(value.toPrecision(digits));

/** Each rock's mean and standard deviation: of its measurements, else from its rock type's value and range. */
function statisticsOf(holes: readonly Hole[], property: PropertyName) {
  const measured = new Map<string, number[]>();
  const usual = new Map<string, readonly [number, number]>();
  for (const hole of holes) {
    const logged = new Map(hole.lithology?.map(({ from, to, rock }) => [`${from} ${to}`, rock]));
    for (const sample of holeForProperty(property, hole).samples) {
      const rock = logged.get(`${sample.from} ${sample.to}`) ?? around(hole.lithology ?? [], sample)?.rock;
      if (rock === undefined) continue;
      const key = unitKey(rock);
      if (sample.range) usual.set(key, [sample.value, (sample.range[1] - sample.range[0]) / 4]);
      else if (!measured.get(key)?.push(sample.value)) measured.set(key, [sample.value]);
    }
  }
  return (key: string) => {
    const values = measured.get(key) ?? [];
    const sd = values.length >= MIN_FOR_SD ? deviation(values) : usual.get(key)?.[1];
    return [rounded(mean(values) ?? usual.get(key)?.[0], 4), rounded(sd, 2) || null] as const;
  };
}

/** In order of logged length. */
export function unitsFromLogs(request: HoleInputs): UnitsRead {
  const holes = usedHoles(request);
  const rocks = new Map<string, { name: string; lengths: number[] }>();
  for (const { from, to, rock } of holes.flatMap(({ lithology = [] }) => lithology))
    if (!rocks.get(unitKey(rock))?.lengths.push(to - from))
      rocks.set(unitKey(rock), { name: rock, lengths: [to - from] });
  if (rocks.size === 0)
    throw new InputError('No hole of the next run has a logged rock type. Import drill holes with a lithology log.');

  const [densityOf, susceptibilityOf] = PROPERTY_NAMES.map((property) => statisticsOf(holes, property));
  const all = [...rocks]
    .map(([key, { name, lengths }]) => ({ key, name, length: sum(lengths) }))
    .sort((a, b) => b.length - a.length)
    .map(({ key, name }): RockUnit => {
      const [[density, densitySd], [susceptibility, susceptibilitySd]] = [densityOf(key), susceptibilityOf(key)];
      return { name, density, densitySd, susceptibility, susceptibilitySd };
    });
  const valued = all.filter(({ density, susceptibility }) => (density ?? susceptibility) !== null);
  if (valued.length === 0)
    throw new InputError('No logged rock has a density or a susceptibility. Import measurements, or type the units.');
  const namesOf = (units: readonly RockUnit[]) =>
    listed(
      units.map(({ name }) => name),
      10,
    );
  const [valueless, surplus] = [all.filter((unit) => !valued.includes(unit)), valued.slice(MAX_UNITS)];
  const warnings = [
    ...(valueless.length > 0 ? [`Left out, with no density or susceptibility: ${namesOf(valueless)}.`] : []),
    ...(surplus.length > 0 ? [`Left out, as the least logged beyond ${MAX_UNITS} units: ${namesOf(surplus)}.`] : []),
  ];
  return { units: valued.slice(0, MAX_UNITS), warnings };
}
