import { PROPERTIES, PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import type { InputData } from '#main/contract/records';
import { modelProperty, type Effect, type ModelRole } from '#main/contract/regions';

export const MODEL_ROLE_TITLES: Readonly<Record<ModelRole, string>> = {
  known: 'Fixed cells',
  reference: 'Reference model',
  lower: 'Lower bounds',
  upper: 'Upper bounds',
  weights: 'Weights',
};

export const effectOn = (property: PropertyName, effect: Effect): Effect =>
  property === 'density' ? effect : (effect.susceptibility ?? {});

/** Empty if the region does not constrain the property. */
export function effectText(property: PropertyName, effect: Effect): string {
  const { value = null, firm, lower = null, upper = null, weight = null } = effectOn(property, effect);
  const { unit } = PROPERTIES[property];
  if (value !== null && firm) return `fixed at ${value} ${unit}`;
  const limits = [
    value !== null && `reference ${value}`,
    lower !== null && `at least ${lower}`,
    upper !== null && `at most ${upper}`,
  ].filter(Boolean);
  const weighting = weight !== null && (limits.length > 0 ? `weight ${weight}` : `weight ${weight} on ${property}`);
  return [limits.length > 0 && `${limits.join(', ')} ${unit}`, weighting].filter(Boolean).join(', ');
}

/** What a constraint does, in a few words. */
export function constraintText(data: InputData): string {
  const { region, holes, role = 'known' } = data;
  if (region) {
    const parts = PROPERTY_NAMES.map((property) => effectText(property, region.effect)).filter(Boolean);
    return parts.join('; ').replace(/^./, (first) => first.toUpperCase()) || 'Needs a value, bounds or weight';
  }
  if (!holes) return `${MODEL_ROLE_TITLES[role]}: ${modelProperty(data)}`;
  const [all, off] = [holes.collars.length, holes.use.each?.filter((hole) => hole.off).length ?? 0];
  return `${off > 0 ? `${all - off} of ` : ''}${all} hole${all === 1 ? '' : 's'}`;
}
