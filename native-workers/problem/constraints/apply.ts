import { counted } from '#engine/base/wording';
import type { Problem } from '../problem';
import { ConstraintBuilder } from './builder';
import type { Constraint, RegionEffect, ConstraintContext } from './constraint';
import { applyHoles } from './hole-cells';
import { applyModel } from './model-cells';
import { applyRegion, forEachCellIn } from './region-cells';

export type CellConstraints = Pick<Problem, 'known' | 'cellBounds' | 'reference' | 'weights'> & {
  /** Warnings: where constraints contradict each other or the bounds, or have no effect. */
  readonly conflicts: readonly string[];
};

/** Few contrasts are this great, in g/cm³, and most rocks are denser. */
export const MAX_PLAUSIBLE_CONTRAST = 2;

/** A region's bounds apply in its cells even where the run's are narrower. Returns the number of cells widened. */
function widenBounds(builder: ConstraintBuilder, constraint: Constraint, context: ConstraintContext): number {
  if (constraint.type !== 'region') return 0;
  const { bounds, least = -Infinity } = context;
  const { value = null, firm, lower, upper } = constraint.effect;
  const beyond = [lower, upper]
    .filter((bound) => typeof bound === 'number')
    .filter((bound) => bound < bounds[0] || bound > bounds[1]);
  if ((firm && value !== null) || beyond.length === 0) return 0;
  let count = 0;
  forEachCellIn(constraint, context, (cell) => {
    if (beyond.filter((bound) => builder.widen(cell, Math.max(least, bound))).length > 0) count++;
  });
  return count;
}

const isPinned = ({ lower = null, upper = null }: RegionEffect, [least, most]: ConstraintContext['bounds']) =>
  (upper === null && lower! > most) || (lower === null && upper! < least);

/** Applies the constraints in order. An array that they leave at its default is omitted. */
export function applyConstraints(
  constraints: readonly Constraint[],
  context: ConstraintContext,
  notes: string[],
): CellConstraints {
  if (constraints.length === 0) return { conflicts: [] };
  const { property, domain, bounds } = context;
  const builder = new ConstraintBuilder(domain.count, bounds, property);
  const warnings: string[] = [];
  const widened = constraints.map((constraint) => widenBounds(builder, constraint, context));
  for (const [place, constraint] of constraints.entries()) {
    const { name, type } = constraint;
    builder.open(name);
    const count =
      type === 'holes'
        ? applyHoles(builder, constraint, context, warnings)
        : type === 'region'
          ? applyRegion(builder, constraint, context)
          : applyModel(builder, constraint, context);
    if (count > 0) notes.push(`${name} covers ${counted(count, 'cell')}.`);
    else
      warnings.push(
        `${name} ${type === 'region' ? 'holds the centre of' : 'gives a value to'} no rock cell, so it has no effect.`,
      );
    if (widened[place] > 0)
      notes.push(`The bounds of ${name} go beyond the run’s in ${counted(widened[place], 'cell')}, and hold there.`);
    if (type === 'region' && widened[place] > 0 && isPinned(constraint.effect, bounds))
      warnings.push(
        `${name} has one bound, beyond the run’s other, so its cells are held on it. Give it both a least and a greatest value.`,
      );
    if (
      type === 'region' &&
      property === 'density' &&
      Math.max(constraint.effect.value ?? 0, constraint.effect.lower ?? 0) > MAX_PLAUSIBLE_CONTRAST
    )
      warnings.push(
        `${name} looks as if it gives a density. It needs a contrast: subtract ${context.background} g/cm³.`,
      );
  }
  const { known, lower, upper, reference, weights } = builder;
  const isBounded = lower.some((value) => value !== bounds[0]) || upper.some((value) => value !== bounds[1]);
  return {
    known: known.every(Number.isNaN) ? undefined : known,
    cellBounds: isBounded ? { lower, upper } : undefined,
    reference: reference.some((value) => value !== 0) ? reference : undefined,
    weights: weights.some((weight) => weight !== 1) ? weights : undefined,
    conflicts: [...builder.conflicts, ...warnings],
  };
}
