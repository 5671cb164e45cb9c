import type { Survey } from '#engine/survey/survey';
import { hostDensityOf, type RockUnit } from '../unit-settings';
import { sampleLength } from './composites';
import { holesAmong, type Constraint, type HoleSample } from './constraint';

export const DEFAULT_DENSITY = 2.67;
/** Samples within this many g/cm³ of a density are of that rock. */
const HOST_SPREAD = 0.05;

/** The modal density, by sampled length. Undefined if the background has a quarter of that length or more. */
function modalHostDensity(samples: readonly HoleSample[], background: number): number | undefined {
  const sorted = samples.toSorted((a, b) => a.value - b.value);
  let best = { length: 0, density: background };
  for (let first = 0, last = 0, length = 0; last < sorted.length; last++) {
    length += sampleLength(sorted[last]);
    while (sorted[last].value - sorted[first].value > 2 * HOST_SPREAD) length -= sampleLength(sorted[first++]);
    if (length > best.length) best = { length, density: sorted[(first + last) >> 1].value };
  }
  const agreeing = sorted.filter(({ value }) => Math.abs(value - background) <= HOST_SPREAD + 1e-9);
  return agreeing.reduce((sum, sample) => sum + sampleLength(sample), 0) < best.length / 4 ? best.density : undefined;
}

/** The density that contrasts are relative to: as set, else the host unit's, else that of the first reduced survey. */
export function backgroundOf(
  { background: set, units }: { readonly background: number | null; readonly units?: readonly RockUnit[] | null },
  surveys: readonly Pick<Survey, 'name' | 'reductionDensity'>[],
  constraints: readonly Constraint[] = [],
  remarks?: { notes: string[]; warnings: string[] },
): number {
  const reduced = surveys.find(({ reductionDensity }) => reductionDensity !== undefined);
  const host = hostDensityOf(units);
  const background = set ?? host ?? reduced?.reductionDensity ?? DEFAULT_DENSITY;
  const samples = holesAmong(constraints).flatMap((hole) => (hole.used ? hole.samples : []));
  if (!remarks || (samples.length === 0 && !units)) return background;

  const why =
    set !== null
      ? 'as set'
      : host !== null
        ? 'the density of the host unit'
        : reduced
          ? `the reduction density of ${reduced.name}`
          : 'since none was set';
  remarks.notes.push(`Contrasts are relative to ${background} g/cm³, ${why}.`);
  const commonest = modalHostDensity(samples, background);
  if (commonest !== undefined) {
    remarks.warnings.push(
      `The commonest rock in the holes is about ${commonest.toFixed(2)} g/cm³, and the background density is ${background}. If that rock is the host, set the background to match (--background), or it will be held as an anomaly.`,
    );
  }
  return background;
}
