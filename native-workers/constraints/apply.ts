import type { Problem } from '../inversion/problem';
import { counted } from '../processing/quality/wording';
import type { Constraint, Site } from './constraint';
import { enterHoles } from './hole-cells';
import { Ledger } from './ledger';
import { enterModel } from './model-cells';
import { enterRegion } from './region-cells';

export type CellConstraints = Pick<Problem, 'known' | 'cellBounds' | 'reference' | 'weights'> & {
  /** Where they disagree with each other or with the bounds, or have no effect. */
  readonly conflicts: readonly string[];
};

/** Few contrasts are this great, in g/cm³, and most rocks are denser. */
const LIKE_A_DENSITY = 2;

/** Enters the constraints in order. What they leave as it would be without them is left out. */
export function applyConstraints(constraints: readonly Constraint[], site: Site, notes: string[]): CellConstraints {
  if (constraints.length === 0) return { conflicts: [] };
  const { property, domain, bounds } = site;
  const ledger = new Ledger(domain.count, bounds, property);
  const faults: string[] = [];
  for (const constraint of constraints) {
    const { name, type } = constraint;
    ledger.open(name);
    const count =
      type === 'holes'
        ? enterHoles(ledger, constraint, site, faults)
        : type === 'region'
          ? enterRegion(ledger, constraint, site)
          : enterModel(ledger, constraint, site);
    if (count > 0) notes.push(`${name} covers ${counted(count, 'cell')}.`);
    else
      faults.push(
        `${name} ${type === 'region' ? 'holds the centre of' : 'gives a value to'} no rock cell, so it has no effect.`,
      );
    if (
      type === 'region' &&
      property === 'density' &&
      Math.max(constraint.effect.value ?? 0, constraint.effect.lower ?? 0) > LIKE_A_DENSITY
    )
      faults.push(`${name} looks as if it gives a density. It needs a contrast: subtract ${site.background} g/cm³.`);
  }
  const { known, lower, upper, reference, weights } = ledger;
  const isBounded = lower.some((value) => value > bounds[0]) || upper.some((value) => value < bounds[1]);
  return {
    known: known.every(Number.isNaN) ? undefined : known,
    cellBounds: isBounded ? { lower, upper } : undefined,
    reference: reference.some((value) => value !== 0) ? reference : undefined,
    weights: weights.some((weight) => weight !== 1) ? weights : undefined,
    conflicts: [...ledger.conflicts, ...faults],
  };
}
