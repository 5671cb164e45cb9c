import { counted } from '#engine/base/wording';
import type { Problem } from '../problem';
import type { Constraint, Effect, Site } from './constraint';
import { enterHoles } from './hole-cells';
import { Ledger } from './ledger';
import { enterModel } from './model-cells';
import { enterRegion, forEachCellIn } from './region-cells';

export type CellConstraints = Pick<Problem, 'known' | 'cellBounds' | 'reference' | 'weights'> & {
  /** Where they disagree with each other or with the bounds, or have no effect. */
  readonly conflicts: readonly string[];
};

/** Few contrasts are this great, in g/cm³, and most rocks are denser. */
const LIKE_A_DENSITY = 2;

/** A region's bounds hold in its cells, though the run's are narrower. Returns in how many they are. */
function widenBounds(ledger: Ledger, constraint: Constraint, site: Site): number {
  if (constraint.type !== 'region') return 0;
  const { bounds, least = -Infinity } = site;
  const { value = null, firm, lower, upper } = constraint.effect;
  const beyond = [lower, upper]
    .filter((bound) => typeof bound === 'number')
    .filter((bound) => bound < bounds[0] || bound > bounds[1]);
  if ((firm && value !== null) || beyond.length === 0) return 0;
  let count = 0;
  forEachCellIn(constraint, site, (cell) => {
    if (beyond.filter((bound) => ledger.widen(cell, Math.max(least, bound))).length > 0) count++;
  });
  return count;
}

const isPinned = ({ lower = null, upper = null }: Effect, [least, most]: Site['bounds']) =>
  (upper === null && lower! > most) || (lower === null && upper! < least);

/** Enters the constraints in order. What they leave as it would be without them is left out. */
export function applyConstraints(constraints: readonly Constraint[], site: Site, notes: string[]): CellConstraints {
  if (constraints.length === 0) return { conflicts: [] };
  const { property, domain, bounds } = site;
  const ledger = new Ledger(domain.count, bounds, property);
  const faults: string[] = [];
  const widened = constraints.map((constraint) => widenBounds(ledger, constraint, site));
  for (const [place, constraint] of constraints.entries()) {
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
    if (widened[place] > 0)
      notes.push(`The bounds of ${name} go beyond the run’s in ${counted(widened[place], 'cell')}, and hold there.`);
    if (type === 'region' && widened[place] > 0 && isPinned(constraint.effect, bounds))
      faults.push(
        `${name} has one bound, beyond the run’s other, so its cells are held on it. Give it both a least and a greatest value.`,
      );
    if (
      type === 'region' &&
      property === 'density' &&
      Math.max(constraint.effect.value ?? 0, constraint.effect.lower ?? 0) > LIKE_A_DENSITY
    )
      faults.push(`${name} looks as if it gives a density. It needs a contrast: subtract ${site.background} g/cm³.`);
  }
  const { known, lower, upper, reference, weights } = ledger;
  const isBounded = lower.some((value) => value !== bounds[0]) || upper.some((value) => value !== bounds[1]);
  return {
    known: known.every(Number.isNaN) ? undefined : known,
    cellBounds: isBounded ? { lower, upper } : undefined,
    reference: reference.some((value) => value !== 0) ? reference : undefined,
    weights: weights.some((weight) => weight !== 1) ? weights : undefined,
    conflicts: [...ledger.conflicts, ...faults],
  };
}
