import type { InputData } from '../../../src-main/api/records';
import type { Effect, ModelRole } from '../../../src-main/api/regions';

export const MODEL_ROLE_TITLES: Readonly<Record<ModelRole, string>> = {
  known: 'Known cells, held',
  reference: 'Reference model',
  lower: 'Lower bounds',
  upper: 'Upper bounds',
  weights: 'Weights',
};

function effectText({ value = null, firm, lower = null, upper = null, weight = null }: Effect): string {
  if (value !== null && firm) return `Held at ${value} g/cm³`;
  const parts = [
    value !== null && `toward ${value}`,
    lower !== null && `at least ${lower}`,
    upper !== null && `at most ${upper}`,
    weight !== null && `weight ${weight}`,
  ].filter(Boolean);
  return parts.join(', ').replace(/^./, (first) => first.toUpperCase()) || 'Needs a value, bounds or weight';
}

/** What a constraint does, in a few words. */
export function constraintText({ region, holes, role = 'known' }: InputData): string {
  if (region) return effectText(region.effect);
  if (!holes) return MODEL_ROLE_TITLES[role];
  const [all, off] = [holes.collars.length, holes.use.each?.filter((hole) => hole.off).length ?? 0];
  return `${off > 0 ? `${all - off} of ` : ''}${all} hole${all === 1 ? '' : 's'}`;
}
