// The fill's contrast with depth below the top, as steps.
import { InputError } from '#engine/base/input-error';
import type { PropertyName } from '#engine/forward/fields/quantities';
import type { ContrastTable } from './inputs';
import type { BasementSettings } from './settings';

/** Each holds from its depth down to the next one's, and the last without end. The first is at depth 0. */
export type Steps = readonly (readonly [depth: number, contrast: number])[];

/** Each step costs a forward model. */
const MAX_STEPS = 16;
/** Where a contrast is solved for, the search starts from these. */
const USUAL = { density: -0.4, susceptibility: -0.02 };

export const contrastAt = (steps: Steps, depth: number) => (steps.findLast(([from]) => from <= depth) ?? steps[0])[1];

/** The integral of the contrast from the top to a depth. */
export const integralTo = (steps: Steps, depth: number) =>
  steps.reduce(
    (sum, [from, contrast], i) => sum + contrast * Math.max(0, Math.min(depth, steps[i + 1]?.[0] ?? depth) - from),
    0,
  );

/** The depth at which that integral reaches a value. It is negative for a value of the other sign. */
export function depthHolding(steps: Steps, integral: number): number {
  const [from, contrast] = steps.findLast(([depth]) => integralTo(steps, depth) / integral <= 1) ?? steps[0];
  if (integral / steps[0][1] <= 0) return integral / steps[0][1];
  return from + (integral - integralTo(steps, from)) / contrast;
}

/** Joins the neighbours that differ least, keeping their mass. */
function fewer(given: Steps): Steps {
  const steps = given.filter(([, contrast], i) => contrast !== given[i - 1]?.[1]);
  while (steps.length > MAX_STEPS) {
    const pairs = steps.slice(0, -2).map(([from, upper], i) => {
      const [[middle, lower], [to]] = [steps[i + 1], steps[i + 2]];
      const mean = (upper * (middle - from) + lower * (to - middle)) / (to - from);
      return { i, from, mean, cost: (Math.abs(upper - lower) * (middle - from) * (to - middle)) / (to + middle) };
    });
    const { i, from, mean } = pairs.reduce((a, b) => (b.cost < a.cost ? b : a));
    steps.splice(i, 2, [from, mean]);
  }
  return steps;
}

function compacted(contrast: number, length: number): Steps {
  const left = [1, 0.92, 0.83, 0.74, 0.65, 0.56, 0.47, 0.39, 0.31, 0.24, 0.18, 0.13, 0.08, 0.04, 0.01];
  return left.map((share, i) => {
    const next = left[i + 1] ?? share / 2;
    return [-length * Math.log(share) + 0, (contrast * (share - next)) / Math.log(share / next)];
  });
}

function tabulated({ name, rows }: ContrastTable): Steps {
  const [[, first] = [0, 0]] = rows;
  if (rows.length > 10_000) throw new InputError(`${name} has over 10,000 rows. Average them over intervals.`);
  if (first === 0) throw new InputError(`${name} must start with a contrast that is not zero.`);
  rows.forEach(([depth, contrast], i) => {
    if (depth < 0 || depth <= rows[i - 1]?.[0])
      throw new InputError(`${name}: the depths must increase from 0, and ${depth} m does not.`);
    if (contrast * first < 0)
      throw new InputError(`${name}: the contrast changes sign at ${depth} m, so two depths would give one anomaly.`);
  });
  // A fill with no contrast would leave the floor under it with no effect on the data.
  return fewer(rows.map(([depth, contrast], i) => [i === 0 ? 0 : depth, contrast || first / 100]));
}

export function fillOf(property: PropertyName, settings: BasementSettings, table?: ContrastTable) {
  const { contrast, basementSusceptibility, compaction } = settings;
  if (property === 'susceptibility') {
    if (contrast !== null || table || compaction !== null)
      throw new InputError(
        'The survey is magnetic, so a density contrast does not apply. Give the basement’s susceptibility (--basement-susceptibility).',
      );
    const steps: Steps = [[0, basementSusceptibility === null ? USUAL.susceptibility : -basementSusceptibility]];
    return { steps, isSolved: basementSusceptibility === null };
  }
  if (basementSusceptibility !== null)
    throw new InputError('The survey is gravity, so a susceptibility does not apply. Give a contrast (--contrast).');
  if (table && (contrast !== null || compaction !== null))
    throw new InputError(`${table.name} gives the contrast at every depth, so leave out the contrast and compaction.`);
  if (contrast === 0)
    throw new InputError(
      'A fill with a contrast of 0 has no anomaly. Give its density less the basement’s (--contrast).',
    );
  if (contrast !== null && contrast > 1.5)
    throw new InputError(
      `${contrast} g/cm³ is a density, not a contrast. Take the basement’s density from it, as in ${(contrast - 2.67).toFixed(2)} (--contrast).`,
    );
  const atTop = contrast ?? USUAL.density;
  const steps: Steps = table ? tabulated(table) : compaction ? compacted(atTop, compaction) : [[0, atTop]];
  return { steps, isSolved: contrast === null && !table };
}
